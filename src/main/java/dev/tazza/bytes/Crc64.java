package dev.tazza.bytes;

/**
 * The checksum of RDB files and DUMP payloads: the Jones polynomial, reflected, starting from zero. Table {@code k}
 * holds the effect of a byte that has {@code k} more after it, so that sixteen bytes take one step.
 */
public final class Crc64 {
    private static final long REFLECTED_POLYNOMIAL = 0x95AC9329AC4BC9B5L;
    private static final int STEP_BYTES = 2 * Long.BYTES;
    private static final long[] TABLES = tables();

    private Crc64() {}

    /** The checksum of what gave {@code crc}, followed by these bytes. */
    public static long update(long crc, byte[] array, int offset, int length) {
        long sum = crc;
        int at = offset;
        int end = offset + length;
        for (; at <= end - STEP_BYTES; at += STEP_BYTES) {
            sum = fold(sum ^ LittleEndian.getLong(array, at), Long.BYTES)
                    ^ fold(LittleEndian.getLong(array, at + Long.BYTES), 0);
        }
        for (; at < end; at++) {
            sum = effect(0, sum ^ array[at]) ^ (sum >>> Byte.SIZE);
        }
        return sum;
    }

    private static long fold(long word, int bytesAfter) {
        return effect(bytesAfter + 7, word)
                ^ effect(bytesAfter + 6, word >>> 8)
                ^ effect(bytesAfter + 5, word >>> 16)
                ^ effect(bytesAfter + 4, word >>> 24)
                ^ effect(bytesAfter + 3, word >>> 32)
                ^ effect(bytesAfter + 2, word >>> 40)
                ^ effect(bytesAfter + 1, word >>> 48)
                ^ effect(bytesAfter, word >>> 56);
    }

    private static long effect(int table, long lowByte) {
        return TABLES[(table << Byte.SIZE) | ((int) lowByte & 0xFF)];
    }

    private static long[] tables() {
        long[] tables = new long[STEP_BYTES << Byte.SIZE];
        for (int i = 0; i < 256; i++) {
            long crc = i;
            for (int bit = 0; bit < Byte.SIZE; bit++) {
                crc = (crc >>> 1) ^ (-(crc & 1) & REFLECTED_POLYNOMIAL);
            }
            tables[i] = crc;
        }
        for (int i = 256; i < tables.length; i++) {
            long before = tables[i - 256];
            tables[i] = tables[(int) before & 0xFF] ^ (before >>> Byte.SIZE);
        }
        return tables;
    }
}
