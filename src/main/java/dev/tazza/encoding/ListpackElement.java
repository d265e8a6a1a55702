package dev.tazza.encoding;

import dev.tazza.bytes.LittleEndian;
import dev.tazza.bytes.Longs;
import dev.tazza.bytes.Slice;

/** One element of a {@link Listpack}, which shows the layout. Sizes omit the trailer unless named total. */
public final class ListpackElement {
    private static final int SHORT_STRING = 0x80;
    private static final int INT_13 = 0xC0;
    private static final int MEDIUM_STRING = 0xE0;
    private static final int LONG_STRING = 0xF0;
    private static final int INT_16 = 0xF1;
    private static final int INT_64 = 0xF4;

    private ListpackElement() {}

    static int sizeOfString(int length) {
        return length + (length < 1 << 6 ? 1 : length < 1 << 12 ? 2 : 5);
    }

    static int sizeOfInteger(long value) {
        if (value >= 0 && value < SHORT_STRING) {
            return 1;
        }
        int bits = Long.SIZE + 1 - Long.numberOfLeadingZeros(value < 0 ? ~value : value);
        return bits <= 13 ? 2 : bits <= Integer.SIZE ? 1 + (bits + 7) / Byte.SIZE : 1 + Long.BYTES;
    }

    public static int totalSizeOf(long value) {
        return withTrailer(sizeOfInteger(value));
    }

    /** The format's bounds above the first are one lower than seven bits a byte would need. */
    static int withTrailer(int size) {
        if (size < 1 << 7) {
            return size + 1;
        }
        return size + (size < (1 << 14) - 1 ? 2 : size < (1 << 21) - 1 ? 3 : size < (1 << 28) - 1 ? 4 : 5);
    }

    public static int totalSize(byte[] array, int at) {
        return withTrailer(size(array, at));
    }

    /** The total size of the element that ends just before {@code at}. */
    public static int totalSizeBefore(byte[] array, int at) {
        int size = 0;
        for (int i = 0; ; i++) {
            byte part = array[at - 1 - i];
            size |= (part & 0x7F) << (7 * i);
            if (part >= 0) {
                return size + i + 1;
            }
        }
    }

    static boolean isInteger(byte[] array, int at) {
        int tag = array[at] & 0xFF;
        return tag < SHORT_STRING || (tag >= INT_13 && tag < MEDIUM_STRING) || tag > LONG_STRING;
    }

    public static long readInteger(byte[] array, int at) {
        int tag = array[at] & 0xFF;
        if (tag < SHORT_STRING) {
            return tag;
        }
        if (tag < MEDIUM_STRING) {
            int signExtended = ((tag << Byte.SIZE | (array[at + 1] & 0xFF)) << 19) >> 19;
            return signExtended;
        }
        return switch (tag - INT_16) {
            case 0 -> LittleEndian.getShort(array, at + 1);
            case 1 -> LittleEndian.getInt(array, at) >> Byte.SIZE;
            case 2 -> LittleEndian.getInt(array, at + 1);
            default -> LittleEndian.getLong(array, at + 1);
        };
    }

    /** The element as text. An integer is printed into {@code buffer}. */
    public static Slice read(byte[] array, int at, Slice into, byte[] buffer) {
        if (isInteger(array, at)) {
            return into.set(buffer, 0, Longs.print(readInteger(array, at), buffer, 0));
        }
        return readString(array, at, into);
    }

    private static Slice readString(byte[] array, int at, Slice into) {
        int header = stringHeaderSize(array[at] & 0xFF);
        return into.set(array, at + header, size(array, at) - header);
    }

    /** Whether the element, as text, is {@code wanted}. */
    public static boolean matches(byte[] array, int at, Slice wanted) {
        if (!isInteger(array, at)) {
            return stringMatches(array, at, wanted);
        }
        long number = Longs.parse(wanted);
        return Longs.isValid(number, wanted) && number == readInteger(array, at);
    }

    static boolean stringMatches(byte[] array, int at, Slice wanted) {
        int header = stringHeaderSize(array[at] & 0xFF);
        return wanted.matches(array, at + header, size(array, at) - header);
    }

    /** Stores text that is a canonical integer as one. Returns where the element ends, as the other writes do. */
    public static int write(byte[] array, int at, Slice text) {
        long number = Longs.parse(text);
        return Longs.isValid(number, text) ? writeInteger(array, at, number) : writeString(array, at, text);
    }

    static int writeString(byte[] array, int at, Slice string) {
        int length = string.length();
        int size = sizeOfString(length);
        switch (size - length) {
            case 1 -> array[at] = (byte) (SHORT_STRING | length);
            case 2 -> writeTagged(array, at, MEDIUM_STRING, length);
            default -> {
                array[at] = (byte) LONG_STRING;
                LittleEndian.putInt(array, at + 1, length);
            }
        }
        string.copyTo(array, at + size - length);
        return writeTrailer(array, at, size);
    }

    public static int writeInteger(byte[] array, int at, long value) {
        int size = sizeOfInteger(value);
        if (size == 1) {
            array[at] = (byte) value;
        } else if (size == 2) {
            writeTagged(array, at, INT_13, (int) value & 0x1FFF);
        } else {
            array[at] = (byte) Math.min(INT_16 + size - 3, INT_64);
            for (int i = 1; i < size; i++) {
                array[at + i] = (byte) (value >> (Byte.SIZE * (i - 1)));
            }
        }
        return writeTrailer(array, at, size);
    }

    /** Whether a whole element with the right trailer lies between {@code at} and the terminator at {@code end}. */
    static boolean isValid(byte[] array, int at, int end) {
        int tag = array[at] & 0xFF;
        if (tag > INT_64 || (tag == LONG_STRING && (end - at < 5 || LittleEndian.getInt(array, at + 1) < 0))) {
            return false;
        }
        int size = size(array, at);
        if (size <= 0 || size > end - at || withTrailer(size) - size > end - at - size) {
            return false;
        }
        int trailerBytes = withTrailer(size) - size;
        for (int i = 0; i < trailerBytes; i++) {
            if (array[at + size + i] != trailerByte(size, i, trailerBytes)) {
                return false;
            }
        }
        return true;
    }

    static int size(byte[] array, int at) {
        int tag = array[at] & 0xFF;
        if (tag < INT_13) {
            return tag < SHORT_STRING ? 1 : 1 + tag - SHORT_STRING;
        }
        if (tag < LONG_STRING) {
            return tag < MEDIUM_STRING ? 2 : 2 + ((tag - MEDIUM_STRING) << Byte.SIZE | (array[at + 1] & 0xFF));
        }
        if (tag == LONG_STRING) {
            return 5 + LittleEndian.getInt(array, at + 1);
        }
        return tag == INT_64 ? 1 + Long.BYTES : 3 + tag - INT_16;
    }

    private static int stringHeaderSize(int tag) {
        return tag < INT_13 ? 1 : tag < LONG_STRING ? 2 : 5;
    }

    private static void writeTagged(byte[] array, int at, int tag, int bits) {
        array[at] = (byte) (tag | bits >>> Byte.SIZE);
        array[at + 1] = (byte) bits;
    }

    static int writeTrailer(byte[] array, int at, int size) {
        int trailerBytes = withTrailer(size) - size;
        if (trailerBytes == 1) {
            array[at + size] = (byte) size;
        } else {
            for (int i = 0; i < trailerBytes; i++) {
                array[at + size + i] = trailerByte(size, i, trailerBytes);
            }
        }
        return at + size + trailerBytes;
    }

    private static byte trailerByte(int size, int index, int trailerBytes) {
        int bits = (size >>> (7 * (trailerBytes - 1 - index))) & 0x7F;
        return (byte) (index == 0 ? bits : bits | 0x80);
    }
}
