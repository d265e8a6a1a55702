package dev.tazza.bytes;

import java.math.BigInteger;
import java.util.concurrent.atomic.AtomicLongArray;

/** Powers of ten, each rounded to an unsigned 64-bit significand whose top bit is set, times a power of two. */
final class PowersOfTen {
    static final int MIN = -348;
    static final int MAX = 340;

    /** Zero until first wanted: computing them all would hold up the first command that needs one. */
    private static final AtomicLongArray SIGNIFICANDS = new AtomicLongArray(MAX - MIN + 1);

    private PowersOfTen() {}

    static long significand(int power) {
        long significand = SIGNIFICANDS.getOpaque(power - MIN);
        if (significand == 0) {
            significand = compute(power);
            SIGNIFICANDS.setOpaque(power - MIN, significand);
        }
        return significand;
    }

    static int exponent(int power) {
        // 217706 / 2^16 is log2(10), closely enough to give the right floor throughout the table.
        return ((power * 217_706) >> 16) - (Long.SIZE - 1);
    }

    /** The upper half of an unsigned product. */
    static long multiplyHigh(long one, long other) {
        return Math.multiplyHigh(one, other) + ((one >> 63) & other) + ((other >> 63) & one);
    }

    private static long compute(int power) {
        BigInteger magnitude = BigInteger.TEN.pow(Math.abs(power));
        int shift = 1 - exponent(power);
        BigInteger doubled = power >= 0
                ? magnitude.shiftLeft(shift)
                : BigInteger.ONE.shiftLeft(shift).divide(magnitude);
        return doubled.add(BigInteger.ONE).shiftRight(1).longValue();
    }
}
