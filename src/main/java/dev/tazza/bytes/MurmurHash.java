package dev.tazza.bytes;

/** Austin Appleby's MurmurHash64A and MurmurHash2. Collisions can be made at will, so no table is keyed by them. */
public final class MurmurHash {
    private static final long MULTIPLIER = 0xc6a4a7935bd1e995L;
    private static final int SHIFT = 47;
    private static final int MULTIPLIER_32 = 0x5bd1e995;

    private MurmurHash() {}

    public static long hash(Slice bytes, long seed) {
        int length = bytes.length();
        long hash = seed ^ (length * MULTIPLIER);
        int at = 0;
        for (; at <= length - Long.BYTES; at += Long.BYTES) {
            hash = (hash ^ (fold(LittleEndian.getLong(bytes.array(), bytes.offset() + at) * MULTIPLIER) * MULTIPLIER))
                    * MULTIPLIER;
        }
        if (at < length) {
            for (int shift = 0; at < length; at++, shift += Byte.SIZE) {
                hash ^= (long) bytes.at(at) << shift;
            }
            hash *= MULTIPLIER;
        }
        return fold(fold(hash) * MULTIPLIER);
    }

    public static int hash32(Slice bytes, int seed) {
        int length = bytes.length();
        int hash = seed ^ length;
        int at = 0;
        for (; at <= length - Integer.BYTES; at += Integer.BYTES) {
            int word = LittleEndian.getInt(bytes.array(), bytes.offset() + at) * MULTIPLIER_32;
            hash = (hash * MULTIPLIER_32) ^ ((word ^ (word >>> 24)) * MULTIPLIER_32);
        }
        if (at < length) {
            for (int shift = 0; at < length; at++, shift += Byte.SIZE) {
                hash ^= bytes.at(at) << shift;
            }
            hash *= MULTIPLIER_32;
        }
        hash = (hash ^ (hash >>> 13)) * MULTIPLIER_32;
        return hash ^ (hash >>> 15);
    }

    private static long fold(long word) {
        return word ^ (word >>> SHIFT);
    }
}
