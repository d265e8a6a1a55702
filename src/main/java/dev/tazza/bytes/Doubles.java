package dev.tazza.bytes;

import java.math.BigDecimal;
import java.math.RoundingMode;

/** Doubles as Redis reads and prints them, which is not as Java does. */
public final class Doubles {
    /** No printed double is longer. */
    public static final int MAX_LENGTH = 32;

    private static final double LARGEST_PRINTED_AS_INTEGER = 0x1p62;

    private Doubles() {}

    /**
     * The double nearest to {@code text}, in C's decimal or hexadecimal notation. NaN when it is no number, or one that
     * would round to zero or infinity without being that.
     */
    public static double parse(Slice text) {
        double quick = DoubleParser.tryParse(text);
        return Double.isNaN(quick) ? parseFully(text, true) : quick;
    }

    /** As {@link #parse}, but white space may lead, empty text is zero and the range is not checked. */
    public static double parseLeniently(Slice text) {
        double quick = text.isEmpty() ? 0 : DoubleParser.tryParse(text);
        if (!Double.isNaN(quick)) {
            return quick;
        }
        int start = 0;
        while (start < text.length() && Ascii.isSpace(text.at(start))) {
            start++;
        }
        return parseFully(start == 0 ? text : text.sub(start, text.length()), false);
    }

    /** Writes a form that reads back as {@code value} and returns the position after it. */
    public static int print(double value, byte[] target, int at) {
        if (Double.isNaN(value)) {
            return word("nan", target, at);
        }
        int start = Double.doubleToRawLongBits(value) < 0 ? word("-", target, at) : at;
        double magnitude = Math.abs(value);
        if (magnitude <= LARGEST_PRINTED_AS_INTEGER && magnitude == Math.rint(magnitude)) {
            return Longs.print((long) magnitude, target, start);
        }
        return Double.isInfinite(value) ? word("inf", target, start) : DoublePrinter.print(magnitude, target, start);
    }

    /**
     * Writes the fewest digits of round numbers too: {@code 1e+8} where {@link #print} gives all the zeros. Starts at
     * the beginning of {@code target} and returns the length.
     */
    public static int printShortest(double value, byte[] target) {
        if (value == 0 || !Double.isFinite(value)) {
            return print(value, target, 0);
        }
        return DoublePrinter.print(Math.abs(value), target, value < 0 ? word("-", target, 0) : 0);
    }

    /**
     * As C's {@code %.2f} for two places. {@code String.format} rounds the shortest decimal form instead of the exact
     * value, and is slow until it has been compiled.
     */
    public static String fixed(double value, int places) {
        if (Double.isNaN(value)) {
            return "nan";
        }
        double scaled = value * Math.pow(10, places);
        if (scaled > 0 && scaled < 1e12 && Math.abs(scaled - Math.rint(scaled)) < 0.499) {
            // So far from a tie, the error of that product cannot change how it rounds.
            return BigDecimal.valueOf(Math.round(scaled), places).toPlainString();
        }
        String magnitude = Double.isInfinite(value)
                ? "inf"
                : new BigDecimal(Math.abs(value))
                        .setScale(places, RoundingMode.HALF_EVEN)
                        .toPlainString();
        return Double.doubleToRawLongBits(value) < 0 ? "-" + magnitude : magnitude;
    }

    private static double parseFully(Slice text, boolean checkRange) {
        // The usual ends of a range of scores are worth a short cut.
        if (text.is("-inf") || text.is("+inf") || text.is("inf")) {
            return text.at(0) == '-' ? Double.NEGATIVE_INFINITY : Double.POSITIVE_INFINITY;
        }
        Numeral numeral = Numeral.parse(text);
        if (numeral == null) {
            return Double.NaN;
        }
        double magnitude = magnitude(numeral);
        boolean outOfRange = magnitude == 0 ? !numeral.isZero() : Double.isInfinite(magnitude) && !numeral.isInfinite();
        if (checkRange && outOfRange) {
            return Double.NaN;
        }
        return numeral.negative() ? -magnitude : magnitude;
    }

    private static double magnitude(Numeral numeral) {
        if (numeral.isInfinite()) {
            return Double.POSITIVE_INFINITY;
        }
        return Double.parseDouble(
                (numeral.hexadecimal() ? "0x" + numeral.digits() + "p" : numeral.digits() + "e") + numeral.exponent());
    }

    private static int word(String ascii, byte[] target, int at) {
        for (int i = 0; i < ascii.length(); i++) {
            target[at + i] = (byte) ascii.charAt(i);
        }
        return at + ascii.length();
    }
}
