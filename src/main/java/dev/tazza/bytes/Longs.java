package dev.tazza.bytes;

/** Signed 64-bit integers in their one canonical decimal form: no plus sign, no leading zero, no space, no "-0". */
public final class Longs {
    /** The length of the longest form, that of {@code Long.MIN_VALUE}. */
    public static final int MAX_LENGTH = 20;

    /** What {@link #parse} gives for other text. It is also a number, which {@link #isValid} tells apart. */
    public static final long INVALID = Long.MIN_VALUE;

    private static final String INVALID_AS_TEXT = Long.toString(INVALID);

    private Longs() {}

    public static boolean isLong(Slice text) {
        return isValid(parse(text), text);
    }

    /** Whether {@code parsed}, which {@link #parse} gave for {@code text}, is a real number. */
    public static boolean isValid(long parsed, Slice text) {
        return parsed != INVALID || text.is(INVALID_AS_TEXT);
    }

    public static long parse(Slice text) {
        return parse(text.array(), text.offset(), text.length());
    }

    public static long parse(byte[] array, int offset, int length) {
        if (length == 0 || length > MAX_LENGTH) {
            return INVALID;
        }
        boolean negative = array[offset] == '-';
        int at = negative ? offset + 1 : offset;
        int end = offset + length;
        if (at == end || end - at >= MAX_LENGTH || (array[at] == '0' && length > 1)) {
            return INVALID;
        }
        long magnitude = 0;
        for (; at < end; at++) {
            int digit = array[at] - '0';
            if (digit < 0 || digit > 9) {
                return INVALID;
            }
            magnitude = magnitude * 10 + digit;
        }
        // Nineteen digits stay below 2^64, so an overflow always shows in the sign.
        if (magnitude < 0) {
            return INVALID;
        }
        return negative ? -magnitude : magnitude;
    }

    /** The number of bytes that {@link #print} writes. */
    public static int length(long value) {
        long negated = value < 0 ? value : -value;
        int digits = 1;
        for (long bound = -10; digits < MAX_LENGTH - 1 && negated <= bound; bound *= 10) {
            digits++;
        }
        return value < 0 ? digits + 1 : digits;
    }

    /** Writes {@code value} at {@code at} and returns the position after it. */
    public static int print(long value, byte[] target, int at) {
        int end = at + length(value);
        int position = end;
        long negated = value < 0 ? value : -value;
        do {
            long rest = negated / 10;
            target[--position] = (byte) ('0' + (rest * 10 - negated));
            negated = rest;
        } while (negated != 0);
        if (value < 0) {
            target[at] = '-';
        }
        return end;
    }
}
