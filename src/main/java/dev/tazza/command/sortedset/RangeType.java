package dev.tazza.command.sortedset;

import dev.tazza.bytes.Doubles;
import dev.tazza.bytes.Slice;
import dev.tazza.command.support.IndexRange;
import dev.tazza.engine.Arguments;
import dev.tazza.resp.CommandError;
import dev.tazza.value.SortedSetValue;
import java.util.function.ToIntFunction;

/** What the two bounds of a range are measured in. */
enum RangeType {
    /** Both ends are included, and a negative one counts from the top. */
    RANK {
        @Override
        Range parse(Slice min, Slice max) {
            long start = Arguments.toLong(min);
            long stop = Arguments.toLong(max);
            return set -> {
                IndexRange range = IndexRange.of(start, stop, set.size());
                return Ranks.between(range.first(), range.first() + range.count());
            };
        }
    },
    /** A number, after {@code (} if it is left out. */
    SCORE {
        @Override
        Range parse(Slice min, Slice max) {
            double low = score(min);
            double high = score(max);
            return set -> Ranks.between(set.countBelow(low, isOpen(min)), set.countBelow(high, !isOpen(max)));
        }
    },
    /** Bytes after {@code [} or {@code (}, or {@code -} and {@code +} for the two ends. */
    NAME {
        @Override
        Range parse(Slice min, Slice max) {
            ToIntFunction<SortedSetValue> from = boundary(min, isOpen(min));
            ToIntFunction<SortedSetValue> to = boundary(max, !isOpen(max));
            return set -> Ranks.between(from.applyAsInt(set), to.applyAsInt(set));
        }
    };

    /** Bounds that have been checked, and are good while the arguments are. */
    @FunctionalInterface
    interface Range {
        Ranks in(SortedSetValue set);
    }

    abstract Range parse(Slice min, Slice max);

    private static boolean isOpen(Slice bound) {
        return !bound.isEmpty() && bound.at(0) == '(';
    }

    private static double score(Slice bound) {
        double score = Doubles.parseLeniently(isOpen(bound) ? bound.sub(1, bound.length()) : bound);
        if (Double.isNaN(score)) {
            throw CommandError.of("min or max is not a float");
        }
        return score;
    }

    private static ToIntFunction<SortedSetValue> boundary(Slice bound, boolean afterEqual) {
        if (bound.is("-")) {
            return set -> 0;
        }
        if (bound.is("+")) {
            return SortedSetValue::size;
        }
        if (bound.isEmpty() || (bound.at(0) != '[' && !isOpen(bound))) {
            throw CommandError.of("min or max not valid string range item");
        }
        return set -> set.countBelow(bound.sub(1, bound.length()), afterEqual);
    }
}
