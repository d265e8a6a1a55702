package dev.tazza.encoding.arena;

import dev.tazza.bytes.LittleEndian;
import dev.tazza.bytes.SipHash;
import dev.tazza.bytes.Slice;

/**
 * Bytes behind their length, as keys and members lie in arena cells.
 *
 * <pre>
 * length below 255:  | length | bytes ...
 * any other:         |  0xFF  | length, 4 bytes | bytes ...
 * </pre>
 */
public final class LengthPrefixed {
    private static final int LONG_FORM = 0xFF;
    private static final int LONG_PREFIX_BYTES = 1 + Integer.BYTES;

    private LengthPrefixed() {}

    /** The room that {@code length} bytes take with their prefix. */
    public static int sizeOf(int length) {
        return prefixBytes(length) + length;
    }

    /** Writes {@code bytes} at {@code at} and returns the position after them. */
    public static int write(byte[] page, int at, Slice bytes) {
        int length = bytes.length();
        page[at] = (byte) Math.min(length, LONG_FORM);
        if (length >= LONG_FORM) {
            LittleEndian.putInt(page, at + 1, length);
        }
        bytes.copyTo(page, at + prefixBytes(length));
        return at + sizeOf(length);
    }

    public static Slice read(byte[] page, int at, Slice into) {
        int length = length(page, at);
        return into.set(page, at + prefixBytes(length), length);
    }

    public static boolean matches(byte[] page, int at, Slice bytes) {
        int length = length(page, at);
        return bytes.matches(page, at + prefixBytes(length), length);
    }

    public static int hash(byte[] page, int at, SipHash hasher) {
        int length = length(page, at);
        return hasher.hash(page, at + prefixBytes(length), length);
    }

    /** The position after the bytes whose prefix is at {@code at}. */
    public static int end(byte[] page, int at) {
        return at + sizeOf(length(page, at));
    }

    public static int length(byte[] page, int at) {
        int first = page[at] & 0xFF;
        return first < LONG_FORM ? first : LittleEndian.getInt(page, at + 1);
    }

    private static int prefixBytes(int length) {
        return length < LONG_FORM ? 1 : LONG_PREFIX_BYTES;
    }
}
