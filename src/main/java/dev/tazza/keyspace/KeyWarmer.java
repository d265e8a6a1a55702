package dev.tazza.keyspace;

import dev.tazza.bytes.Slice;
import dev.tazza.encoding.Arena;
import dev.tazza.encoding.Dict;

/**
 * Brings the records of several keys into the cache before their commands run. A lookup is two cache misses, bucket
 * then record, and one after another they dominate a pipelined GET. Here each pass is a loop of independent loads, so
 * the processor overlaps the misses. Commands repeat the lookup: nothing depends on this but speed.
 */
public final class KeyWarmer {
    /** More lines than this would begin to push one another out of the first-level cache. */
    public static final int MAX_KEYS = 64;

    private static final int CACHE_LINE_BYTES = 64;

    private final int[] hashes = new int[MAX_KEYS];
    private final long[] addresses = new long[MAX_KEYS];
    private int count;

    /** The sum of all that was loaded, kept only so that the compiler cannot drop the loads. */
    @SuppressWarnings("UnusedVariable")
    private long sink;

    /** Notes a key for the next {@link #warm}, if there is room, and returns its hash. */
    public int add(Database db, Slice key) {
        int hash = db.table().keys.hash(key);
        if (count < MAX_KEYS) {
            hashes[count++] = hash;
        }
        return hash;
    }

    public void warm(Database db) {
        int keyCount = count;
        count = 0;
        if (keyCount < 2) {
            return;
        }
        Dict keys = db.table().keys;
        Arena arena = db.table().arena;
        long sum = 0;
        for (int i = 0; i < keyCount; i++) {
            sum += keys.warmBucket(hashes[i]);
        }
        for (int i = 0; i < keyCount; i++) {
            addresses[i] = keys.guess(hashes[i]);
        }
        for (int i = 0; i < keyCount; i++) {
            if (addresses[i] != Arena.NONE) {
                byte[] page = arena.page(addresses[i]);
                int at = Arena.offset(addresses[i]);
                sum += page[at] + page[Math.min(at + CACHE_LINE_BYTES * 3 / 4, page.length) - 1];
            }
        }
        sink += sum;
    }
}
