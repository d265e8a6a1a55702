package dev.tazza.bytes;

import java.util.Arrays;

/**
 * Prints a positive, finite double with Grisu2 (Loitsch, "Printing Floating-Point Numbers Quickly and Accurately with
 * Integers"). Its digits always read back as the same double, but now and then they are not the fewest that would.
 * Redis prints those same digits, which is why a newer algorithm would not do.
 *
 * <p>The interval of reals that round to the double is scaled by a power of ten into fixed point. Digits of its upper
 * end are then taken until what remains of it lies inside the interval.
 */
final class DoublePrinter {
    private static final int FRACTION_BITS = 52;
    private static final int EXPONENT_BIAS = 1075;
    /** The scaled numbers have at most this many bits after the point, so that ten times a fraction fits. */
    private static final int MAX_SCALED_FRACTION_BITS = 60;
    /** Only every eighth power is used for scaling. The choice shows in the digits. */
    private static final int POWER_STEP = 8;

    private static final int MAX_PADDING_ZEROS = 7;
    private static final int MAX_PLAIN_DECIMALS = 6;
    private static final int MAX_PLAIN_EXPONENT = 3;

    private DoublePrinter() {}

    /** Returns the position after the text. */
    static int print(double value, byte[] target, int at) {
        long bits = Double.doubleToRawLongBits(value);
        int biased = (int) (bits >>> FRACTION_BITS);
        long fraction = bits & ((1L << FRACTION_BITS) - 1);
        long significand = biased == 0 ? fraction : fraction | 1L << FRACTION_BITS;
        int shift = Long.numberOfLeadingZeros(significand);
        int exponent = Math.max(biased, 1) - EXPONENT_BIAS - shift;

        long centre = significand << shift;
        long halfGap = 1L << (shift - 1);
        int power = scalingPower(exponent);
        long upper = scaled(centre + halfGap, power) - 1;
        long lower = scaled(centre - (fraction == 0 ? halfGap >>> 1 : halfGap), power) + 1;
        int point = -(exponent + PowersOfTen.exponent(power) + Long.SIZE);
        return printInterval(upper, upper - lower, upper - scaled(centre, power), point, -power, target, at);
    }

    /** The least power that leaves few enough bits after the point. */
    private static int scalingPower(int exponent) {
        int least = -MAX_SCALED_FRACTION_BITS - Long.SIZE - exponent;
        // 0.301 is log10(2), and the estimate errs on the low side.
        int estimate = (least + Long.SIZE - 1) * 301 / 1000 - 1;
        int power = PowersOfTen.MIN + (estimate - PowersOfTen.MIN) / POWER_STEP * POWER_STEP;
        while (PowersOfTen.exponent(power) < least) {
            power += POWER_STEP;
        }
        return power;
    }

    private static long scaled(long significand, int power) {
        long factor = PowersOfTen.significand(power);
        return PowersOfTen.multiplyHigh(significand, factor) + ((significand * factor) >>> (Long.SIZE - 1));
    }

    /** The interval reaches {@code width} down from {@code upper}, and the double lies {@code depth} down. */
    private static int printInterval(long upper, long width, long depth, int point, int power, byte[] target, int at) {
        long one = 1L << point;
        long digits = upper >>> point;
        long rest = upper & (one - 1);
        long unit = one;
        if (Long.compareUnsigned(rest, width) <= 0) {
            // The whole part is already inside, so drop as many of its digits as the interval allows.
            while (digits >= 10 && Long.compareUnsigned(rest + digits % 10 * unit, width) <= 0) {
                rest += digits % 10 * unit;
                digits /= 10;
                unit *= 10;
                power++;
            }
        } else {
            do {
                rest *= 10;
                width *= 10;
                depth *= 10;
                digits = digits * 10 + (rest >>> point);
                rest &= one - 1;
                power--;
            } while (Long.compareUnsigned(rest, width) >= 0);
        }
        return layOut(digits - stepsTowards(depth, rest, unit, width), power, target, at);
    }

    /** How many units off the last digit bring the number closest to the double without leaving the interval. */
    private static int stepsTowards(long depth, long rest, long unit, long width) {
        int steps = 0;
        for (long at = rest; isBelow(at, depth) && !isBelow(width - at, unit); at += unit) {
            if (!isBelow(at + unit, depth) && !isBelow(at + unit - depth, depth - at)) {
                break;
            }
            steps++;
        }
        return steps;
    }

    private static boolean isBelow(long one, long other) {
        return Long.compareUnsigned(one, other) < 0;
    }

    /** Writes {@code digits} times ten to the {@code power}. */
    private static int layOut(long digits, int power, byte[] target, int at) {
        int wholeDigits = Longs.length(digits) + power;
        int exponent = wholeDigits - 1;
        if (power >= 0 && power <= MAX_PADDING_ZEROS) {
            return zeros(power, target, Longs.print(digits, target, at));
        }
        if (power < 0 && (-power <= MAX_PLAIN_DECIMALS || Math.abs(exponent) <= MAX_PLAIN_EXPONENT)) {
            int end = Longs.print(digits, target, zeros(Math.max(0, 1 - wholeDigits), target, at));
            return insertPoint(target, end + power, end);
        }
        int end = Longs.print(digits, target, at);
        end = digits < 10 ? end : insertPoint(target, at + 1, end);
        target[end] = 'e';
        target[end + 1] = (byte) (exponent < 0 ? '-' : '+');
        return Longs.print(Math.abs(exponent), target, end + 2);
    }

    private static int zeros(int count, byte[] target, int at) {
        Arrays.fill(target, at, at + count, (byte) '0');
        return at + count;
    }

    private static int insertPoint(byte[] target, int at, int end) {
        System.arraycopy(target, at, target, at + 1, end - at);
        target[at] = '.';
        return end + 1;
    }
}
