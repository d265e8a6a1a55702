package dev.tazza.encoding;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.tazza.bytes.Slice;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;

class LzfTest {
    private final Lzf lzf = new Lzf();
    private final SplittableRandom random = new SplittableRandom(1);

    @Test
    void packsTheDocumentedExample() {
        assertArrayEquals(HexFormat.of().parseHex("0161628001"), pack(Slice.of("abababab")));
    }

    @Test
    void whatIsPackedUnpacksAndPacksAlikeAgain() {
        for (int round = 0; round < 1000; round++) {
            Slice plain = sample();
            byte[] block = pack(plain);
            byte[] unpacked = new byte[plain.length() + 3];
            assertTrue(Lzf.decompress(Slice.of(block), unpacked, 3, plain.length()));
            assertEquals(plain, Slice.of(unpacked).sub(3, unpacked.length));
            assertArrayEquals(block, pack(plain));
            assertTrue(plain.length() <= block.length * Lzf.MAX_EXPANSION);
        }
    }

    @Test
    void needsExactlyTheRoomOfItsBlock() {
        for (int round = 0; round < 300; round++) {
            Slice plain = sample();
            int needed = pack(plain).length;
            assertEquals(needed, lzf.compress(plain, new byte[needed], 0, needed));
            assertEquals(Lzf.TOO_LONG, lzf.compress(plain, new byte[needed - 1], 0, needed - 1));
        }
    }

    @Test
    void shrinksRepetitiveText() {
        assertTrue(pack(Slice.of("one more time ".repeat(1000))).length < 250);
    }

    @Test
    void damagedBlocksStayInsideTheirTarget() {
        for (int round = 0; round < 2000; round++) {
            Slice plain = sample();
            byte[] block = pack(plain);
            Slice truncated = Slice.of(block).sub(0, random.nextInt(block.length));
            assertFalse(Lzf.decompress(truncated, new byte[plain.length()], 0, plain.length()));
            block[random.nextInt(block.length)] = (byte) random.nextInt();
            byte[] target = new byte[plain.length() + 2];
            Lzf.decompress(Slice.of(block), target, 1, plain.length());
            assertEquals(0, target[0] | target[target.length - 1]);
        }
    }

    @Test
    void refusesAMatchFromBeforeTheStart() {
        assertFalse(Lzf.decompress(Slice.of(HexFormat.of().parseHex("00612001")), new byte[8], 4, 4));
    }

    private Slice sample() {
        byte[] bytes = new byte[6 + random.nextInt(1 << random.nextInt(1, 15))];
        int alphabet = 1 << random.nextInt(9);
        for (int i = 0; i < bytes.length; i++) {
            bytes[i] = (byte) random.nextInt(alphabet);
        }
        return Slice.of(bytes).sub(random.nextInt(5), bytes.length);
    }

    private byte[] pack(Slice plain) {
        byte[] target = new byte[plain.length() * 2 + 2];
        return Arrays.copyOfRange(target, 1, 1 + lzf.compress(plain, target, 1, target.length - 1));
    }
}
