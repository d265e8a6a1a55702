package dev.tazza.bytes;

import java.util.stream.DoubleStream;

/** Turns everyday decimals into the nearest double without allocating, and says so when it cannot be sure. */
final class DoubleParser {
    /** With one more digit, a significand below this still fits in a long. */
    private static final long FULL_SIGNIFICAND = Long.MAX_VALUE / 10;
    /** Within this, no result is subnormal or infinite. */
    private static final int MAX_POWER = 280;

    private static final int MAX_EXPONENT_DIGITS = 3;
    private static final int PRECISION_BITS = 53;
    /** The powers of ten that a double holds exactly. */
    private static final double[] EXACT_POWERS =
            DoubleStream.iterate(1, power -> power * 10).limit(23).toArray();

    private DoubleParser() {}

    /** NaN for text that needs a closer look, whether or not it is a number. */
    static double tryParse(Slice text) {
        int first = afterSign(text, 0);
        int point = -1;
        long significand = 0;
        int at = first;
        for (; at < text.length(); at++) {
            int digit = text.at(at) - '0';
            if (digit >= 0 && digit <= 9 && significand < FULL_SIGNIFICAND) {
                significand = significand * 10 + digit;
            } else if (text.at(at) == '.' && point < 0) {
                point = at;
            } else {
                break;
            }
        }
        long power = (long) exponentFrom(text, at) - (point < 0 ? 0 : at - point - 1);
        if (at - first == (point < 0 ? 0 : 1) || Math.abs(power) > MAX_POWER) {
            return Double.NaN;
        }
        double magnitude = scale(significand, (int) power);
        return text.at(0) == '-' ? -magnitude : magnitude;
    }

    /** The exponent that the rest of the text gives, or one far out of range if the rest is anything else. */
    private static int exponentFrom(Slice text, int start) {
        if (start == text.length()) {
            return 0;
        }
        int first = afterSign(text, start + 1);
        int digits = text.length() - first;
        if (Slice.lowerCase(text.at(start)) != 'e' || digits == 0 || digits > MAX_EXPONENT_DIGITS) {
            return Integer.MIN_VALUE;
        }
        int exponent = 0;
        for (int at = first; at < text.length(); at++) {
            int digit = text.at(at) - '0';
            if (digit < 0 || digit > 9) {
                return Integer.MIN_VALUE;
            }
            exponent = exponent * 10 + digit;
        }
        return text.at(start + 1) == '-' ? -exponent : exponent;
    }

    private static int afterSign(Slice text, int at) {
        return at < text.length() && (text.at(at) == '-' || text.at(at) == '+') ? at + 1 : at;
    }

    private static double scale(long significand, int power) {
        if (power == 0 || significand == 0) {
            return (double) significand;
        }
        if (significand >> PRECISION_BITS == 0 && Math.abs(power) < EXACT_POWERS.length) {
            // Both operands are exact, so the one rounding of the hardware is the right one.
            return power < 0 ? significand / EXACT_POWERS[-power] : significand * EXACT_POWERS[power];
        }
        int shift = Long.numberOfLeadingZeros(significand);
        long product = PowersOfTen.multiplyHigh(significand << shift, PowersOfTen.significand(power));
        int excess = Long.SIZE - Long.numberOfLeadingZeros(product) - PRECISION_BITS;
        long half = 1L << (excess - 1);
        long dropped = product & (2 * half - 1);
        // The true product lies between half a unit below this one and one and a half above.
        if (dropped == half || dropped == half - 1) {
            return Double.NaN;
        }
        long rounded = (product >>> excess) + (dropped > half ? 1 : 0);
        return Math.scalb((double) rounded, PowersOfTen.exponent(power) + Long.SIZE - shift + excess);
    }
}
