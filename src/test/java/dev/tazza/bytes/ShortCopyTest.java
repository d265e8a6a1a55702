package dev.tazza.bytes;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;

import java.util.Random;
import org.junit.jupiter.api.Test;

class ShortCopyTest {
    @Test
    void agreesWithArraycopyAtEveryLengthAndOverlap() {
        byte[] original = new byte[64];
        new Random(1).nextBytes(original);
        for (int length = 0; length <= 20; length++) {
            for (int to = 0; to <= 44; to++) {
                byte[] expected = original.clone();
                byte[] actual = original.clone();
                System.arraycopy(expected, 22, expected, to, length);
                ShortCopy.copy(actual, 22, actual, to, length);
                assertArrayEquals(expected, actual, length + " bytes to " + to);
            }
        }
    }
}
