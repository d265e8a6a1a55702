package dev.tazza.keyspace;

import dev.tazza.encoding.Structure;
import java.util.Arrays;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Numbers the values that live outside their records, and keeps the sum of their sizes. */
final class StructureTable {
    private @Nullable Structure[] structures = new Structure[0];

    /** What each structure was last counted as. A free entry holds the number of the next free one instead. */
    private long[] countedBytes = new long[0];

    private int firstFree;
    private long totalBytes;

    int add(Structure structure) {
        if (firstFree == structures.length) {
            int capacity = Math.max(4, structures.length * 2);
            long[] moreCounts = Arrays.copyOf(countedBytes, capacity);
            structures = Arrays.copyOf(structures, capacity);
            countedBytes = moreCounts;
            for (int number = firstFree; number < capacity; number++) {
                countedBytes[number] = number + 1L;
            }
        }
        int number = firstFree;
        firstFree = (int) countedBytes[number];
        structures[number] = structure;
        countedBytes[number] = 0;
        recount(number);
        return number;
    }

    Structure get(int number) {
        return Objects.requireNonNull(structures[number]);
    }

    void remove(int number) {
        totalBytes -= countedBytes[number];
        structures[number] = null;
        countedBytes[number] = firstFree;
        firstFree = number;
    }

    void recount(int number) {
        long bytes = get(number).memoryBytes();
        totalBytes += bytes - countedBytes[number];
        countedBytes[number] = bytes;
    }

    long memoryBytes() {
        return totalBytes + (long) structures.length * (Integer.BYTES + Long.BYTES);
    }
}
