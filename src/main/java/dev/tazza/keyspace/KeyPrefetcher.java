package dev.tazza.keyspace;

import dev.tazza.bytes.Slice;
import dev.tazza.encoding.dict.Dict;
import org.jspecify.annotations.Nullable;

/**
 * Brings the records of several keys into the cache before their commands run. A lookup is two cache misses, slot
 * then record, and one after another they dominate a pipelined GET. Here each pass is a loop of independent loads, so
 * the processor overlaps the misses. The elements wanted from large collections then get the same treatment. Commands
 * still look their keys up, though a large {@link Dict} remembers where it found them: nothing depends on this but speed.
 */
public final class KeyPrefetcher {
    /** More lines than this would begin to push one another out of the first-level cache. */
    public static final int MAX_KEYS = 64;

    /** So few records stay in the second-level cache, and fetching them would only search for each twice. */
    private static final long CACHED_BYTES = 256 << 10;

    private final int[] hashes = new int[MAX_KEYS];
    private final long[] addresses = new long[MAX_KEYS];
    private final int[] elementHashes = new int[MAX_KEYS];
    /** For each element, the number of its key among the {@link #hashes}. */
    private final int[] owners = new int[MAX_KEYS];

    private final int[] runStarts = new int[MAX_KEYS + 1];

    private int keyCount;
    private int elementCount;
    /** The sum of all that was loaded, kept only so that the compiler cannot drop the loads. */
    @SuppressWarnings("UnusedVariable")
    private long sink;

    /** Notes a key for the next {@link #prefetch}, and returns its hash. There must be room. */
    public int add(Database db, Slice key) {
        int hash = db.table().keys.hash(key);
        hashes[keyCount++] = hash;
        return hash;
    }

    /** Notes an element of the key that was added last, and returns its hash. */
    public int addElement(Database db, Slice element) {
        int hash = db.table().keys.hash(element);
        owners[elementCount] = keyCount - 1;
        elementHashes[elementCount++] = hash;
        return hash;
    }

    public void prefetch(Database db) {
        int keys = keyCount;
        int elements = elementCount;
        keyCount = 0;
        elementCount = 0;
        if (elements > 1 || (keys > 1 && db.table().arena.reservedBytes() > CACHED_BYTES)) {
            prefetchKeys(db.table().keys, keys);
        }
        if (elements > 1) {
            prefetchElements(db.table(), elements);
        }
    }

    private void prefetchKeys(Dict keys, int count) {
        sink += keys.prefetchSlots(hashes, addresses, 0, count);
        keys.guess(hashes, addresses, 0, count);
        sink += keys.prefetchCells(addresses, 0, count);
    }

    /** Neighbours that ask the same collection go through its index together. */
    private void prefetchElements(KeyTable table, int count) {
        @Nullable Dict[] indexes = new Dict[count];
        int runs = 0;
        for (int i = 0; i < count; i++) {
            if (i == 0 || addresses[owners[i]] != addresses[owners[i - 1]]) {
                indexes[runs] = table.elementIndex(addresses[owners[i]]);
                runStarts[runs++] = i;
            }
        }
        runStarts[runs] = count;
        for (int run = 0; run < runs; run++) {
            Dict index = indexes[run];
            sink += index == null
                    ? 0
                    : index.prefetchSlots(elementHashes, addresses, runStarts[run], runStarts[run + 1]);
        }
        for (int run = 0; run < runs; run++) {
            Dict index = indexes[run];
            if (index != null) {
                index.guess(elementHashes, addresses, runStarts[run], runStarts[run + 1]);
            }
        }
        for (int run = 0; run < runs; run++) {
            Dict index = indexes[run];
            sink += index == null ? 0 : index.prefetchCells(addresses, runStarts[run], runStarts[run + 1]);
        }
    }
}
