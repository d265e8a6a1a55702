package dev.tazza.encoding.array;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.tazza.bytes.Slice;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.SplittableRandom;
import java.util.TreeMap;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SparseArrayTest {
    private final ElementView view = new ElementView();

    @ParameterizedTest(name = "slices of {0}, sparse from {2} to {1}")
    @CsvSource({"256, 10, 5", "256, 0, 0", "4096, 256, 100", "65536, 2, 1"})
    void behavesAsASortedMap(int sliceSize, int maxSparse, int minDense) {
        SplittableRandom random = new SplittableRandom(sliceSize + maxSparse);
        SparseArray array = new SparseArray(sliceSize);
        NavigableMap<Long, String> model = new TreeMap<>(Long::compareUnsigned);
        for (int step = 0; step < 30_000; step++) {
            long index = anyIndex(random, sliceSize);
            long other = random.nextInt(60) == 0 ? anyIndex(random, sliceSize) : index ^ (random.nextInt(4) << 1);
            boolean upwards = Long.compareUnsigned(index, other) <= 0;
            NavigableMap<Long, String> range =
                    model.subMap(upwards ? index : other, true, upwards ? other : index, true);
            switch (random.nextInt(10)) {
                case 0 -> {
                    array.remove(upwards ? index : other, upwards ? other : index, minDense);
                    range.clear();
                }
                case 1 ->
                    assertEquals(
                            List.copyOf((upwards ? range : range.descendingMap()).entrySet()),
                            walk(array, index, other));
                case 2 -> assertEquals(model.get(index), Objects.toString(array.get(index, view), null));
                default -> {
                    String element = anyElement(random);
                    array.set(index, Slice.of(element), maxSparse);
                    model.put(index, element);
                }
            }
            assertEquals(model.size(), array.count());
            assertEquals(model.isEmpty() ? 0 : model.lastKey() + 1, array.length());
            if (step % 1000 == 0) {
                SparseArray original = array;
                array = original.copy();
                original.set(index, Slice.of("z"), maxSparse);
                original.remove(0, SparseArray.MAX_INDEX, minDense);
                assertEquals(new SparseArray(sliceSize).memoryBytes(), original.memoryBytes());
                assertEquals(List.copyOf(model.entrySet()), walk(array, 0, SparseArray.MAX_INDEX));
            }
        }
    }

    @Test
    void overwritingLeavesNoWasteBehind() {
        SparseArray array = new SparseArray(4096);
        for (int i = 0; i < 100_000; i++) {
            array.set(i % 100, Slice.of("x".repeat(i % 307)), 10);
        }
        assertTrue(array.memoryBytes() < 3 * 100 * 307, () -> array.memoryBytes() + " bytes");
    }

    /** Near the start, the edge of a slice, the sign bit or the end. */
    private static long anyIndex(SplittableRandom random, int sliceSize) {
        long[] starts = {0, 0, sliceSize - 150L, Long.MAX_VALUE - 150, SparseArray.MAX_INDEX - 310};
        return starts[random.nextInt(starts.length)] + random.nextInt(300);
    }

    private static String anyElement(SplittableRandom random) {
        return switch (random.nextInt(5)) {
            case 0 -> Long.toString(random.nextLong() >> random.nextInt(64));
            case 1 -> Integer.toString((random.nextBoolean() ? 1 << 30 : -(1 << 30)) + random.nextInt(-2, 2));
            case 2 -> Character.toString(random.nextInt(256)).repeat(random.nextInt(250, 260));
            default -> Character.toString(random.nextInt(256)).repeat(random.nextInt(12));
        };
    }

    private List<Map.Entry<Long, String>> walk(SparseArray array, long start, long end) {
        List<Map.Entry<Long, String>> found = new ArrayList<>();
        array.walk(start, end, view, (index, element) -> found.add(Map.entry(index, element.toString())));
        return found;
    }
}
