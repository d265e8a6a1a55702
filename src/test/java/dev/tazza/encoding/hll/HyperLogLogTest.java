package dev.tazza.encoding.hll;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.tazza.bytes.Slice;
import dev.tazza.encoding.Sds;
import java.util.SplittableRandom;
import java.util.random.RandomGenerator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class HyperLogLogTest {
    private final RandomGenerator random = new SplittableRandom(1);
    private final Sds bytes = new Sds();
    private final HyperLogLog sketch = new HyperLogLog(bytes);

    @ParameterizedTest
    @ValueSource(ints = {0, 200, 3000, 100_000})
    void registersAgreeWithAnArrayAcrossTheConversion(int maxSparseBytes) {
        sketch.clear();
        byte[] model = new byte[HyperLogLog.REGISTERS];
        for (int round = 0; round < 60; round++) {
            byte[] raised = new byte[model.length];
            // Neighbours of equal rank make runs split and join.
            int start = random.nextInt(model.length - 200);
            random.ints(150, start, start + 200).forEach(register -> raised[register] = (byte) random.nextInt(1, 4));
            raised[round % 2 == 0 ? 0 : model.length - 1] = (byte) (round * 51 / 59);
            sketch.raiseAll(raised, maxSparseBytes);
            for (int i = 0; i < model.length; i++) {
                model[i] = (byte) Math.max(model[i], raised[i]);
            }
            assertTrue(sketch.isIntact());
            assertTrue(!sketch.isSparse() || bytes.length() <= maxSparseBytes);
            assertArrayEquals(model, sketch.ranks());
            assertEquals(HyperLogLog.estimate(model), sketch.estimate());
        }
        assertFalse(sketch.isSparse(), "a rank above 32 needs the dense encoding");
    }

    @Test
    void estimatesWithinThreeStandardErrors() {
        sketch.clear();
        for (int count = 1; count <= 300_000; count++) {
            sketch.add(Slice.of(count), 3000);
            if (count % 5000 == 0) {
                assertEquals(count, (double) sketch.estimate(), count * 3 * 0.0081);
            }
        }
    }

    @Test
    void damagedBytesAreEitherNoticedOrHarmless() {
        int noticed = 0;
        for (int round = 0; round < 3000; round++) {
            sketch.clear();
            random.longs(random.nextInt(round % 50 == 0 ? 3000 : 100))
                    .forEach(element -> sketch.add(Slice.of(element), 3000));
            if (random.nextInt(4) == 0) {
                bytes.resize(random.nextInt(1, bytes.length() + 3));
            }
            bytes.trim();
            bytes.array()[random.nextInt(bytes.length())] = (byte) random.nextInt();
            boolean readable = HyperLogLog.hasValidHeader(bytes.view(new Slice()));
            boolean covered = readable && sketch.covers(Slice.of(round));
            if (readable && sketch.isIntact()) {
                assertEquals(!covered, sketch.add(Slice.of(round), 3000));
                assertTrue(sketch.covers(Slice.of(round)));
                assertTrue(sketch.isIntact());
                assertEquals(HyperLogLog.estimate(sketch.ranks()), sketch.estimate());
            } else {
                noticed++;
            }
        }
        assertTrue(noticed > 2000 && noticed < 3000, noticed + " were noticed");
    }

    @Test
    void runsThatOverflowAnIntAreDamage() {
        sketch.clear();
        for (int run = 0; run < 1 << 18; run++) {
            bytes.append(0x7F);
            bytes.append(0xFF);
        }
        assertFalse(sketch.isIntact());
    }
}
