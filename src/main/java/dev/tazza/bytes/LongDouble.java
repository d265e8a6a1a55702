package dev.tazza.bytes;

import java.math.BigDecimal;
import java.math.BigInteger;
import org.jspecify.annotations.Nullable;

/**
 * The 80-bit float of the x87, in which Redis computes INCRBYFLOAT and HINCRBYFLOAT: 64 significant bits, rounded to
 * nearest and ties to even. Printing it to 17 decimals hides the error of most sums, so 0.1 plus 0.2 is 0.3.
 *
 * <p>The arithmetic is exact on integers and rounded once. Text is limited in length and checked for range before any
 * power is raised, so no operand exceeds some 50,000 bits.
 */
public final class LongDouble {
    public static final LongDouble ZERO = new LongDouble(BigInteger.ZERO, 0);

    private static final int MAX_TEXT_BYTES = 5 * 1024 - 1;
    private static final int PRECISION_BITS = 64;
    private static final int DOUBLE_FRACTION_BITS = 52;
    private static final int PRINTED_DECIMALS = 17;
    private static final BigInteger PRINTED_SCALE = BigInteger.TEN.pow(PRINTED_DECIMALS);
    /** The smallest subnormal is two to this power. */
    private static final int MIN_EXPONENT = -16_445;
    /** Every finite value is less than two to this power. */
    private static final int MAX_EXPONENT = 16_384;
    /** Whatever has no finite value. No command stores or prints it, and only a bound that is read has a sign. */
    private static final LongDouble NOT_FINITE = new LongDouble(BigInteger.ONE, MAX_EXPONENT);

    private final BigInteger significand;
    private final int exponent;

    private LongDouble(BigInteger significand, int exponent) {
        this.significand = significand;
        this.exponent = exponent;
    }

    public static LongDouble of(long whole) {
        return new LongDouble(BigInteger.valueOf(whole), 0);
    }

    /** {@code number} is finite. */
    public static LongDouble of(double number) {
        int exponent = Math.getExponent(number) - DOUBLE_FRACTION_BITS;
        return new LongDouble(BigInteger.valueOf((long) Math.scalb(number, -exponent)), exponent);
    }

    /** Null if {@code text} is no number, or one too large or too small to hold. It may spell out an infinity. */
    public static @Nullable LongDouble parse(Slice text) {
        long whole = Longs.parse(text);
        if (whole != Longs.INVALID) {
            return of(whole);
        }
        Numeral numeral = text.length() <= MAX_TEXT_BYTES ? Numeral.parse(text) : null;
        if (numeral == null) {
            return null;
        }
        if (numeral.isInfinite() || numeral.isZero()) {
            return !numeral.isInfinite() ? ZERO : numeral.negative() ? NOT_FINITE.negate() : NOT_FINITE;
        }
        LongDouble value = nearest(numeral);
        return value.isFinite() && value.significand.signum() != 0 ? value : null;
    }

    public boolean isFinite() {
        return significand.abs().bitLength() + exponent <= MAX_EXPONENT;
    }

    /** The greatest finite value. */
    public static LongDouble max() {
        return new LongDouble(
                BigInteger.ONE.shiftLeft(PRECISION_BITS).subtract(BigInteger.ONE), MAX_EXPONENT - PRECISION_BITS);
    }

    public LongDouble negate() {
        return new LongDouble(significand.negate(), exponent);
    }

    public LongDouble plus(LongDouble other) {
        if (!isFinite() || !other.isFinite()) {
            return NOT_FINITE;
        }
        int common = Math.min(exponent, other.exponent);
        return rounded(
                significand.shiftLeft(exponent - common).add(other.significand.shiftLeft(other.exponent - common)),
                common);
    }

    /** -1, 0 or 1 as this is below, equal to or above {@code other}. An infinity lies beyond all else. */
    public int compare(LongDouble other) {
        int common = Math.min(exponent, other.exponent);
        return significand.shiftLeft(exponent - common).compareTo(other.significand.shiftLeft(other.exponent - common));
    }

    /** Rounded towards zero. It must fit. */
    public long wholePart() {
        return significand.abs().shiftLeft(exponent).longValue() * significand.signum();
    }

    /** A finite value, exactly. */
    public BigDecimal toBigDecimal() {
        return exponent >= 0
                ? new BigDecimal(significand.shiftLeft(exponent))
                : new BigDecimal(significand.multiply(BigInteger.valueOf(5).pow(-exponent)), -exponent);
    }

    /** A finite value to 17 decimals, without an exponent or trailing zeros. */
    public Slice toText() {
        BigInteger scaled = shiftRounding(significand.multiply(PRINTED_SCALE), -exponent);
        return Slice.of(
                scaled.signum() == 0
                        ? "0"
                        : withoutTrailingZeros(new BigDecimal(scaled, PRINTED_DECIMALS).toPlainString()));
    }

    private static String withoutTrailingZeros(String decimal) {
        int end = decimal.length();
        while (decimal.charAt(end - 1) == '0') {
            end--;
        }
        return decimal.substring(0, decimal.charAt(end - 1) == '.' ? end - 1 : end);
    }

    private static LongDouble nearest(Numeral numeral) {
        BigInteger digits = new BigInteger(numeral.digits(), numeral.hexadecimal() ? 16 : 10);
        // A power of ten is worth more than three bits, so this errs only towards the range.
        long leastBits = digits.bitLength() + numeral.exponent() * (numeral.hexadecimal() ? 1 : 3);
        if (leastBits > MAX_EXPONENT + PRECISION_BITS && numeral.exponent() > 0) {
            return NOT_FINITE;
        }
        if (leastBits < MIN_EXPONENT - PRECISION_BITS) {
            return ZERO;
        }
        BigInteger signed = numeral.negative() ? digits.negate() : digits;
        int power = (int) numeral.exponent();
        if (numeral.hexadecimal()) {
            return rounded(signed, power);
        }
        return power >= 0
                ? rounded(signed.multiply(BigInteger.TEN.pow(power)), 0)
                : quotient(signed, BigInteger.TEN.pow(-power));
    }

    private static LongDouble quotient(BigInteger dividend, BigInteger divisor) {
        int shift = Math.max(0, PRECISION_BITS + 3 + divisor.bitLength() - dividend.bitLength());
        BigInteger[] division = dividend.shiftLeft(shift).divideAndRemainder(divisor);
        // One more bit stands for any remainder, so that a quotient just past a tie is not taken for one.
        return rounded(division[0].shiftLeft(1).add(BigInteger.valueOf(division[1].signum())), -shift - 1);
    }

    private static LongDouble rounded(BigInteger exact, int exponent) {
        int excess = Math.max(0, Math.max(exact.abs().bitLength() - PRECISION_BITS, MIN_EXPONENT - exponent));
        return new LongDouble(shiftRounding(exact, excess), exponent + excess);
    }

    /** Divides by two to the power {@code bits}, which may be negative. */
    private static BigInteger shiftRounding(BigInteger value, int bits) {
        BigInteger floor = value.shiftRight(bits);
        boolean up = bits > 0 && value.testBit(bits - 1) && (value.getLowestSetBit() < bits - 1 || floor.testBit(0));
        return up ? floor.add(BigInteger.ONE) : floor;
    }
}
