package dev.tazza.encoding;

import dev.tazza.bytes.LittleEndian;
import dev.tazza.bytes.Slice;
import java.util.Objects;

/**
 * The bits of a string. Bit 0 is the top bit of the first byte, so a field of bits reads as a big-endian number.
 *
 * <pre>
 * bytes   0x61             0x80
 * bits    0 1 1 0 0 0 0 1  1 0 0 0 0 0 0 0
 * offset  0 1 2 3 4 5 6 7  8 9 ...            the four bits from offset 6 are 0110
 * </pre>
 *
 * <p>Bits past the end read as zero. Whatever spans many bytes goes through them eight at a time.
 */
public final class Bitmap {
    /** How {@link #combine} joins two strings. */
    public enum Operation {
        AND,
        OR,
        XOR,
        /** The inverse of the source, whatever the target held. */
        NOT,
        /** The target without the bits of the source. */
        AND_NOT;

        long apply(long target, long source) {
            if (this == AND || this == AND_NOT) {
                return target & (this == AND ? source : ~source);
            }
            return this == OR ? target | source : this == XOR ? target ^ source : ~source;
        }
    }

    private Bitmap() {}

    /** The number of bytes that hold every bit before offset {@code end}. */
    public static int bytesFor(long end) {
        return Math.toIntExact((end + Byte.SIZE - 1) / Byte.SIZE);
    }

    /** The {@code width} bits at {@code offset}, from 1 to 64, as an unsigned number. */
    public static long get(Slice bytes, long offset, int width) {
        long field = 0;
        long end = offset + width;
        for (long bit = offset; bit < end; ) {
            int left = Byte.SIZE - (int) (bit % Byte.SIZE);
            int taken = (int) Math.min(left, end - bit);
            int whole = bit / Byte.SIZE < bytes.length() ? bytes.at((int) (bit / Byte.SIZE)) : 0;
            field = (field << taken) | ((whole >>> (left - taken)) & ((1 << taken) - 1));
            bit += taken;
        }
        return field;
    }

    /** Stores the low {@code width} bits of {@code field}, which have to lie within the string. */
    public static void set(Slice bytes, long offset, int width, long field) {
        long end = offset + width;
        Objects.checkIndex((end - 1) / Byte.SIZE, bytes.length());
        for (long bit = offset; bit < end; ) {
            int left = Byte.SIZE - (int) (bit % Byte.SIZE);
            int taken = (int) Math.min(left, end - bit);
            int at = bytes.offset() + (int) (bit / Byte.SIZE);
            bit += taken;
            int mask = ((1 << taken) - 1) << (left - taken);
            int part = (int) (field >>> (end - bit)) << (left - taken);
            bytes.array()[at] = (byte) ((bytes.array()[at] & ~mask) | (part & mask));
        }
    }

    /** Counts the set bits from offset {@code from} up to, and without, {@code to}. */
    public static long count(Slice bytes, long from, long to) {
        long start = Math.min(to, (long) bytesFor(from) * Byte.SIZE);
        int words = (int) ((to - start) / Long.SIZE);
        long tail = start + (long) words * Long.SIZE;
        long count = (long) Long.bitCount(get(bytes, from, (int) (start - from)))
                + Long.bitCount(get(bytes, tail, (int) (to - tail)));
        byte[] array = bytes.array();
        int base = bytes.offset() + (int) (start / Byte.SIZE);
        for (int word = 0; word < words; word++) {
            count += Long.bitCount(LittleEndian.getLong(array, base + word * Long.BYTES));
        }
        return count;
    }

    /** The first offset from {@code from} up to {@code to} whose bit is {@code set}, or else {@code to}. */
    public static long find(Slice bytes, boolean set, long from, long to) {
        long unwanted = set ? 0 : -1L;
        long bit = from;
        while (bit < to) {
            int width = (int) Math.min(Long.SIZE - bit % Byte.SIZE, to - bit);
            long wanted = (get(bytes, bit, width) ^ unwanted) << (Long.SIZE - width);
            if (wanted != 0) {
                return bit + Long.numberOfLeadingZeros(wanted);
            }
            bit += width;
            bit += (long) Long.SIZE * repeats(bytes, (int) (bit / Byte.SIZE), (int) ((to - bit) / Long.SIZE), unwanted);
        }
        return to;
    }

    /** Joins {@code source} into the start of {@code target}, as far as the shorter of them goes. */
    public static void combine(Operation operation, Slice target, Slice source) {
        int length = Math.min(target.length(), source.length());
        byte[] into = target.array();
        byte[] from = source.array();
        int intoStart = target.offset();
        int fromStart = source.offset();
        int at = 0;
        for (; at <= length - Long.BYTES; at += Long.BYTES) {
            long joined = operation.apply(
                    LittleEndian.getLong(into, intoStart + at), LittleEndian.getLong(from, fromStart + at));
            LittleEndian.putLong(into, intoStart + at, joined);
        }
        for (; at < length; at++) {
            into[intoStart + at] = (byte) operation.apply(into[intoStart + at], from[fromStart + at]);
        }
    }

    /**
     * Adds {@code source} to the bits that have been {@code seen}, and keeps in {@code target}, which is as long, those
     * that have been seen only once.
     */
    public static void keepUnique(Slice target, byte[] seen, Slice source) {
        byte[] once = target.array();
        int start = target.offset();
        int at = 0;
        for (; at <= source.length() - Long.BYTES; at += Long.BYTES) {
            long bits = LittleEndian.getLong(source.array(), source.offset() + at);
            long before = LittleEndian.getLong(seen, at);
            LittleEndian.putLong(once, start + at, (LittleEndian.getLong(once, start + at) & ~bits) | (bits & ~before));
            LittleEndian.putLong(seen, at, before | bits);
        }
        for (; at < source.length(); at++) {
            int bits = source.at(at);
            once[start + at] = (byte) ((once[start + at] & ~bits) | (bits & ~seen[at]));
            seen[at] = (byte) (seen[at] | bits);
        }
    }

    /** How many words in a row, from byte {@code start} and up to {@code limit} of them, equal {@code word}. */
    private static int repeats(Slice bytes, int start, int limit, long word) {
        int count = 0;
        while (count < limit
                && LittleEndian.getLong(bytes.array(), bytes.offset() + start + count * Long.BYTES) == word) {
            count++;
        }
        return count;
    }
}
