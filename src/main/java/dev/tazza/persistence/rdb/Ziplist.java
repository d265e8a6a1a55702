package dev.tazza.persistence.rdb;

import dev.tazza.bytes.Slice;
import dev.tazza.encoding.Listpack;
import dev.tazza.encoding.Sds;
import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import org.jspecify.annotations.Nullable;

/**
 * Reads the forerunner of the listpack, which only files from before Redis 7 hold.
 *
 * <pre>
 * | total bytes, 4 | offset of the last entry, 4 | count, 2 (65535: unknown) | entry ... | 0xFF |
 *
 * entry:  | size of the entry before: 1 byte, or 0xFE and 4 | tag | content |
 *
 * 00xxxxxx, 01xxxxxx and 1 byte, 10000000 and 4   string length, high byte first
 * 0xFE, 0xC0, 0xF0, 0xD0, 0xE0                    integer of 1, 2, 3, 4, 8 bytes
 * 0xF1 to 0xFD                                    integer 0 to 12
 * </pre>
 */
final class Ziplist {
    private static final int HEADER_BYTES = 10;
    private static final int UNKNOWN_COUNT = 0xFFFF;
    private static final int LONG_SIZE = 0xFE;
    private static final int TERMINATOR = 0xFF;
    private static final int FIRST_IMMEDIATE = 0xF1;
    private static final int LAST_IMMEDIATE = 0xFD;

    private Ziplist() {}

    /** A listpack of the same elements, or null if {@code ziplist} is malformed. */
    static @Nullable Sds toListpack(Slice ziplist) {
        if (ziplist.length() <= HEADER_BYTES || ziplist.at(ziplist.length() - 1) != TERMINATOR) {
            return null;
        }
        ByteBuffer bytes = ByteBuffer.wrap(ziplist.array(), ziplist.offset(), ziplist.length() - 1)
                .slice()
                .order(ByteOrder.LITTLE_ENDIAN);
        Sds converted = new Sds();
        Listpack listpack = new Listpack(converted);
        listpack.clear();
        try {
            return bytes.getInt() == ziplist.length() && copyEntries(bytes, listpack) ? converted : null;
        } catch (BufferUnderflowException e) {
            return null;
        }
    }

    private static boolean copyEntries(ByteBuffer bytes, Listpack listpack) {
        int declaredLast = bytes.getInt();
        int declaredCount = Short.toUnsignedInt(bytes.getShort());
        int last = HEADER_BYTES;
        int count = 0;
        for (; bytes.hasRemaining(); count++) {
            int start = bytes.position();
            int first = bytes.get() & 0xFF;
            int sizeBefore = first == LONG_SIZE ? bytes.getInt() : first;
            if (first == TERMINATOR || sizeBefore != start - last || !copyElement(bytes, listpack)) {
                return false;
            }
            last = start;
        }
        return last == declaredLast && (declaredCount == count || declaredCount == UNKNOWN_COUNT);
    }

    private static boolean copyElement(ByteBuffer bytes, Listpack listpack) {
        int tag = bytes.get() & 0xFF;
        if (tag < 0xC0) {
            return copyString(tag, bytes, listpack);
        }
        switch (tag) {
            case 0xFE -> listpack.append(bytes.get());
            case 0xC0 -> listpack.append(bytes.getShort());
            case 0xF0 -> listpack.append(Short.toUnsignedLong(bytes.getShort()) | ((long) bytes.get() << Short.SIZE));
            case 0xD0 -> listpack.append(bytes.getInt());
            case 0xE0 -> listpack.append(bytes.getLong());
            default -> {
                if (tag < FIRST_IMMEDIATE || tag > LAST_IMMEDIATE) {
                    return false;
                }
                listpack.append(tag - (long) FIRST_IMMEDIATE);
            }
        }
        return true;
    }

    private static boolean copyString(int tag, ByteBuffer bytes, Listpack listpack) {
        int length = switch (tag >> 6) {
            case 0 -> tag;
            case 1 -> ((tag & 0x3F) << Byte.SIZE) | (bytes.get() & 0xFF);
            default -> Integer.reverseBytes(bytes.getInt());
        };
        if (length < 0 || length > bytes.remaining()) {
            return false;
        }
        listpack.append(new Slice().set(bytes.array(), bytes.arrayOffset() + bytes.position(), length));
        bytes.position(bytes.position() + length);
        return true;
    }
}
