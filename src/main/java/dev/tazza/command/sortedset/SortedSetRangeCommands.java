package dev.tazza.command.sortedset;

import static dev.tazza.engine.Command.command;
import static dev.tazza.engine.Flag.DENY_OOM;
import static dev.tazza.engine.Flag.FAST;
import static dev.tazza.engine.Flag.READ_ONLY;
import static dev.tazza.engine.Flag.WRITE;
import static dev.tazza.engine.KeyFlag.ACCESS;
import static dev.tazza.engine.KeyFlag.DELETE;
import static dev.tazza.engine.KeyFlag.OW;
import static dev.tazza.engine.KeyFlag.RO;
import static dev.tazza.engine.KeyFlag.RW;
import static dev.tazza.engine.KeyFlag.UPDATE;
import static dev.tazza.value.ValueType.SORTED_SET;

import dev.tazza.command.support.Destination;
import dev.tazza.encoding.zset.ScoredMembers;
import dev.tazza.engine.Call;
import dev.tazza.engine.CommandFamily;
import dev.tazza.engine.CommandTable;
import dev.tazza.engine.Declaration;
import dev.tazza.engine.Group;
import dev.tazza.keyspace.Event;
import dev.tazza.value.SortedSetValue;
import dev.tazza.value.ValueContext;
import org.jspecify.annotations.Nullable;

/** Reading, counting, copying and removing ranges of a sorted set. */
public final class SortedSetRangeCommands implements CommandFamily {
    private static final Event ZRANGESTORE = new Event("zrangestore", SORTED_SET);
    private static final String LIMIT = " [LIMIT offset:integer count:integer]";

    private final ValueContext context;

    public SortedSetRangeCommands(ValueContext context) {
        this.context = context;
    }

    @Override
    public Group group() {
        return Group.SORTED_SET;
    }

    @Override
    public void declare(CommandTable table) {
        table.add(reader("zrange", null, false)
                .since("1.2.0")
                .syntax("key start stop [BYSCORE | BYLEX] [REV]" + LIMIT + " [WITHSCORES]")
                .summary("Lists the members between two ranks, scores or names."));
        table.add(reader("zrevrange", RangeType.RANK, true)
                .since("1.2.0")
                .deprecated("6.2.0", "`ZRANGE` with `REV`")
                .syntax("key start:integer stop:integer [WITHSCORES]")
                .summary("Lists the members between two ranks that count from the top."));
        table.add(reader("zrangebyscore", RangeType.SCORE, false)
                .since("1.0.5")
                .deprecated("6.2.0", "`ZRANGE` with `BYSCORE`")
                .syntax("key min:double max:double [WITHSCORES]" + LIMIT)
                .summary("Lists the members between two scores, lowest first."));
        table.add(reader("zrevrangebyscore", RangeType.SCORE, true)
                .since("2.2.0")
                .deprecated("6.2.0", "`ZRANGE` with `BYSCORE REV`")
                .syntax("key max:double min:double [WITHSCORES]" + LIMIT)
                .summary("Lists the members between two scores, highest first."));
        table.add(reader("zrangebylex", RangeType.NAME, false)
                .since("2.8.9")
                .deprecated("6.2.0", "`ZRANGE` with `BYLEX`")
                .syntax("key min max" + LIMIT)
                .summary("Lists equally scored members between two names, lowest first."));
        table.add(reader("zrevrangebylex", RangeType.NAME, true)
                .since("2.8.9")
                .deprecated("6.2.0", "`ZRANGE` with `BYLEX REV`")
                .syntax("key max min" + LIMIT)
                .summary("Lists equally scored members between two names, highest first."));
        table.add(command("zrangestore", this::store)
                .arity(-5)
                .flags(WRITE, DENY_OOM)
                .key(1, OW, UPDATE)
                .key(2, RO, ACCESS)
                .since("6.2.0")
                .syntax("dst:key src:key min max [BYSCORE | BYLEX] [REV]" + LIMIT)
                .summary("Replaces a key with a range of a sorted set."));
        table.add(counter("zcount", RangeType.SCORE)
                .since("2.0.0")
                .syntax("key min:double max:double")
                .summary("Counts the members between two scores."));
        table.add(counter("zlexcount", RangeType.NAME)
                .since("2.8.9")
                .syntax("key min max")
                .summary("Counts equally scored members between two names."));
        table.add(remover("zremrangebyrank", RangeType.RANK)
                .since("2.0.0")
                .syntax("key start:integer stop:integer")
                .summary("Takes out the members between two ranks."));
        table.add(remover("zremrangebyscore", RangeType.SCORE)
                .since("1.2.0")
                .syntax("key min:double max:double")
                .summary("Takes out the members between two scores."));
        table.add(remover("zremrangebylex", RangeType.NAME)
                .since("2.8.9")
                .syntax("key min max")
                .summary("Takes out equally scored members between two names."));
    }

    private static Declaration reader(String name, @Nullable RangeType scale, boolean reversed) {
        return command(name, call -> read(call, RangeQuery.parse(call, 2, scale, reversed, false)))
                .arity(-4)
                .flags(READ_ONLY)
                .key(1, RO, ACCESS);
    }

    private static Declaration counter(String name, RangeType scale) {
        return command(name, call -> count(call, scale))
                .arity(4)
                .flags(READ_ONLY, FAST)
                .key(1, RO, ACCESS);
    }

    private static Declaration remover(String name, RangeType scale) {
        Event event = new Event(name, SORTED_SET);
        return command(name, call -> remove(call, scale, event))
                .arity(4)
                .flags(WRITE)
                .key(1, RW, DELETE);
    }

    private static void read(Call call, RangeQuery query) {
        SortedSetValue set = call.db().read(call.key(), SORTED_SET);
        if (set == null) {
            call.reply().array(0);
        } else {
            query.ranksIn(set).write(call.reply(), set, query.reversed(), query.withScores());
        }
    }

    private void store(Call call) {
        RangeQuery query = RangeQuery.parse(call, 3, null, false, true);
        SortedSetValue source = call.db().read(call.arg(2), SORTED_SET);
        SortedSetValue result = SORTED_SET.create(context);
        if (source != null) {
            Ranks ranks = query.ranksIn(source);
            result.expect(ranks.size());
            for (ScoredMembers.Cursor each = ranks.in(source, false); each.next(); ) {
                result.put(each.member(), each.score());
            }
        }
        Destination.store(call, call.key(), result, result.size(), ZRANGESTORE);
    }

    private static void count(Call call, RangeType scale) {
        RangeType.Range range = scale.parse(call.arg(2), call.arg(3));
        SortedSetValue set = call.db().read(call.key(), SORTED_SET);
        call.reply().integer(set == null ? 0 : range.in(set).size());
    }

    private static void remove(Call call, RangeType scale, Event event) {
        RangeType.Range range = scale.parse(call.arg(2), call.arg(3));
        SortedSetValue set = call.db().write(call.key(), SORTED_SET);
        Ranks ranks = set == null ? Ranks.NONE : range.in(set);
        if (set != null && ranks.size() > 0) {
            set.removeRange(ranks.from(), ranks.to());
            call.changed(set, event, ranks.size());
        }
        call.reply().integer(ranks.size());
    }
}
