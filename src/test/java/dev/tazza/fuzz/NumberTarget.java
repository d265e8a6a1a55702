package dev.tazza.fuzz;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotNull;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.tazza.bytes.Doubles;
import dev.tazza.bytes.LongDouble;
import dev.tazza.bytes.Longs;
import dev.tazza.bytes.Slice;
import dev.tazza.testing.Cli;
import java.math.BigInteger;
import java.util.List;
import java.util.regex.Pattern;

/** Numbers read as the JDK reads them wherever the two grammars meet, and survive being printed. */
final class NumberTarget implements FuzzTarget {
    private static final Pattern INTEGER = Pattern.compile("0|-?[1-9][0-9]{0,18}");
    private static final Pattern SHARED_GRAMMAR =
            Pattern.compile("[-+]?(([0-9]+\\.?[0-9]*|\\.[0-9]+)([eE][-+]?[0-9]{1,9})?"
                    + "|0[xX][0-9a-fA-F]+\\.?[0-9a-fA-F]*[pP][-+]?[0-9]{1,9})");

    @Override
    public List<String> seeds() {
        return Cli.words("0 -9223372036854775808 9007199254740993 0.1 -1.5e-7 1.7976931348623157e308 4.9e-324 "
                + "0x1.8p3 +inf -Infinity 2.2250738585072011e-308 1e4932 123456789012345678901234567890.5");
    }

    @Override
    public boolean accepts(String input) {
        Slice text = Slice.of(input);
        boolean integer = INTEGER.matcher(input).matches() && new BigInteger(input).bitLength() < Long.SIZE;
        assertEquals(integer, Longs.isLong(text));
        assertTrue(!integer || Longs.parse(text) == Long.parseLong(input));
        checkDouble(input, Doubles.parse(text));
        checkDouble(input, Doubles.parseLeniently(text));
        LongDouble wide = LongDouble.parse(text);
        if (wide != null && wide.isFinite()) {
            assertNotNull(LongDouble.parse(wide.plus(LongDouble.ZERO).toText()));
        }
        return wide != null;
    }

    private static void checkDouble(String input, double value) {
        if (Double.isNaN(value)) {
            return;
        }
        if (SHARED_GRAMMAR.matcher(input).matches()) {
            assertEquals(Double.parseDouble(input), value);
        }
        byte[] printed = new byte[Doubles.MAX_LENGTH];
        assertEquals(value, Doubles.parse(new Slice().set(printed, 0, Doubles.print(value, printed, 0))), 0);
    }
}
