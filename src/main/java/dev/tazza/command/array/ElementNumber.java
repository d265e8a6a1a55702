package dev.tazza.command.array;

import dev.tazza.bytes.Doubles;
import dev.tazza.bytes.LongDouble;
import dev.tazza.bytes.Longs;
import dev.tazza.bytes.Slice;
import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * An element as AROP computes with it: a {@link LongDouble}, but with signed zeros and infinities, and held as a plain
 * {@code long} while it is one, which is many times faster.
 */
final class ElementNumber {
    private static final MathContext PRINTED = new MathContext(17, RoundingMode.HALF_EVEN);
    private static final int LEAST_PLAIN_EXPONENT = -4;
    private static final ElementNumber LEAST_LONG = new ElementNumber(Long.MIN_VALUE, null, 0);
    private static final ElementNumber GREATEST_LONG = new ElementNumber(Long.MAX_VALUE, null, 0);

    private final long integer;

    /** Null for an integer. */
    private final @Nullable LongDouble fraction;

    /** What the other two cannot say: an infinity, NaN or minus zero. For any other number it is zero. */
    private final double special;

    private ElementNumber(long integer, @Nullable LongDouble fraction, double special) {
        this.integer = integer;
        this.fraction = fraction;
        this.special = special;
    }

    static @Nullable ElementNumber parse(Slice text) {
        long integer = Longs.parse(text);
        if (Longs.isValid(integer, text)) {
            return new ElementNumber(integer, null, 0);
        }
        LongDouble number = LongDouble.parse(text);
        if (number == null) {
            return null;
        }
        double sign = text.at(0) == '-' ? -1 : 1;
        if (!number.isFinite() || number.compare(LongDouble.ZERO) == 0) {
            return new ElementNumber(0, null, sign * (number.isFinite() ? 0 : Double.POSITIVE_INFINITY));
        }
        double nearest = Doubles.parse(text);
        return new ElementNumber(0, isHeldAsDouble(text, nearest) ? LongDouble.of(nearest) : number, 0);
    }

    ElementNumber plus(ElementNumber other) {
        if (!Double.isFinite(special + other.special) || (isMinusZero() && other.isMinusZero())) {
            return new ElementNumber(0, null, special + other.special);
        }
        long sum = integer + other.integer;
        boolean overflows = ((integer ^ sum) & (other.integer ^ sum)) < 0;
        if (fraction == null && other.fraction == null && !overflows) {
            return new ElementNumber(sum, null, 0);
        }
        LongDouble exact = finite().plus(other.finite());
        if (exact.isFinite()) {
            return new ElementNumber(0, exact, 0);
        }
        return new ElementNumber(0, null, finite().compare(LongDouble.ZERO) * Double.POSITIVE_INFINITY);
    }

    boolean isBelow(ElementNumber other) {
        if (special != 0 || other.special != 0) {
            return special < other.special;
        }
        return (fraction == null && other.fraction == null)
                ? integer < other.integer
                : finite().compare(other.finite()) < 0;
    }

    boolean fitsLong() {
        return !isBelow(LEAST_LONG) && !GREATEST_LONG.isBelow(this);
    }

    /** Rounded towards zero. It must {@link #fitsLong fit}. */
    long wholePart() {
        return fraction == null ? integer : fraction.wholePart();
    }

    /** As C's {@code %.17Lg} prints it. */
    @Override
    public String toString() {
        if (special != 0 || isMinusZero()) {
            return Double.isNaN(special) ? "nan" : special == 0 ? "-0" : special > 0 ? "inf" : "-inf";
        }
        BigDecimal rounded = finite().toBigDecimal().round(PRINTED).stripTrailingZeros();
        int exponent = rounded.precision() - rounded.scale() - 1;
        return exponent >= LEAST_PLAIN_EXPONENT && exponent < PRINTED.getPrecision()
                ? rounded.toPlainString()
                : rounded.scaleByPowerOfTen(-exponent).toPlainString() + String.format(Locale.ROOT, "e%+03d", exponent);
    }

    private LongDouble finite() {
        return fraction != null ? fraction : LongDouble.of(integer);
    }

    private boolean isMinusZero() {
        return Double.compare(special, -0.0) == 0;
    }

    /**
     * Redis keeps a decimal as a double, and so computes with that, if the double prints back the same and its two
     * lowest bits are zero. The last digits of a sum depend on it.
     */
    private static boolean isHeldAsDouble(Slice text, double nearest) {
        if (text.length() > Doubles.MAX_LENGTH
                || !Double.isFinite(nearest)
                || Long.numberOfTrailingZeros(Double.doubleToRawLongBits(nearest)) < 2) {
            return false;
        }
        byte[] digits = new byte[Doubles.MAX_LENGTH];
        return text.matches(digits, 0, Doubles.print(nearest, digits, 0))
                && !text.toString().contains("e");
    }
}
