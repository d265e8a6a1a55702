package dev.tazza.command.sortedset;

import dev.tazza.engine.Arguments;
import dev.tazza.engine.Call;
import dev.tazza.resp.CommandError;
import dev.tazza.value.SortedSetValue;
import org.jspecify.annotations.Nullable;

/** The arguments of ZRANGE or a relative, checked. */
record RangeQuery(
        RangeType scale, RangeType.Range range, boolean reversed, boolean withScores, long offset, long count) {
    private static final long UNLIMITED = -1;

    /**
     * Reads the two bounds at {@code index} and the options after them. An older command gives the {@code fixedScale}
     * and direction that its name implies; without one, they are options.
     */
    static RangeQuery parse(
            Call call, int index, @Nullable RangeType fixedScale, boolean fixedReversed, boolean stores) {
        RangeType scale = fixedScale;
        boolean reversed = fixedReversed;
        boolean withScores = false;
        long offset = 0;
        long count = UNLIMITED;
        for (Arguments args = call.argumentsFrom(index + 2); args.hasNext(); ) {
            if (!stores && args.take("WITHSCORES")) {
                withScores = true;
            } else if (args.take("LIMIT", 2)) {
                offset = args.nextLong();
                count = args.nextLong();
            } else if (fixedScale == null && !reversed && args.take("REV")) {
                reversed = true;
            } else if (scale == null && args.take("BYLEX")) {
                scale = RangeType.NAME;
            } else if (scale == null && args.take("BYSCORE")) {
                scale = RangeType.SCORE;
            } else {
                throw CommandError.syntax();
            }
        }
        scale = scale == null ? RangeType.RANK : scale;
        if (scale == RangeType.RANK && count != UNLIMITED) {
            throw CommandError.of("syntax error, LIMIT is only supported in combination with either BYSCORE or BYLEX");
        }
        if (scale == RangeType.NAME && withScores) {
            throw CommandError.of("syntax error, WITHSCORES not supported in combination with BYLEX");
        }
        boolean maxFirst = reversed && scale != RangeType.RANK;
        RangeType.Range range =
                scale.parse(call.arg(maxFirst ? index + 1 : index), call.arg(maxFirst ? index : index + 1));
        return new RangeQuery(scale, range, reversed, withScores, offset, count);
    }

    Ranks ranksIn(SortedSetValue set) {
        Ranks ranks = range.in(set);
        if (scale != RangeType.RANK) {
            return ranks.limited(offset, count, reversed);
        }
        return reversed ? ranks.mirrored(set.size()) : ranks;
    }
}
