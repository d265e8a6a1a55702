package dev.tazza.encoding.set;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.tazza.bytes.Slice;
import dev.tazza.encoding.Elements;
import dev.tazza.encoding.Sds;
import java.util.HexFormat;
import java.util.List;
import java.util.SplittableRandom;
import java.util.TreeSet;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class IntSetTest {
    private final Sds bytes = new Sds();
    private final IntSet set = new IntSet(bytes);

    @BeforeEach
    void startEmpty() {
        set.clear();
    }

    @Test
    void laysOutTheDocumentedExample() {
        set.add(5);
        set.add(-1);
        assertEquals("0200000002000000ffff0500", hex());
    }

    @Test
    void widensButNeverNarrows() {
        set.add(1);
        set.add(-40_000);
        set.remove(-40_000);
        assertEquals("040000000100000001000000", hex());
    }

    @Test
    void behavesAsASortedSet() {
        SplittableRandom random = new SplittableRandom(3);
        for (int round = 0; round < 100; round++) {
            set.clear();
            TreeSet<Long> model = new TreeSet<>();
            for (int step = 0; step < 128; step++) {
                long value = Elements.integer(random) >> Math.max(0, 56 - step);
                assertEquals(model.contains(value), set.contains(value));
                if (random.nextInt(3) == 0) {
                    assertEquals(model.remove(value), set.remove(value));
                } else {
                    assertEquals(model.add(value), set.add(value));
                }
                assertEquals(
                        List.copyOf(model),
                        IntStream.range(0, set.size()).mapToObj(set::get).toList());
                assertTrue(IntSet.isValid(bytes.view(new Slice())));
            }
        }
    }

    @Test
    void refusesBytesThatAreNoSet() {
        for (String hex : List.of(
                "02000000",
                "0300000001000000010000",
                "02000000020000000100",
                "02000000000000800100",
                "020000000200000002000100",
                "020000000200000001000100")) {
            assertFalse(IntSet.isValid(Slice.of(HexFormat.of().parseHex(hex))), hex);
        }
    }

    private String hex() {
        return HexFormat.of().formatHex(bytes.array(), 0, bytes.length());
    }
}
