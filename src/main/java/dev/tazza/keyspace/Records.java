package dev.tazza.keyspace;

import dev.tazza.bytes.LittleEndian;
import dev.tazza.bytes.Slice;
import dev.tazza.encoding.Sds;
import dev.tazza.encoding.Structure;
import dev.tazza.encoding.arena.LengthPrefixed;

/**
 * The layout of a key in an arena cell.
 *
 * <pre>
 * | flags, 1 | access, 3 | shape, 1 | key, {@link LengthPrefixed} | expiry in Unix ms, 0, 6 or 8 | value | slack |
 *
 * flags:  | EXTERNAL | MARK | form, 2 bits | type, 4 bits |
 * shape:  | bytes of expiry / 2, 3 bits | bytes of slack, 5 bits |
 * </pre>
 *
 * <p>The value's length is not stored: it is what the rest leaves of the cell. Slack too large for its five bits is
 * counted in its own last four bytes. Six bytes of expiry reach the year 10889. With EXTERNAL the value is the 4-byte
 * number of a {@link Structure}. A 16-byte key with a 16-byte value comes to 38 bytes, or 44 with a TTL.
 */
final class Records {
    static final int ACCESS_OFFSET = 1;
    static final int SHAPE_OFFSET = ACCESS_OFFSET + 3;
    static final int KEY_OFFSET = SHAPE_OFFSET + 1;

    static final int TYPE_MASK = 0b1111;
    static final int FORM_SHIFT = 4;
    static final int FORM_MASK = 0b11 << FORM_SHIFT;
    static final int MARK = 1 << 6;
    static final int EXTERNAL = 1 << 7;

    /** Holds a list's one listpack at the default size. Longer bytes move out to an {@link Sds}. */
    static final int MAX_INLINE_BYTES = 8 << 10;

    private static final int SLACK_BITS = 5;
    private static final int LONG_SLACK = (1 << SLACK_BITS) - 1;
    private static final int SHORT_EXPIRY_BYTES = 6;

    private Records() {}

    /** Writes all before the value of a record that has no expiry, and returns the distance to the value. */
    static int begin(byte[] page, int at, int flags, Slice key) {
        page[at] = (byte) flags;
        page[at + SHAPE_OFFSET] = 0;
        return LengthPrefixed.write(page, at + KEY_OFFSET, key) - at;
    }

    static int access(byte[] page, int at) {
        return LittleEndian.getInt(page, at) >>> Byte.SIZE;
    }

    static void access(byte[] page, int at, int access) {
        LittleEndian.putInt(page, at, access << Byte.SIZE | (page[at] & 0xFF));
    }

    static int expiryBytes(byte[] page, int at) {
        return ((page[at + SHAPE_OFFSET] & 0xFF) >>> SLACK_BITS) * 2;
    }

    static int expiryBytesFor(long millis) {
        if (millis == Database.NO_EXPIRY) {
            return 0;
        }
        return millis >>> (SHORT_EXPIRY_BYTES * Byte.SIZE) == 0 ? SHORT_EXPIRY_BYTES : Long.BYTES;
    }

    static long expiresAtMillis(byte[] page, int at) {
        int bytes = expiryBytes(page, at);
        if (bytes == 0) {
            return Database.NO_EXPIRY;
        }
        int end = LengthPrefixed.end(page, at + KEY_OFFSET) + bytes;
        return LittleEndian.getLong(page, end - Long.BYTES) >>> (Long.SIZE - bytes * Byte.SIZE);
    }

    /** The value must already lie {@link #expiryBytesFor so many bytes} after the key. */
    static void expireAt(byte[] page, int at, long millis) {
        int bytes = expiryBytesFor(millis);
        int start = LengthPrefixed.end(page, at + KEY_OFFSET);
        page[at + SHAPE_OFFSET] = (byte) ((bytes / 2) << SLACK_BITS | (page[at + SHAPE_OFFSET] & LONG_SLACK));
        if (bytes == Long.BYTES) {
            LittleEndian.putLong(page, start, millis);
        } else if (bytes == SHORT_EXPIRY_BYTES) {
            LittleEndian.putInt(page, start, (int) millis);
            LittleEndian.putShort(page, start + Integer.BYTES, (int) (millis >>> Integer.SIZE));
        }
    }

    /** The distance from the start of the record to its value. */
    static int valueStart(byte[] page, int at) {
        return LengthPrefixed.end(page, at + KEY_OFFSET) - at + expiryBytes(page, at);
    }

    /** The bytes of the record, without the slack of its cell. */
    static int length(byte[] page, int at, int cellBytes) {
        int slack = page[at + SHAPE_OFFSET] & LONG_SLACK;
        return cellBytes - (slack < LONG_SLACK ? slack : LittleEndian.getInt(page, at + cellBytes - Integer.BYTES));
    }

    static void length(byte[] page, int at, int cellBytes, int recordBytes) {
        int slack = cellBytes - recordBytes;
        page[at + SHAPE_OFFSET] = (byte) ((page[at + SHAPE_OFFSET] & ~LONG_SLACK) | Math.min(slack, LONG_SLACK));
        if (slack >= LONG_SLACK) {
            LittleEndian.putInt(page, at + cellBytes - Integer.BYTES, slack);
        }
    }
}
