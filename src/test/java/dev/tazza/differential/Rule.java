package dev.tazza.differential;

import dev.tazza.testing.Reply;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** When two replies agree. Under every rule, errors have to be equal to the byte. */
@FunctionalInterface
public interface Rule {
    /** The same types and bytes throughout. */
    Rule EXACT = Reply::equals;
    /** The same elements in any order. */
    Rule UNORDERED = inAnyOrder(1);
    /** The same pairs in any order, from a map or a flat array. */
    Rule UNORDERED_PAIRS = inAnyOrder(2);
    /** The same types and numbers of elements, for a random choice. */
    Rule SAME_SHAPE = leaves((expected, actual) -> true);

    boolean agrees(Reply expected, Reply actual);

    /** Integers that are equal or, if both are positive, this close: for times, as the two clocks are not in step. */
    static Rule within(long tolerance) {
        return leaves((expected, actual) -> expected.type() == ':'
                && expected.integer() > 0
                && actual.integer() > 0
                && Math.abs(expected.integer() - actual.integer()) <= tolerance);
    }

    /** For a scan whose COUNT lets it finish: the same cursor, and elements that agree by {@code rule}. */
    static Rule scanned(Rule rule) {
        return (expected, actual) -> !areAggregatesAlike(expected, actual)
                ? expected.equals(actual)
                : expected.item(0).equals(actual.item(0)) && rule.agrees(expected.item(1), actual.item(1));
    }

    /** The same shape, with scalars that are equal or else pass {@code scalars}, which sees no nil and no error. */
    static Rule leaves(Rule scalars) {
        return (expected, actual) -> {
            if (!sameOutline(expected, actual)) {
                return false;
            }
            if (expected.items() == null) {
                return expected.equals(actual) || (!expected.isError() && scalars.agrees(expected, actual));
            }
            return IntStream.range(0, expected.items().size())
                    .allMatch(i -> leaves(scalars).agrees(expected.item(i), actual.item(i)));
        };
    }

    private static Rule inAnyOrder(int groupSize) {
        return (expected, actual) -> !areAggregatesAlike(expected, actual)
                ? expected.equals(actual)
                : groups(expected.items(), groupSize).equals(groups(actual.items(), groupSize));
    }

    private static Map<List<Reply>, Integer> groups(List<Reply> items, int size) {
        Map<List<Reply>, Integer> counts = new HashMap<>();
        for (int i = 0; i < items.size(); i += size) {
            counts.merge(items.subList(i, Math.min(i + size, items.size())), 1, Integer::sum);
        }
        return counts;
    }

    private static boolean areAggregatesAlike(Reply one, Reply other) {
        return one.items() != null && sameOutline(one, other);
    }

    private static boolean sameOutline(Reply one, Reply other) {
        return one.type() == other.type()
                && (one.text() == null) == (other.text() == null)
                && (one.items() == null
                        ? other.items() == null
                        : other.items() != null
                                && one.items().size() == other.items().size());
    }
}
