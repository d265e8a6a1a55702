package dev.tazza.encoding.json;

import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;

/** The floating-point formats to which JSON.SET's FPHA option rounds arrays of numbers. */
public enum FloatPrecision {
    BF16("BF16", 7, 127),
    FP16("F16", 10, 15),
    FP32("F32", 23, 127),
    FP64("F64", 52, 1023);

    final String nameInErrors;
    private final int fractionBits;
    private final int maxExponent;

    FloatPrecision(String nameInErrors, int fractionBits, int maxExponent) {
        this.nameInErrors = nameInErrors;
        this.fractionBits = fractionBits;
        this.maxExponent = maxExponent;
    }

    /** The shortest decimal that stands for the same number of this format as {@code value}; infinite if none does. */
    double shorten(double value) {
        double nearest = round(value);
        if (this == FP64 || nearest == 0 || Double.isInfinite(nearest) || (this != FP32 && nearest % 1 == 0)) {
            return nearest;
        }
        BigDecimal exact = new BigDecimal(nearest);
        RoundingMode ties = this == FP32 ? RoundingMode.HALF_EVEN : RoundingMode.HALF_UP;
        for (int digits = 1; ; digits++) {
            double candidate = exact.round(new MathContext(digits, ties)).doubleValue();
            if (round(candidate) == nearest) {
                return candidate;
            }
        }
    }

    private double round(double value) {
        int lastPlace = Math.max(Math.getExponent(value), 1 - maxExponent) - fractionBits;
        double rounded = Math.scalb(Math.rint(Math.scalb(value, -lastPlace)), lastPlace);
        return Math.getExponent(rounded) > maxExponent ? Double.POSITIVE_INFINITY : rounded;
    }
}
