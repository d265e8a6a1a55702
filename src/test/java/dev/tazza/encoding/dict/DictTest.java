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
    private final SipHash hasher = new SipHash(1, 2);
    private final Dict dict = new Dict(arena, 0, hasher);
    private final Map<String, Long> model = new HashMap<>();
    private final Set<String> marked = new HashSet<>();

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
            if (random.nextInt(4) == 0) {
                mark("key:" + random.nextInt(6000), random.nextInt(seed == 1 ? 2 : 100) == 0);
            }
            if (random.nextInt(50) == 0) {
                arena.compact(this::moved, 8);
            }
            String probe = "key:" + random.nextInt(6000);
            assertEquals(model.getOrDefault(probe, Arena.NONE), find(probe), probe);
            assertEquals(model.size(), dict.size());
            assertEquals(marked.size(), dict.markedSize());
            if (dict.isResizing() && stepsWhileResizing++ % 20 == 0) {
                assertVisitsEachKeyOnce();
            }
        }
        assertTrue(stepsWhileResizing > 100);
        assertTrue(dict.memoryBytes() <= 512 + 40L * model.size(), "the table has shrunk");
    }

    @Test
    void keepsEveryKeyAcrossSegments() {
        IntStream.range(0, 450_000).forEach(i -> add("k" + i));
        IntStream.range(20_000, 450_000).forEach(i -> remove("k" + i));
        model.forEach((key, address) -> assertEquals(address, find(key)));
        assertVisitsEachKeyOnce();
    }

    @Test
    void costsAboutTenBytesAKeyAtEverySize() {
        for (int keys = 1; keys <= 300_000; keys++) {
            add("k" + keys);
            if (keys >= 2000 && !dict.isResizing()) {
                assertTrue(dict.memoryBytes() < 11L * keys, dict.memoryBytes() + " bytes for " + keys);
            }
        }
    }

    @Test
    void aGuessNeverOutlivesItsCell() {
        IntStream.range(0, 70_000).forEach(i -> add("k" + i));
        for (int i = 0; i < 1000; i++) {
            String key = "k" + i;
            int hash = dict.hash(Slice.of(key));
            prefetch(hash);
            long copy = newCell(key);
            moved(model.get(key), copy);
            assertEquals(copy, find(key));
            prefetch(hash);
            dict.remove(hash, copy);
            assertEquals(Arena.NONE, find(key));
        }
    }

    private void prefetch(int... hashes) {
        long[] places = new long[hashes.length];
        dict.prefetchSlots(hashes, places, 0, hashes.length);
        dict.guess(hashes, places, 0, hashes.length);
        dict.prefetchCells(places, 0, hashes.length);
    }

    /** Without the defences, the keys of a walk's start or end would form one run that every addition had to pass. */
    @Test
    void keysThatComeAndGoInTheOrderOfAWalkDoNotCrowd() {
        IntStream.range(0, 100_000).forEach(i -> add("k" + i));
        List<String> inOrder = new ArrayList<>();
        dict.forEach(address -> inOrder.add(keyAt(address)));

        inOrder.subList(0, 90_000).forEach(this::remove);
        assertNoStepVisitsMoreThan(30);
        inOrder.forEach(this::remove);
        while (dict.resize(64)) {}
        assertTrue(dict.memoryBytes() < 1000);

        inOrder.subList(0, 30_000).forEach(this::add);
        assertNoStepVisitsMoreThan(30);
        assertVisitsEachKeyOnce();
    }

    @Test
    void anotherDictsOrderCostsNoMemory() {
        IntStream.range(0, 100_000).forEach(i -> add("k" + i));
        Dict other = new Dict(arena, 0, hasher);
        for (long cursor = 0; other.size() < 10_000; ) {
            cursor = dict.scan(cursor, address -> other.add(dict.hashAt(address), address));
        }
        while (other.resize(64)) {}
        assertTrue(other.memoryBytes() < 11 * other.size(), () -> other.memoryBytes() + " bytes");
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 10, 100})
    void findsAndDrawsRareMarksWithoutPassingTheOtherKeys(int marks) {
        IntStream.range(0, 50_000).forEach(i -> add("k" + i));
        IntStream.range(0, marks).forEach(i -> mark("k" + i, true));
        int steps = 1;
        for (long cursor = 0; (cursor = dict.scanMarked(cursor, address -> {})) != 0; ) {
            steps++;
        }
        assertTrue(steps <= marks + 2, steps + " steps");

        SplittableRandom random = new SplittableRandom(3);
        Map<String, Integer> draws = new HashMap<>();
        for (int i = 0; i < marks * 300; i++) {
            draws.merge(keyAt(dict.randomMarked(random)), 1, Integer::sum);
        }
        assertEquals(marked, draws.keySet());
        draws.values().forEach(count -> assertTrue(count > 120 && count < 550, () -> count + " draws"));
    }

    @ParameterizedTest
    @ValueSource(longs = {1, 2, 3, 4, 5, 6})
    void aScanSeesEveryKeyThatStaysOnceWhateverTheTableDoes(long seed) {
        SplittableRandom random = new SplittableRandom(seed);
        IntStream.range(0, 200).forEach(i -> add("stays:" + i));
        Set<String> unseen = new HashSet<>(model.keySet());
        int passing = 0;
        long cursor = 0;
        do {
            cursor = dict.scan(
                    cursor, address -> assertEquals(keyAt(address).startsWith("stays"), unseen.remove(keyAt(address))));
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

        List<String> found = new ArrayList<>();
        long cursor = 0;
        do {
            cursor = dict.scanMarked(cursor, address -> found.add(keyAt(address)));
        } while (cursor != 0);
        assertEquals(marked.stream().sorted().toList(), found.stream().sorted().toList());
    }

    /** A step covers a few homes, so it visits many keys only where they crowd. */
    private void assertNoStepVisitsMoreThan(int keys) {
        while (dict.resize(64)) {}
        long cursor = 0;
        do {
            List<Long> visited = new ArrayList<>();
            cursor = dict.scan(cursor, visited::add);
            assertTrue(visited.size() <= keys, () -> visited.size() + " keys in one step");
        } while (cursor != 0);
    }

    private void add(String key) {
        model.computeIfAbsent(key, absent -> {
            long address = newCell(key);
            dict.add(dict.hashAt(address), address);
            return address;
        });
    }

    private long newCell(String key) {
        long address = arena.allocate(LengthPrefixed.sizeOf(key.length()));
        LengthPrefixed.write(arena.page(address), arena.start(address), Slice.of(key));
        return address;
    }

    private void mark(String key, boolean mark) {
        Long address = model.get(key);
        if (address != null) {
            dict.setMark(dict.hashAt(address), address, mark);
            assertEquals(mark, dict.containsMarked(dict.hashAt(address), address));
            if (mark) {
                marked.add(key);
            } else {
                marked.remove(key);
            }
        }
    }

    private void remove(String key) {
        Long address = model.remove(key);
        marked.remove(key);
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
