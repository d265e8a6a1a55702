package dev.tazza.bytes;

import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * A floating-point number in C's notation, taken apart but not yet rounded to any precision.
 *
 * @param digits all of them, without the point; empty for an infinity
 * @param exponent the power of ten, or for hexadecimal digits the power of two, that scales them
 */
record Numeral(boolean negative, String digits, boolean hexadecimal, long exponent) {
    /** Beyond what any number of digits could bring back into range. */
    private static final long HUGE_EXPONENT = 1L << 40;

    private static final Pattern INFINITY = Pattern.compile("(?i)[+-]?+inf(?:inity)?+");
    private static final Pattern DECIMAL = Pattern.compile("(?i)[+-]?+(\\d*+)\\.?+(\\d*+)(?:e([+-]?+)(\\d++))?+");
    private static final Pattern HEXADECIMAL =
            Pattern.compile("(?i)[+-]?+0x(\\p{XDigit}*+)\\.?+(\\p{XDigit}*+)(?:p([+-]?+)(\\d++))?+");

    /** Null unless the whole of {@code text} is a number. NaN is none. */
    static @Nullable Numeral parse(Slice text) {
        String source = text.toString();
        boolean negative = source.startsWith("-");
        Matcher parts = DECIMAL.matcher(source);
        boolean hexadecimal = !parts.matches();
        if (hexadecimal && !parts.usePattern(HEXADECIMAL).matches()) {
            return INFINITY.matcher(source).matches() ? new Numeral(negative, "", false, 0) : null;
        }
        String digits = parts.group(1) + parts.group(2);
        long written = parts.group(4) == null ? 0 : saturated(parts.group(4));
        long point = parts.group(2).length() * (hexadecimal ? 4L : 1L);
        long exponent = ("-".equals(parts.group(3)) ? -written : written) - point;
        return digits.isEmpty() ? null : new Numeral(negative, digits, hexadecimal, exponent);
    }

    boolean isInfinite() {
        return digits.isEmpty();
    }

    boolean isZero() {
        return !isInfinite() && digits.chars().allMatch(digit -> digit == '0');
    }

    private static long saturated(String digits) {
        long value = 0;
        for (int i = 0; i < digits.length() && value < HUGE_EXPONENT; i++) {
            value = value * 10 + (digits.charAt(i) - '0');
        }
        return value;
    }
}
