package dev.tazza.bytes;

import java.util.Locale;
import java.util.regex.Pattern;

/** Doubles as Redis reads and prints them, which is not as Java does. */
public final class Doubles {
    /** No printed double is longer. */
    public static final int MAX_LENGTH = 32;

    private static final Pattern DECIMAL = Pattern.compile("[+-]?+(\\d++\\.?+\\d*+|\\.\\d++)([eE][+-]?+\\d++)?+");
    private static final double LARGEST_PRINTED_AS_INTEGER = 0x1p62;

    private Doubles() {}

    /** The number in {@code text}, or NaN when it is not one or is out of range. */
    public static double parse(Slice text) {
        long whole = Longs.parse(text);
        if (whole != Longs.INVALID) {
            return (double) whole;
        }
        if (text.is("inf") || text.is("+inf") || text.is("infinity") || text.is("+infinity")) {
            return Double.POSITIVE_INFINITY;
        }
        if (text.is("-inf") || text.is("-infinity")) {
            return Double.NEGATIVE_INFINITY;
        }
        String decimal = text.toString();
        double value = DECIMAL.matcher(decimal).matches() ? Double.parseDouble(decimal) : Double.NaN;
        return Double.isInfinite(value) ? Double.NaN : value;
    }

    /** Writes a form that reads back as {@code value} and returns the position after it. */
    public static int print(double value, byte[] target, int at) {
        if (value == Math.rint(value) && Math.abs(value) <= LARGEST_PRINTED_AS_INTEGER) {
            return Longs.print((long) value, target, at);
        }
        String infinity = value > 0 ? "inf" : "-inf";
        Slice text = Slice.of(
                Double.isInfinite(value) ? infinity : Double.toString(value).toLowerCase(Locale.ROOT));
        text.copyTo(target, at);
        return at + text.length();
    }
}
