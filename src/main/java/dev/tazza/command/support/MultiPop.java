package dev.tazza.command.support;

import dev.tazza.engine.Arguments;
import dev.tazza.engine.Blocking;
import dev.tazza.engine.Call;
import dev.tazza.resp.CommandError;
import dev.tazza.value.ValueType;

/**
 * The arguments that LMPOP, ZMPOP and their blocking forms share.
 *
 * @param firstKey the index among the arguments of the first of {@code keyCount} keys
 * @param fromStart whether the first of the two ends was named
 */
public record MultiPop(int firstKey, int keyCount, boolean fromStart, long count) {
    /** Reads {@code numkeys key [key ...] <start | end> [COUNT count]} from {@code index} on. */
    public static MultiPop parse(Call call, int index, String start, String end) {
        long keyCount = call.longArg(index, 1, Long.MAX_VALUE, "numkeys should be greater than 0");
        int firstKey = index + 1;
        if (keyCount >= call.count() - firstKey) {
            throw CommandError.syntax();
        }
        Arguments args = call.argumentsFrom(firstKey + (int) keyCount);
        boolean fromStart = args.take(start);
        if (!fromStart && !args.take(end)) {
            throw CommandError.syntax();
        }
        long count = args.take("COUNT", 1) ? args.nextLong(1, Long.MAX_VALUE, "count should be greater than 0") : 1;
        args.end();
        return new MultiPop(firstKey, (int) keyCount, fromStart, count);
    }

    /** What a blocking form waits for. */
    public Blocking.Wanted wanting(ValueType<?> type) {
        return new Blocking.Wanted(firstKey, keyCount, type);
    }
}
