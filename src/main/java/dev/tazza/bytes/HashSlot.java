package dev.tazza.bytes;

/**
 * The slot of a cluster that a key belongs to: the CRC-16/XMODEM of the key, modulo 16384. If the first opening brace
 * and the next closing one have something between them, that hash tag stands for the whole key.
 */
public final class HashSlot {
    public static final int COUNT = 1 << 14;
    /** For what has no key, or keys that may lie in several slots. */
    public static final int NONE = -1;

    private static final int POLYNOMIAL = 0x1021;
    private static final int STRIDE = Long.BYTES;
    private static final long LOW_BITS = 0x0101_0101_0101_0101L;
    private static final long HIGH_BITS = 0x8080_8080_8080_8080L;
    /** Row n holds the CRC of each byte followed by n zeros, so that eight bytes take one step and not a chain of eight. */
    private static final char[] TABLE = table();

    private HashSlot() {}

    public static int of(Slice key) {
        byte[] array = key.array();
        int start = key.offset();
        int end = start + key.length();
        int open = indexOf('{', array, start, end);
        int close = indexOf('}', array, open + 1, end);
        return (close < end && close > open + 1 ? crc(array, open + 1, close) : crc(array, start, end)) & (COUNT - 1);
    }

    public static int crc16(Slice bytes) {
        return crc(bytes.array(), bytes.offset(), bytes.offset() + bytes.length());
    }

    /** The slot of every key that a glob pattern matches, or {@link #NONE} if they need not share one. */
    public static int ofPattern(Slice pattern) {
        int open = -1;
        boolean tagPossible = true;
        for (int i = 0; i < pattern.length(); i++) {
            int character = pattern.at(i);
            if ("*?[\\".indexOf(character) >= 0) {
                return NONE;
            } else if (character == '{' && open < 0) {
                open = i;
            } else if (character == '}' && open >= 0 && tagPossible) {
                if (i > open + 1) {
                    break;
                }
                tagPossible = false;
            }
        }
        return of(pattern);
    }

    /** Gives {@code end} if there is none. */
    private static int indexOf(char wanted, byte[] array, int from, int end) {
        int at = from;
        for (; at <= end - STRIDE; at += STRIDE) {
            // A wanted byte becomes zero, and the first zero is the lowest byte that borrows without having its high
            // bit.
            long word = LittleEndian.getLong(array, at) ^ (wanted * LOW_BITS);
            long zeros = (word - LOW_BITS) & ~word & HIGH_BITS;
            if (zeros != 0) {
                return at + Long.numberOfTrailingZeros(zeros) / Byte.SIZE;
            }
        }
        for (; at < end; at++) {
            if (array[at] == wanted) {
                return at;
            }
        }
        return end;
    }

    private static int crc(byte[] array, int from, int end) {
        int crc = 0;
        int at = from;
        for (; at <= end - STRIDE; at += STRIDE) {
            int low = LittleEndian.getInt(array, at) ^ Character.reverseBytes((char) crc);
            int high = LittleEndian.getInt(array, at + Integer.BYTES);
            crc = entry(7, low)
                    ^ entry(6, low >>> 8)
                    ^ entry(5, low >>> 16)
                    ^ entry(4, low >>> 24)
                    ^ entry(3, high)
                    ^ entry(2, high >>> 8)
                    ^ entry(1, high >>> 16)
                    ^ entry(0, high >>> 24);
        }
        for (; at < end; at++) {
            crc = (crc << Byte.SIZE) ^ entry(0, (crc >>> Byte.SIZE) ^ array[at]);
        }
        return crc & 0xFFFF;
    }

    private static int entry(int row, int lowByte) {
        return TABLE[row << Byte.SIZE | (lowByte & 0xFF)];
    }

    private static char[] table() {
        char[] table = new char[STRIDE << Byte.SIZE];
        for (int index = 0; index < table.length; index++) {
            int crc = (index & 0xFF) << Byte.SIZE;
            for (int bits = Byte.SIZE * ((index >> Byte.SIZE) + 1); bits > 0; bits--) {
                crc = (crc << 1) ^ ((crc & 0x8000) == 0 ? 0 : POLYNOMIAL);
            }
            table[index] = (char) crc;
        }
        return table;
    }
}
