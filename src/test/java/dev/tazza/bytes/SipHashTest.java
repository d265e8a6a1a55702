package dev.tazza.bytes;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotEquals;

import java.util.SplittableRandom;
import java.util.random.RandomGenerator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SipHashTest {
    /** The values are those of CPython, whose hash of bytes is SipHash-1-3, under the key zero. */
    @ParameterizedTest
    @CsvSource({"a, b89b1813", "tazza, 00fe3d48", "12345678, 30560a87", "a key of some length, 60bda36d"})
    void agreesWithAnotherImplementation(String text, String hash) {
        assertEquals(Integer.parseUnsignedInt(hash, 16), new SipHash(0, 0).hash(Slice.of(text)));
    }

    @Test
    void dependsOnTheKeyAndOnEveryByteButOnNoOthers() {
        RandomGenerator random = new SplittableRandom(1);
        SipHash hasher = new SipHash(1, 2);
        byte[] bytes = new byte[64];
        for (int i = 0; i < 5000; i++) {
            random.nextBytes(bytes);
            Slice window = new Slice().set(bytes, random.nextInt(24), random.nextInt(1, 40));
            int hash = hasher.hash(window);
            assertEquals(hash, hasher.hash(window.copy()));
            assertNotEquals(hash, new SipHash(0, 2).hash(window));
            assertNotEquals(hash, new SipHash(1, 3).hash(window));
            bytes[window.offset() + random.nextInt(window.length())] ^= 1;
            assertNotEquals(hash, hasher.hash(window));
        }
    }
}
