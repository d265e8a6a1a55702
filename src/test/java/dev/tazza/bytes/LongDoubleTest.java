package dev.tazza.bytes;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNotNull;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.math.BigDecimal;
import java.util.SplittableRandom;
import java.util.random.RandomGenerator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class LongDoubleTest {
    @ParameterizedTest
    @CsvSource({
        "0.1, 0.2, 0.3",
        "10.5, -10.5, 0",
        "-1e-30, 0, 0",
        "5.0e3, 2.0e2, 5200",
        "0x1p-1, 1, 1.5",
        "18446744073709551614, 1, 18446744073709551615",
        "18446744073709551616, 1, 18446744073709551616",
        "18446744073709551618, 1, 18446744073709551620",
        "1000, 0.1, 1000.09999999999999998"
    })
    void addsInSixtyFourBits(String one, String other, String sum) {
        assertEquals(sum, parse(one).plus(parse(other)).toText().toString());
    }

    @Test
    void sumsAreCorrectToSixtyFourBits() {
        RandomGenerator random = new SplittableRandom(1);
        for (int i = 0; i < 5000; i++) {
            BigDecimal one = BigDecimal.valueOf(random.nextLong(), random.nextInt(-30, 30));
            BigDecimal other = BigDecimal.valueOf(random.nextInt(), random.nextInt(-30, 30));
            BigDecimal sum = new BigDecimal(
                    parse(one.toString()).plus(parse(other.toString())).toText().toString());
            BigDecimal allowed = one.abs()
                    .add(other.abs())
                    .multiply(new BigDecimal("0.5").pow(63))
                    .add(new BigDecimal("5e-18"));
            assertTrue(
                    sum.subtract(one.add(other)).abs().compareTo(allowed) <= 0, one + " + " + other + " gave " + sum);
        }
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "",
                " 1",
                "nan",
                "1.2e4932",
                "1e-4952",
                "1e999999999999",
                "1e-999999999999",
                "0x1p16384",
                "0x1p-16446"
            })
    void refuses(String text) {
        assertNull(parse(text));
    }

    @Test
    void limitsTheLengthOfText() {
        assertNotNull(parse("1." + "0".repeat(5117)));
        assertNull(parse("1." + "0".repeat(5118)));
    }

    @Test
    void overflowsToInfinity() {
        assertTrue(parse("1e4932").isFinite());
        assertFalse(parse("1e4932").plus(parse("1e4932")).isFinite());
        assertFalse(parse("inf").plus(parse("-inf")).isFinite());
    }

    private static LongDouble parse(String text) {
        return LongDouble.parse(Slice.of(text));
    }
}
