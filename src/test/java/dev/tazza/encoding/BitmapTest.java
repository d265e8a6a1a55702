package dev.tazza.encoding;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.tazza.bytes.Slice;
import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class BitmapTest {
    private static final int BYTES = 70;
    private static final int BITS = BYTES * Byte.SIZE;

    private final RandomGenerator random = new SplittableRandom(1);

    @Test
    void agreesWithAnArrayOfBits() {
        for (int round = 0; round < 500; round++) {
            boolean[] model = new boolean[BITS];
            Slice bytes = Slice.of(new byte[BYTES + 6]).sub(3, BYTES + 3);
            if (round % 2 == 0) {
                Arrays.fill(model, true);
                Arrays.fill(bytes.array(), (byte) -1);
            }
            for (int step = 0; step < 10; step++) {
                writeField(bytes, model);
                checkRange(bytes, model);
            }
        }
    }

    @Test
    void readsZerosPastTheEnd() {
        assertEquals(0xF0, Bitmap.get(Slice.of(new byte[] {-1, -1}).sub(0, 1), 4, 8));
    }

    @ParameterizedTest
    @EnumSource
    void combinesAsByteByByte(Bitmap.Operation operation) {
        for (int length = 0; length < 30; length++) {
            byte[] target = new byte[20];
            byte[] source = new byte[length];
            random.nextBytes(target);
            random.nextBytes(source);
            byte[] expected = target.clone();
            for (int i = 0; i < Math.min(length, target.length); i++) {
                expected[i] = (byte)
                        switch (operation) {
                            case AND -> target[i] & source[i];
                            case OR -> target[i] | source[i];
                            case XOR -> target[i] ^ source[i];
                            case NOT -> ~source[i];
                            case AND_NOT -> target[i] & ~source[i];
                        };
            }
            Bitmap.combine(operation, Slice.of(target), Slice.of(source));
            assertArrayEquals(expected, target);
        }
    }

    private void writeField(Slice bytes, boolean[] model) {
        int width = random.nextInt(1, Long.SIZE + 1);
        int offset = random.nextInt(BITS - width + 1);
        long field = random.nextLong();
        long before = 0;
        for (int i = 0; i < width; i++) {
            before = 2 * before + (model[offset + i] ? 1 : 0);
            model[offset + i] = ((field >>> (width - 1 - i)) & 1) != 0;
        }
        assertEquals(before, Bitmap.get(bytes, offset, width));
        Bitmap.set(bytes, offset, width, field);
    }

    private void checkRange(Slice bytes, boolean[] model) {
        int to = random.nextInt(BITS + 1);
        int from = random.nextInt(to + 1);
        assertEquals(IntStream.range(from, to).filter(bit -> model[bit]).count(), Bitmap.count(bytes, from, to));
        for (boolean set : new boolean[] {false, true}) {
            assertEquals(
                    IntStream.range(from, to)
                            .filter(bit -> model[bit] == set)
                            .findFirst()
                            .orElse(to),
                    Bitmap.find(bytes, set, from, to));
        }
    }
}
