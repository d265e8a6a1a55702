package dev.tazza.config.type;

import dev.tazza.bytes.Ascii;
import java.math.BigInteger;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.OptionalLong;

/** Amounts of memory as files spell them: digits and a unit, where k is 1000 and kb is 1024. All are unsigned. */
public final class ByteSizes {
    private static final Map<String, Long> UNITS = Map.of(
            "",
            1L,
            "b",
            1L,
            "k",
            1000L,
            "kb",
            1L << 10,
            "m",
            1_000_000L,
            "mb",
            1L << 20,
            "g",
            1_000_000_000L,
            "gb",
            1L << 30);
    private static final int MAX_LENGTH = 127;

    private ByteSizes() {}

    /**
     * Empty for any other text, and for an amount that does not fit 64 bits. No digits mean zero, as in Redis, so an
     * unset variable in a Compose file leaves a limit off.
     */
    public static OptionalLong parse(String text) {
        int digits = 0;
        while (digits < text.length() && Ascii.isDigit(text.charAt(digits))) {
            digits++;
        }
        Long unit = UNITS.get(text.substring(digits).toLowerCase(Locale.ROOT));
        if (unit == null || digits > MAX_LENGTH) {
            return OptionalLong.empty();
        }
        BigInteger bytes = new BigInteger("0" + text.substring(0, digits)).multiply(BigInteger.valueOf(unit));
        return bytes.bitLength() > Long.SIZE ? OptionalLong.empty() : OptionalLong.of(bytes.longValue());
    }

    /** In the largest unit that loses nothing. */
    static String format(long bytes) {
        int power = bytes == 0 ? 0 : Math.min(3, Long.numberOfTrailingZeros(bytes) / 10);
        return Long.toUnsignedString(bytes >>> (10 * power))
                + List.of("", "kb", "mb", "gb").get(power);
    }

    /** An unsigned amount as a long. Nothing can tell 2^63 bytes from more. */
    static long saturate(long bytes) {
        return bytes < 0 ? Long.MAX_VALUE : bytes;
    }
}
