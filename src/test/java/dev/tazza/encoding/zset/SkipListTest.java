package dev.tazza.encoding.zset;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.tazza.bytes.SipHash;
import dev.tazza.bytes.Slice;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.random.RandomGenerator;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class SkipListTest {
    /** Each puts the fences, the hints or the splits to a different test. */
    private enum Scores {
        UNIFORM,
        RISING,
        FALLING,
        ALL_EQUAL,
        FEW,
        OF_ANY_MAGNITUDE;

        private static final double[] EDGES = {
            Double.NEGATIVE_INFINITY,
            -Double.MAX_VALUE,
            -Double.MIN_VALUE,
            -0.0,
            0.0,
            Double.MIN_VALUE,
            Double.MAX_VALUE,
            Double.POSITIVE_INFINITY
        };

        double draw(RandomGenerator random, int step) {
            return switch (this) {
                case UNIFORM -> random.nextDouble();
                case RISING -> 1.7e12 + step + random.nextInt(4);
                case FALLING -> -step;
                case ALL_EQUAL -> 0;
                case FEW -> EDGES[random.nextInt(EDGES.length)];
                case OF_ANY_MAGNITUDE ->
                    random.nextInt(50) == 0
                            ? FEW.draw(random, step)
                            : Math.scalb(random.nextGaussian(), random.nextInt(-1074, 1023));
            };
        }
    }

    private record Scored(double score, String member) implements Comparable<Scored> {
        @Override
        public int compareTo(Scored other) {
            return score != other.score ? Double.compare(score, other.score) : member.compareTo(other.member);
        }
    }

    private static final int NAMES = 8000;

    private final SplittableRandom random = new SplittableRandom(11);
    private final SkipList list = new SkipList(new SipHash(3, 4), random);
    private final List<Scored> model = new ArrayList<>();
    private final Map<String, Double> scores = new HashMap<>();

    @ParameterizedTest
    @EnumSource
    void agreesWithASortedListAsRunsSplitAndMerge(Scores kind) {
        for (int step = 0; step < 48_000; step++) {
            boolean growing = step / 12_000 % 2 == 0;
            String member = name();
            if (random.nextInt(10) < (growing ? 9 : 1)) {
                put(member, kind.draw(random, step));
            } else if (random.nextInt(growing ? 2000 : 200) > 0) {
                assertEquals(forget(member), list.remove(Slice.of(member)));
            } else {
                removeSomeRanks();
            }
            checkLookups(name(), kind.draw(random, random.nextInt(step + 1)));
            if (kind == Scores.ALL_EQUAL) {
                int found = Collections.binarySearch(model, new Scored(0, member));
                assertEquals(found < 0 ? ~found : found, list.countBelow(Slice.of(member), false));
                assertEquals(found < 0 ? ~found : found + 1, list.countBelow(Slice.of(member), true));
            }
            if (step % 4000 == 0) {
                checkOrder(list);
                checkOrder(list.copy());
            }
        }
        list.removeRange(0, list.size());
        model.clear();
        checkOrder(list);
    }

    @ParameterizedTest
    @EnumSource
    void ordersAMemberInAboutTenBytes(Scores kind) {
        int members = 30_000;
        for (int i = 0; i < members; i++) {
            list.put(Slice.of("member:" + (10_000_000 + i)), kind.draw(random, i));
        }
        long cellBytes = 8 + 1 + 15;
        long orderBytes = list.memoryBytes() - list.index().memoryBytes() - members * cellBytes;
        boolean inOrder = kind == Scores.RISING || kind == Scores.FALLING || kind == Scores.ALL_EQUAL;
        assertTrue(orderBytes < members * (inOrder ? 8L : 15L), () -> (double) orderBytes / members + " bytes");
    }

    private String name() {
        int number = random.nextInt(NAMES);
        return number == 0 ? "" : (number % 2 == 0 ? "m" : "\u00e9").repeat(number % 7) + number / 7;
    }

    private void put(String member, double score) {
        double former = scores.getOrDefault(member, Double.NaN);
        assertEquals(former, list.put(Slice.of(member), score));
        if (former != score) {
            forget(member);
            model.add(~Collections.binarySearch(model, new Scored(score, member)), new Scored(score, member));
            scores.put(member, score);
        }
    }

    private boolean forget(String member) {
        Double score = scores.remove(member);
        if (score != null) {
            model.remove(Collections.binarySearch(model, new Scored(score, member)));
        }
        return score != null;
    }

    private void removeSomeRanks() {
        int count = Math.min(model.size(), random.nextInt(300));
        int slack = model.size() - count;
        int from = random.nextBoolean() ? random.nextInt(slack + 1) : random.nextInt(2) * slack;
        list.removeRange(from, from + count);
        List.copyOf(model.subList(from, from + count)).forEach(scored -> forget(scored.member()));
    }

    private void checkLookups(String member, double bound) {
        Double score = scores.get(member);
        assertEquals(model.size(), list.size());
        assertEquals(
                score == null ? -1 : Collections.binarySearch(model, new Scored(score, member)),
                list.rank(Slice.of(member)));
        int lowest = Collections.binarySearch(model, new Scored(bound, ""));
        assertEquals(lowest < 0 ? ~lowest : lowest, list.countBelow(bound, false));
        assertEquals(~Collections.binarySearch(model, new Scored(bound, "\u0100")), list.countBelow(bound, true));
    }

    private void checkOrder(SkipList checked) {
        int from = random.nextInt(model.size() + 1);
        assertEquals(model, read(checked.range(0, model.size(), false)));
        assertEquals(model.subList(from, model.size()), read(checked.range(from, model.size(), false)));
        List<Scored> backwards = read(checked.range(0, from, true));
        Collections.reverse(backwards);
        assertEquals(model.subList(0, from), backwards);
    }

    private static List<Scored> read(ScoredMembers.Cursor cursor) {
        List<Scored> members = new ArrayList<>();
        while (cursor.next()) {
            members.add(new Scored(cursor.score(), cursor.member().toString()));
        }
        return members;
    }
}
