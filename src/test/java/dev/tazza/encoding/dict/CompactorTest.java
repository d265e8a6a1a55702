package dev.tazza.encoding.dict;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.tazza.bytes.LittleEndian;
import dev.tazza.encoding.arena.Arena;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class CompactorTest {
    @Test
    void givesPagesBackAsCellsAreFreedAtRandom() {
        Arena arena = new Arena();
        long[] cells = new long[100_000];
        for (int i = 0; i < cells.length; i++) {
            cells[i] = arena.allocate(40);
            LittleEndian.putInt(arena.page(cells[i]), arena.start(cells[i]), i);
        }
        long fullBytes = arena.reservedBytes();
        Compactor compactor =
                new Compactor(arena, (from, to) -> cells[LittleEndian.getInt(arena.page(to), arena.start(to))] = to);
        List<Integer> order =
                new ArrayList<>(IntStream.range(0, cells.length).boxed().toList());
        Collections.shuffle(order, new Random(1));

        for (int i : order.subList(0, 90_000)) {
            arena.free(cells[i]);
            compactor.freed(1);
        }

        assertTrue(arena.reservedBytes() < fullBytes / 3, () -> arena.reservedBytes() + " of " + fullBytes);
        for (int i : order.subList(90_000, cells.length)) {
            assertEquals(i, LittleEndian.getInt(arena.page(cells[i]), arena.start(cells[i])));
        }
    }
}
