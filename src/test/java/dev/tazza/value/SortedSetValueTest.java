package dev.tazza.value;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.tazza.bytes.SipHash;
import dev.tazza.bytes.Slice;
import dev.tazza.config.EncodingSettings;
import dev.tazza.config.Settings;
import dev.tazza.encoding.Elements;
import dev.tazza.encoding.zset.ScoredMembers;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.SplittableRandom;
import java.util.TreeSet;
import java.util.random.RandomGenerator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class SortedSetValueTest {
    private record Scored(double score, String member) implements Comparable<Scored> {
        @Override
        public int compareTo(Scored other) {
            return score != other.score ? Double.compare(score, other.score) : member.compareTo(other.member);
        }
    }

    private final List<Scored> model = new ArrayList<>();
    private final Map<String, Double> scores = new HashMap<>();

    @ParameterizedTest
    @CsvSource({"1, 0, 3000", "2, 128, 100", "3, 128, 2000", "6, 128, 900", "4, 16, 40", "5, 0, 20"})
    void agreesWithASortedListAsItGrowsAndShrinks(long seed, int maxPacked, int names) {
        RandomGenerator random = new SplittableRandom(seed);
        SortedSetValue set = create(maxPacked, random);
        for (int step = 0; step < 30_000; step++) {
            String member = name(random.nextInt(names));
            boolean growing = step / 5000 % 2 == 0;
            if (random.nextInt(20) < (growing ? 17 : 1)) {
                put(set, member, score(random));
            } else if (growing || random.nextInt(4) > 0) {
                assertEquals(forget(member), set.remove(Slice.of(member)));
            } else {
                removeSomeRanks(set, random);
            }
            checkLookups(set, name(random.nextInt(names)), score(random));
            checkSomeRanks(set, random);
            if (step % 2500 == 0) {
                assertEquals(model, read(((SortedSetValue) set.copy()).all()));
                assertEquals(scores, scanned(set));
                set.packIfSmall();
                assertEquals(model.size() <= maxPacked, set.isPacked());
            }
        }
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 128})
    void countsNamesAmongEqualScores(int maxPacked) {
        RandomGenerator random = new SplittableRandom(maxPacked);
        SortedSetValue set = create(maxPacked, random);
        NavigableSet<String> names = new TreeSet<>();
        for (int i = 0; i < 120; i++) {
            String added = name(random.nextInt(300));
            names.add(added);
            set.put(Slice.of(added), 0);
            String bound = name(random.nextInt(300));
            assertEquals(names.headSet(bound, false).size(), set.countBelow(Slice.of(bound), false));
            assertEquals(names.headSet(added, true).size(), set.countBelow(Slice.of(added), true));
        }
    }

    @Test
    void takesLittleMemoryAndCountsItDown() {
        SortedSetValue set = create(128, new SplittableRandom(1));
        for (int i = 0; i < 40_000; i++) {
            set.put(Slice.of("member:" + (10_000_000 + i)), i % 1000);
        }
        long fullBytes = set.slot().structure().memoryBytes();
        assertTrue(fullBytes < 56L * set.size(), () -> fullBytes + " bytes");
        set.removeRange(10, 39_990);
        assertTrue(set.slot().structure().memoryBytes() < fullBytes / 20);
    }

    private void put(SortedSetValue set, String member, double score) {
        assertEquals(scores.getOrDefault(member, Double.NaN), set.put(Slice.of(member), score));
        forget(member);
        Scored scored = new Scored(score, member);
        model.add(-Collections.binarySearch(model, scored) - 1, scored);
        scores.put(member, score);
    }

    private boolean forget(String member) {
        Double score = scores.remove(member);
        if (score != null) {
            model.remove(Collections.binarySearch(model, new Scored(score, member)));
        }
        return score != null;
    }

    private void removeSomeRanks(SortedSetValue set, RandomGenerator random) {
        int from = random.nextInt(model.size() + 1);
        int to = Math.min(model.size(), from + random.nextInt(4));
        set.removeRange(from, to);
        List.copyOf(model.subList(from, to)).forEach(scored -> forget(scored.member()));
    }

    private void checkLookups(SortedSetValue set, String member, double bound) {
        Double score = scores.get(member);
        assertEquals(model.size(), set.size());
        assertEquals(score == null ? Double.NaN : score, set.score(Slice.of(member)));
        assertEquals(
                score == null ? -1 : Collections.binarySearch(model, new Scored(score, member)),
                set.rank(Slice.of(member)));
        assertEquals(-Collections.binarySearch(model, new Scored(bound, "")) - 1, set.countBelow(bound, false));
        assertEquals(-Collections.binarySearch(model, new Scored(bound, "\u0100")) - 1, set.countBelow(bound, true));
    }

    private void checkSomeRanks(SortedSetValue set, RandomGenerator random) {
        int from = random.nextInt(model.size() + 1);
        int to = Math.min(model.size(), from + random.nextInt(8));
        List<Scored> expected = new ArrayList<>(model.subList(from, to));
        assertEquals(expected, read(set.range(from, to, false)));
        Collections.reverse(expected);
        assertEquals(expected, read(set.range(from, to, true)));
    }

    private static List<Scored> read(ScoredMembers.Cursor cursor) {
        List<Scored> members = new ArrayList<>();
        while (cursor.next()) {
            members.add(new Scored(cursor.score(), cursor.member().toString()));
        }
        return members;
    }

    private static Map<String, Double> scanned(SortedSetValue set) {
        Map<String, Double> found = new HashMap<>();
        long cursor = 0;
        do {
            cursor = set.scan(cursor, (member, score) -> assertNull(found.put(member.toString(), score)));
        } while (cursor != 0);
        return found;
    }

    /** Integers, bytes above 127, and lengths that fall in several size classes. */
    private static String name(int number) {
        return number % 3 == 0
                ? Integer.toString(number - 30)
                : (number % 3 == 1 ? "m" : "\u00e9").repeat(1 + number % 40) + number;
    }

    private static double score(RandomGenerator random) {
        return switch (random.nextInt(12)) {
            case 0 -> random.nextBoolean() ? Double.POSITIVE_INFINITY : Double.NEGATIVE_INFINITY;
            case 1 -> random.nextGaussian();
            case 2 -> (double) Elements.integer(random);
            default -> random.nextInt(-10, 10);
        };
    }

    private static SortedSetValue create(int maxPacked, RandomGenerator random) {
        EncodingSettings limits = new Settings().encoding;
        limits.zsetMaxListpackEntries.parse(Integer.toString(maxPacked));
        return ValueType.SORTED_SET.create(new ValueContext(limits, new SipHash(1, 2), random));
    }
}
