package dev.tazza.encoding.arena;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.List;
import java.util.NavigableMap;
import java.util.Random;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ArenaTest {
    private final Arena arena = new Arena();
    private final NavigableMap<Long, byte[]> model = new TreeMap<>();

    @ParameterizedTest
    @ValueSource(longs = {1, 2, 3})
    void cellsKeepTheirBytesThroughFreeingAndCompaction(long seed) {
        Random random = new Random(seed);
        for (int step = 0; step < 80_000; step++) {
            if (model.isEmpty() || random.nextInt(100) < (step / 20_000 % 2 == 0 ? 75 : 25)) {
                byte[] content = new byte
                        [1 + random.nextInt(random.nextInt(2000) == 0 ? 300_000 : random.nextInt(20) == 0 ? 3000 : 64)];
                random.nextBytes(content);
                put(content);
            } else {
                freeChecked(model.ceilingKey(random.nextLong(model.lastKey() + 1)));
            }
            if (random.nextInt(10) == 0) {
                arena.compact(this::moved, 1 + random.nextInt(20));
            }
        }
        assertEquals(model.keySet().stream().mapToLong(arena::capacity).sum(), arena.usedBytes());
        List.copyOf(model.keySet()).forEach(this::freeChecked);
        assertEquals(0, arena.usedBytes());
    }

    @Test
    void compactionGivesBackThePagesOfScatteredDeletions() {
        Random random = new Random(1);
        IntStream.range(0, 100_000).forEach(i -> put(new byte[200]));
        long full = arena.reservedBytes();
        List.copyOf(model.keySet()).stream()
                .filter(address -> random.nextInt(10) > 0)
                .forEach(this::freeChecked);
        while (arena.compact(this::moved, 100)) {
            assertTrue(arena.reservedBytes() <= full);
        }
        assertTrue(arena.reservedBytes() < full / 5, () -> arena.reservedBytes() + " of " + full);
    }

    private void put(byte[] content) {
        long address = arena.allocate(content.length);
        System.arraycopy(content, 0, arena.page(address), arena.start(address), content.length);
        assertNull(model.put(address, content));
    }

    private void moved(long from, long to) {
        assertNull(model.put(to, model.remove(from)));
    }

    private void freeChecked(long address) {
        byte[] content = model.remove(address);
        int at = arena.start(address);
        assertArrayEquals(content, Arrays.copyOfRange(arena.page(address), at, at + content.length));
        arena.free(address);
    }
}
