package dev.tazza.keyspace;

import dev.tazza.encoding.Structure;
import java.util.Arrays;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Numbers the values that live outside their records, and keeps the sum of their sizes and needs. */
final class StructureTable {
    private @Nullable Structure[] structures = new Structure[0];

    /** What each structure was last counted as. A free entry holds the number of the next free one instead. */
    private long[] countedBytes = new long[0];

    /** The RDB version that each structure was last counted under. */
    private byte[] countedVersions = new byte[0];

    /** How many structures need each RDB version, up to the newest that any has needed. */
    private int[] countsByVersion = new int[1];

    private int firstFree;
    private long totalBytes;

    int add(Structure structure) {
        if (firstFree == structures.length) {
            int capacity = Math.max(4, structures.length * 2);
            long[] moreCounts = Arrays.copyOf(countedBytes, capacity);
            countedVersions = Arrays.copyOf(countedVersions, capacity);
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

    void replace(int number, Structure structure) {
        structures[number] = structure;
        recount(number);
    }

    void remove(int number) {
        totalBytes -= countedBytes[number];
        countUnder(0, number);
        structures[number] = null;
        countedBytes[number] = firstFree;
        firstFree = number;
    }

    void recount(int number) {
        Structure structure = get(number);
        long bytes = structure.memoryBytes();
        totalBytes += bytes - countedBytes[number];
        countedBytes[number] = bytes;
        countUnder(structure.rdbVersion(), number);
    }

    /** The newest {@link Structure#rdbVersion}. */
    int rdbVersion() {
        int version = countsByVersion.length - 1;
        while (version > 0 && countsByVersion[version] == 0) {
            version--;
        }
        return version;
    }

    long memoryBytes() {
        return totalBytes + (long) structures.length * (Integer.BYTES + Long.BYTES + Byte.BYTES);
    }

    private void countUnder(int version, int number) {
        if (version != countedVersions[number]) {
            if (version >= countsByVersion.length) {
                countsByVersion = Arrays.copyOf(countsByVersion, version + 1);
            }
            countsByVersion[countedVersions[number]]--;
            countsByVersion[version]++;
            countedVersions[number] = (byte) version;
        }
    }
}
