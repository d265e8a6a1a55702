package dev.tazza.bytes;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.math.BigInteger;
import java.util.SplittableRandom;
import java.util.random.RandomGenerator;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;

class LongsTest {
    private final RandomGenerator random = new SplittableRandom(1);

    @Test
    void printsAndReadsEveryMagnitude() {
        LongStream edges = LongStream.iterate(1, power -> power * 10)
                .limit(19)
                .flatMap(power -> LongStream.of(power, power - 1, -power, 1 - power));
        LongStream others = random.longs(20_000).map(bits -> bits >> random.nextInt(Long.SIZE));
        LongStream.concat(LongStream.of(Long.MIN_VALUE, Long.MAX_VALUE), LongStream.concat(edges, others))
                .forEach(value -> {
                    byte[] target = new byte[1 + Longs.MAX_LENGTH];
                    Slice text = Slice.of(target).sub(1, Longs.print(value, target, 1));
                    assertEquals(Long.toString(value), text.toString());
                    assertEquals(text.length(), Longs.length(value));
                    assertEquals(value, Longs.parse(text));
                    assertTrue(Longs.isLong(text));
                });
    }

    @Test
    void acceptsOnlyTheCanonicalForm() {
        for (int i = 0; i < 50_000; i++) {
            String text = Texts.of(random, "0019999-+ /:", 3) + Texts.of(random, "0123456789", 20);
            boolean canonical = text.matches("0|-?[1-9]\\d*") && new BigInteger(text).bitLength() < Long.SIZE;
            assertEquals(canonical, Longs.isLong(Slice.of(text)), text);
        }
        assertFalse(Longs.isLong(Slice.of("9223372036854775808")));
        assertFalse(Longs.isLong(Slice.of("-9223372036854775809")));
    }
}
