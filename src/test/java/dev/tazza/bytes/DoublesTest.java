package dev.tazza.bytes;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.SplittableRandom;
import java.util.random.RandomGenerator;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class DoublesTest {
    private static final Pattern NOTATION = Pattern.compile(
            "[+-]?((\\d+\\.?\\d*|\\.\\d+)(e[+-]?\\d+)?|0x([\\de]+\\.?[\\de]*|\\.[\\de]+)(p[+-]?\\d+)?)");

    private final RandomGenerator random = new SplittableRandom(1);

    @ParameterizedTest
    @CsvSource({"0,0.00", "-0.001,-0.00", "0.125,0.12", "1.005,1.00", "99.999,100.00", "-Infinity,-inf", "NaN,nan"})
    void roundsToFixedPlacesAsCDoes(double value, String text) {
        assertEquals(text, Doubles.fixed(value, 2));
    }

    /** Each is printed so by Redis 7.4. */
    @ParameterizedTest
    @ValueSource(
            strings = {
                "0",
                "-0",
                "inf",
                "-inf",
                "3",
                "0.1",
                "-1.5",
                "0.000001",
                "1e-7",
                "0.0012345678",
                "1.2345678e-4",
                "4611686018427387904",
                "4611686018427389000",
                "1e+19",
                "12345678901234568000000",
                "1.7976931348623157e+308",
                "5e-324",
                "99999999999999990000000",
                "3.0000000000000004",
                "1.23456789012345e+4"
            })
    void printsAsRedisDoes(String text) {
        assertEquals(text, print(parse(text)));
    }

    @Test
    void whatIsPrintedReadsBack() {
        for (int i = 0; i < 100_000; i++) {
            double value = i % 2 == 0
                    ? Double.longBitsToDouble(random.nextLong())
                    : random.nextInt() / Math.pow(10, random.nextInt(12));
            if (Double.isFinite(value)) {
                assertEquals(value, Double.parseDouble(print(value)));
                assertEquals(value, parse(print(value)));
            }
        }
    }

    @Test
    void roundsDecimalsToTheNearest() {
        for (int i = 0; i < 100_000; i++) {
            String text = (random.nextLong() >> random.nextInt(Long.SIZE)) + "." + Texts.of(random, "0123456789", 4)
                    + "e" + random.nextInt(-300, 285);
            assertEquals(Double.parseDouble(text), parse(text), text);
        }
    }

    @Test
    void breaksTiesToEven() {
        for (int i = 0; i < 10_000; i++) {
            String tie = random.nextLong(1L << 52, 1L << 53) + ".5";
            assertEquals(Double.parseDouble(tie), parse(tie), tie);
        }
    }

    @Test
    void acceptsExactlyTheNotationOfC() {
        for (int i = 0; i < 100_000; i++) {
            String text = (i % 4 == 0 ? "0x" : "") + Texts.of(random, "000119..+-expg ", 7);
            assertEquals(
                    NOTATION.matcher(text.stripLeading()).matches() || text.isEmpty(),
                    !Double.isNaN(Doubles.parseLeniently(Slice.of(text))),
                    text);
        }
    }

    @ParameterizedTest
    @CsvSource({
        "0x10, 16",
        "-0X.8P1, -1",
        "INFINITY, Infinity",
        "+Inf, Infinity",
        "0e99999999999999999999, 0",
        "3e-324, 4.9e-324"
    })
    void readsUnusualForms(String text, double value) {
        assertEquals(value, parse(text));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "",
                " 1",
                "1 ",
                "1d",
                "nan",
                "infinit",
                "1e309",
                "-1e-400",
                "1e99999999999999999999",
                "0x1p-1080",
                "1\0"
            })
    void refuses(String text) {
        assertEquals(Double.NaN, parse(text));
    }

    @Test
    void leniencyIgnoresTheRange() {
        assertEquals(Double.NEGATIVE_INFINITY, Doubles.parseLeniently(Slice.of("\t-1e999")));
        assertEquals(0, Doubles.parseLeniently(Slice.of("1e-999")));
    }

    private static double parse(String text) {
        return Doubles.parse(Slice.of(text));
    }

    private static String print(double value) {
        byte[] target = new byte[1 + Doubles.MAX_LENGTH];
        return Slice.of(target).sub(1, Doubles.print(value, target, 1)).toString();
    }
}
