package dev.tazza.encoding.dict;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.tazza.bytes.SipHash;
import dev.tazza.bytes.Slice;
import dev.tazza.encoding.arena.Arena;
import dev.tazza.encoding.arena.LengthPrefixed;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class DictTest {
    private final Arena arena = new Arena();
    private final Dict dict = new Dict(arena, 0, new SipHash(1, 2));
    private final Map<String, Long> model = new HashMap<>();

    @ParameterizedTest
    @ValueSource(longs = {1, 2, 3})
    void agreesWithAMapThroughGrowthShrinkingAndCompaction(long seed) {
        SplittableRandom random = new SplittableRandom(seed);
        int stepsWhileResizing = 0;
        for (int step = 0; step < 120_000; step++) {
            boolean growing = step / 30_000 % 2 == 0;
            String key = "key:" + random.nextInt(6000);
            if (random.nextInt(100) < (growing ? 90 : 2)) {
                add(key);
            } else {
                remove(key);
            }
            if (random.nextInt(50) == 0) {
                arena.compact(this::moved, 8);
            }
            String probe = "key:" + random.nextInt(6000);
            assertEquals(model.getOrDefault(probe, Arena.NONE), find(probe), probe);
            assertEquals(model.size(), dict.size());
            if (dict.isResizing() && stepsWhileResizing++ % 20 == 0) {
                assertVisitsEachKeyOnce();
            }
        }
        assertTrue(stepsWhileResizing > 100);
        assertTrue(dict.buckets() <= model.size(), "the table has shrunk");
    }

    @Test
    void keepsEveryKeyAcrossSegments() {
        IntStream.range(0, 450_000).forEach(i -> add("k" + i));
        IntStream.range(20_000, 450_000).forEach(i -> remove("k" + i));
        model.forEach((key, address) -> assertEquals(address, find(key)));
        assertVisitsEachKeyOnce();
    }

    @ParameterizedTest
    @ValueSource(longs = {1, 2, 3, 4, 5, 6})
    void aScanSeesEveryKeyThatStaysWhateverTheTableDoes(long seed) {
        SplittableRandom random = new SplittableRandom(seed);
        IntStream.range(0, 200).forEach(i -> add("stays:" + i));
        Set<String> unseen = new HashSet<>(model.keySet());
        int passing = 0;
        long cursor = 0;
        do {
            cursor = dict.scan(cursor, address -> unseen.remove(keyAt(address)));
            assertTrue(cursor >= 0);
            int target = random.nextInt(10) > 0 ? passing : random.nextBoolean() ? 0 : random.nextInt(5000);
            while (passing != target) {
                if (passing < target) {
                    add("passes:" + passing++);
                } else {
                    remove("passes:" + --passing);
                }
            }
        } while (cursor != 0);
        assertEquals(Set.of(), unseen);
    }

    @Test
    void samplesFairlyInTheMiddleOfAResize() {
        while (model.size() < 300 || !dict.isResizing()) {
            add("k" + model.size());
        }
        SplittableRandom random = new SplittableRandom(7);
        Map<Long, Integer> draws = new HashMap<>();
        for (int i = 0; i < model.size() * 1000; i++) {
            draws.merge(dict.random(random), 1, Integer::sum);
        }
        assertEquals(new HashSet<>(model.values()), draws.keySet());
        draws.values().forEach(count -> assertTrue(count > 850 && count < 1150, () -> count + " draws"));
    }

    private void assertVisitsEachKeyOnce() {
        List<Long> walked = new ArrayList<>();
        dict.forEach(walked::add);
        List<Long> scanned = new ArrayList<>();
        for (long cursor = dict.scan(0, scanned::add); cursor != 0; ) {
            cursor = dict.scan(cursor, scanned::add);
        }
        List<Long> expected = model.values().stream().sorted().toList();
        assertEquals(expected, walked.stream().sorted().toList());
        assertEquals(expected, scanned.stream().sorted().toList());
    }

    private void add(String key) {
        model.computeIfAbsent(key, absent -> {
            long address = arena.allocate(LengthPrefixed.sizeOf(key.length()));
            LengthPrefixed.write(arena.page(address), Arena.offset(address), Slice.of(key));
            dict.add(dict.hashAt(address), address);
            return address;
        });
    }

    private void remove(String key) {
        Long address = model.remove(key);
        if (address != null) {
            assertTrue(dict.remove(dict.hashAt(address), address));
            arena.free(address);
        }
    }

    private void moved(long from, long to) {
        dict.replace(dict.hashAt(to), from, to);
        model.put(keyAt(to), to);
    }

    private long find(String key) {
        return dict.find(Slice.of(key), dict.hash(Slice.of(key)));
    }

    private String keyAt(long address) {
        return dict.keyAt(address, new Slice()).toString();
    }
}
