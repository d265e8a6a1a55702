package dev.tazza.engine.tracking;

import dev.tazza.bytes.Slice;
import dev.tazza.engine.memory.Allowance;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.LongConsumer;
import java.util.function.LongPredicate;
import org.jspecify.annotations.Nullable;

/**
 * Which clients have read each key since it last changed, in whichever database. Readers are sorted ids, so a client
 * that leaves needs no search: its id is dropped when the array would otherwise have to grow.
 */
final class ReadTable {
    /** The clients that have read one key. */
    static final class Readers {
        private long[] ids = new long[1];
        private int size;

        void forEach(LongConsumer visitor) {
            for (int i = 0; i < size; i++) {
                visitor.accept(ids[i]);
            }
        }

        private void add(long id, LongPredicate isPresent) {
            if (Arrays.binarySearch(ids, 0, size, id) >= 0) {
                return;
            }
            if (size == ids.length) {
                long[] present = Arrays.stream(ids).filter(isPresent).toArray();
                size = present.length;
                ids = Arrays.copyOf(present, Math.max(1, 2 * size));
            }
            int at = -Arrays.binarySearch(ids, 0, size, id) - 1;
            System.arraycopy(ids, at, ids, at + 1, size - at);
            ids[at] = id;
            size++;
        }
    }

    private final LongPredicate isPresent;
    private Map<Slice, Readers> byKey = new LinkedHashMap<>();
    private long reads;
    private long keyBytes;

    ReadTable(LongPredicate isPresent) {
        this.isPresent = isPresent;
    }

    int keyCount() {
        return byKey.size();
    }

    /** The number of pairs of a key and a reader. */
    long readCount() {
        return reads;
    }

    long memoryBytes() {
        return keyBytes + Long.BYTES * reads;
    }

    void add(Slice key, long reader) {
        Readers readers = byKey.get(key);
        if (readers == null) {
            readers = new Readers();
            byKey.put(key.copy(), readers);
            keyBytes += Allowance.bytesToKeep(key);
        }
        int before = readers.size;
        readers.add(reader, isPresent);
        reads += readers.size - before;
    }

    @Nullable
    Readers remove(Slice key) {
        Readers readers = byKey.remove(key);
        if (readers != null) {
            reads -= readers.size;
            keyBytes -= Allowance.bytesToKeep(key);
        }
        return readers;
    }

    /** The key that has been in the table longest. There must be one. */
    Slice oldestKey() {
        return byKey.keySet().iterator().next();
    }

    void clear() {
        byKey = new LinkedHashMap<>();
        reads = 0;
        keyBytes = 0;
    }
}
