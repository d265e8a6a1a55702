package dev.tazza.keyspace;

import dev.tazza.bytes.LittleEndian;
import dev.tazza.encoding.Sds;
import dev.tazza.encoding.Structure;
import dev.tazza.encoding.arena.LengthPrefixed;

/**
 * The layout of a key in an arena cell.
 *
 * <pre>
 * | flags, 1 | access, 3 | value length, 2 | key, {@link LengthPrefixed} | expiry in Unix ms, 8 (if EXPIRES) | value |
 *
 * flags:  | EXTERNAL | EXPIRES | MARK | form, 2 bits | type, 3 bits |
 * </pre>
 *
 * <p>With EXTERNAL the value is the 4-byte number of a {@link Structure}. A 16-byte key with a 16-byte value comes to
 * 39 bytes, in a cell of 40.
 */
final class Records {
    static final int ACCESS_OFFSET = 1;
    static final int VALUE_LENGTH_OFFSET = ACCESS_OFFSET + 3;
    static final int KEY_OFFSET = VALUE_LENGTH_OFFSET + Short.BYTES;

    static final int TYPE_MASK = 0b111;
    static final int FORM_SHIFT = 3;
    static final int FORM_MASK = 0b11 << FORM_SHIFT;
    static final int MARK = 1 << 5;
    static final int EXPIRES = 1 << 6;
    static final int EXTERNAL = 1 << 7;

    /** Holds a list's one listpack at the default size. Longer bytes move out to an {@link Sds}. */
    static final int MAX_INLINE_BYTES = 8 << 10;

    private Records() {}

    static int access(byte[] page, int at) {
        return LittleEndian.getInt(page, at) >>> Byte.SIZE;
    }

    static void access(byte[] page, int at, int access) {
        LittleEndian.putInt(page, at, access << Byte.SIZE | (page[at] & 0xFF));
    }

    static long expiresAtMillis(byte[] page, int at) {
        return (page[at] & EXPIRES) == 0
                ? Database.NO_EXPIRY
                : LittleEndian.getLong(page, LengthPrefixed.end(page, at + KEY_OFFSET));
    }

    /** The distance from the start of the record to its value. */
    static int valueStart(byte[] page, int at) {
        return LengthPrefixed.end(page, at + KEY_OFFSET) - at + ((page[at] & EXPIRES) == 0 ? 0 : Long.BYTES);
    }
}
