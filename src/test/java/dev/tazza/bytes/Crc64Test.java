package dev.tazza.bytes;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;

class Crc64Test {
    @Test
    void givesThePublishedCheckValue() {
        assertEquals(0xE9C6D914C4B8D9CAL, Crc64.update(0, "123456789".getBytes(ISO_8859_1), 0, 9));
    }

    @Test
    void agreesWithOneByteAtATime() {
        byte[] bytes = new byte[200];
        new SplittableRandom(1).nextBytes(bytes);
        long expected = 0;
        for (int length = 1; length < bytes.length; length++) {
            expected = Crc64.update(expected, bytes, length, 1);
            assertEquals(expected, Crc64.update(0, bytes, 1, length));
        }
    }
}
