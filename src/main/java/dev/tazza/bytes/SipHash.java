package dev.tazza.bytes;

import java.util.concurrent.atomic.AtomicLong;

/** SipHash-1-3 under a secret key, so that clients cannot choose keys that collide. */
public final class SipHash {
    private static final int FINAL_ROUNDS = 3;

    private final long key0;
    private final long key1;
    private final AtomicLong salts = new AtomicLong();

    public SipHash(long key0, long key1) {
        this.key0 = key0;
        this.key1 = key1;
    }

    /** An odd number, another each time. Multiplying hashes by it puts them in an order of its own. */
    public int nextSalt() {
        byte[] serial = new byte[Long.BYTES];
        LittleEndian.putLong(serial, 0, salts.getAndIncrement());
        return hash(serial, 0, serial.length) | 1;
    }

    public int hash(Slice bytes) {
        int known = bytes.knownHash();
        return known != 0 ? known : hash(bytes.array(), bytes.offset(), bytes.length());
    }

    /** The low 32 bits of the hash. */
    public int hash(byte[] array, int offset, int length) {
        long v0 = key0 ^ 0x736f6d6570736575L;
        long v1 = key1 ^ 0x646f72616e646f6dL;
        long v2 = key0 ^ 0x6c7967656e657261L;
        long v3 = key1 ^ 0x7465646279746573L;
        int words = length >>> 3;
        long lastWord = ((long) length << 56) | tail(array, offset, length);
        for (int i = 0; i <= words; i++) {
            long word = i < words ? LittleEndian.getLong(array, offset + i * Long.BYTES) : lastWord;
            v3 ^= word;
            v0 += v1;
            v2 += v3;
            v1 = Long.rotateLeft(v1, 13) ^ v0;
            v3 = Long.rotateLeft(v3, 16) ^ v2;
            v0 = Long.rotateLeft(v0, 32) + v3;
            v2 += v1;
            v1 = Long.rotateLeft(v1, 17) ^ v2;
            v3 = Long.rotateLeft(v3, 21) ^ v0;
            v2 = Long.rotateLeft(v2, 32);
            v0 ^= word;
        }
        return finish(v0, v1, v2 ^ 0xFF, v3);
    }

    /** The round is written out again, since Java cannot pass four words of state to a method and back. */
    private static int finish(long v0, long v1, long v2, long v3) {
        for (int round = 0; round < FINAL_ROUNDS; round++) {
            v0 += v1;
            v2 += v3;
            v1 = Long.rotateLeft(v1, 13) ^ v0;
            v3 = Long.rotateLeft(v3, 16) ^ v2;
            v0 = Long.rotateLeft(v0, 32) + v3;
            v2 += v1;
            v1 = Long.rotateLeft(v1, 17) ^ v2;
            v3 = Long.rotateLeft(v3, 21) ^ v0;
            v2 = Long.rotateLeft(v2, 32);
        }
        return (int) (v0 ^ v1 ^ v2 ^ v3);
    }

    /** The bytes after the last whole word. */
    private static long tail(byte[] array, int offset, int length) {
        int count = length & 7;
        if (count == 0) {
            return 0;
        }
        if (length > Long.BYTES) {
            return LittleEndian.getLong(array, offset + length - Long.BYTES) >>> (Long.SIZE - Byte.SIZE * count);
        }
        long tail = 0;
        for (int i = 0; i < count; i++) {
            tail |= (array[offset + i] & 0xFFL) << (Byte.SIZE * i);
        }
        return tail;
    }
}
