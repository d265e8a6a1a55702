package dev.tazza.bytes;

/** Signed 64-bit integers in their one canonical decimal form: no plus sign, no leading zero, no space, no "-0". */
public final class Longs {
    /** The length of the longest form, that of {@code Long.MIN_VALUE}. */
    public static final int MAX_LENGTH = 20;

    /** What {@link #parse} gives for other text. It is also a number, which {@link #isValid} tells apart. */
    public static final long INVALID = Long.MIN_VALUE;

    private static final String INVALID_AS_TEXT = Long.toString(INVALID);

    private static final long[] POWERS_OF_TEN = new long[MAX_LENGTH - 1];

    /** "00" to "99", which halve the divisions of printing. */
    private static final int[] DIGIT_PAIRS = new int[100];

    static {
        POWERS_OF_TEN[0] = 1;
        for (int i = 1; i < POWERS_OF_TEN.length; i++) {
            POWERS_OF_TEN[i] = 10 * POWERS_OF_TEN[i - 1];
        }
        for (int i = 0; i < DIGIT_PAIRS.length; i++) {
            DIGIT_PAIRS[i] = ('0' + i / 10) | ('0' + i % 10) << Byte.SIZE;
        }
    }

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
        boolean negative = length > 0 && array[offset] == '-';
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
        if (value == Long.MIN_VALUE) {
            return MAX_LENGTH;
        }
        long magnitude = Math.abs(value) | 1;
        // 1233 / 4096 is log10(2), so this is the number of digits or one less.
        int estimate = ((Long.SIZE - Long.numberOfLeadingZeros(magnitude)) * 1233) >>> 12;
        return estimate + (magnitude >= POWERS_OF_TEN[estimate] ? 1 : 0) + (value < 0 ? 1 : 0);
    }

    /** Writes {@code value} at {@code at} and returns the position after it. */
    public static int print(long value, byte[] target, int at) {
        int end = at + length(value);
        int position = end;
        long negated = value < 0 ? value : -value;
        while (negated <= -100) {
            long rest = negated / 100;
            position -= 2;
            LittleEndian.putShort(target, position, DIGIT_PAIRS[(int) (rest * 100 - negated)]);
            negated = rest;
        }
        if (negated <= -10) {
            LittleEndian.putShort(target, position - 2, DIGIT_PAIRS[(int) -negated]);
        } else {
            target[position - 1] = (byte) ('0' - negated);
        }
        if (value < 0) {
            target[at] = '-';
        }
        return end;
    }
}
