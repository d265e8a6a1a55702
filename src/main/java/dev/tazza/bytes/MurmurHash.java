package dev.tazza.bytes;

/** Austin Appleby's MurmurHash64A. Collisions can be made at will, so it serves only where a format prescribes it. */
public final class MurmurHash {
    private static final long MULTIPLIER = 0xc6a4a7935bd1e995L;
    private static final int SHIFT = 47;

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

    private static long fold(long word) {
        return word ^ (word >>> SHIFT);
    }
}
