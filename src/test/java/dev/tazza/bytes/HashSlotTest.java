package dev.tazza.bytes;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.SplittableRandom;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;

class HashSlotTest {
    @Test
    void givesTheSlotsOfTheSpecification() {
        assertEquals(0x31C3, slot("123456789"));
        assertEquals(0, slot(""));
        assertEquals(slot("user1000"), slot("{user1000}.following"));
        assertEquals(slot("{bar"), slot("foo{{bar}}zap"));
        assertEquals(slot("bar"), slot("foo{bar}{zap}"));
        assertNotEquals(slot("bar"), slot("foo{}{bar}"));
    }

    @Test
    void agreesWithABitwiseModel() {
        SplittableRandom random = new SplittableRandom(1);
        for (int i = 0; i < 20_000; i++) {
            String key = text(random, "{}a\u00ff\u0000\u0080\u00fb|xyzabcdefghijk");
            int open = key.indexOf('{');
            int close = key.indexOf('}', open + 1);
            String hashed = open >= 0 && close > open + 1 ? key.substring(open + 1, close) : key;
            int crc = 0;
            for (int at = 0; at < hashed.length(); at++) {
                crc ^= hashed.charAt(at) << 8;
                for (int bit = 0; bit < 8; bit++) {
                    crc = (crc & 0x8000) == 0 ? crc << 1 : (crc << 1) ^ 0x1021;
                }
            }
            assertEquals(crc & 16_383, HashSlot.of(Slice.of("{" + key + "}").sub(1, key.length() + 1)), key);
        }
    }

    @Test
    void aPatternHasASlotOnlyIfAllThatItMatchesShareIt() {
        assertEquals(slot("a"), HashSlot.ofPattern(Slice.of("w{a}*")));
        SplittableRandom random = new SplittableRandom(2);
        for (int i = 0; i < 20_000; i++) {
            String pattern = text(random, "{}ab*");
            int slot = HashSlot.ofPattern(Slice.of(pattern));
            assertTrue(slot == HashSlot.NONE || slot == slot(pattern.replace("*", text(random, "{}c"))), pattern);
        }
    }

    private static String text(SplittableRandom random, String alphabet) {
        return random.ints(random.nextInt(30), 0, alphabet.length())
                .mapToObj(at -> alphabet.substring(at, at + 1))
                .collect(Collectors.joining());
    }

    private static int slot(String key) {
        return HashSlot.of(Slice.of(key));
    }
}
