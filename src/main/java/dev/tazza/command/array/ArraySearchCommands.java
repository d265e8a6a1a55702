package dev.tazza.command.array;

import static dev.tazza.command.array.ArrayReadCommands.reading;
import static dev.tazza.value.ValueType.ARRAY;

import dev.tazza.bytes.Slice;
import dev.tazza.engine.Arguments;
import dev.tazza.engine.Call;
import dev.tazza.engine.CommandFamily;
import dev.tazza.engine.CommandTable;
import dev.tazza.engine.Group;
import dev.tazza.resp.CommandError;
import dev.tazza.resp.ReplyWriter;
import dev.tazza.value.ArrayValue;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Going through the elements in a range of an array. Holes are passed over at no cost. */
public final class ArraySearchCommands implements CommandFamily {
    private enum Operation {
        SUM,
        MIN,
        MAX,
        AND,
        OR,
        XOR,
        MATCH,
        USED
    }

    private static final List<Operation> OPERATIONS = List.of(Operation.values());

    @Override
    public Group group() {
        return Group.ARRAY;
    }

    @Override
    public void declare(CommandTable table) {
        table.add(reading("arscan", this::scan)
                .arity(-4)
                .syntax("key start:integer end:integer [LIMIT limit:integer]")
                .summary("Lists the elements in a range with their indexes."));
        table.add(reading("argrep", this::grep)
                .arity(-6)
                .syntax("key start end <EXACT string | MATCH string | GLOB pattern | RE pattern>"
                        + " [<EXACT string | MATCH string | GLOB pattern | RE pattern> ...]"
                        + " [AND | OR] [LIMIT limit:integer] [WITHVALUES] [NOCASE]")
                .summary("Finds the elements in a range whose text passes some tests."));
        table.add(reading("arop", this::aggregate)
                .arity(-5)
                .syntax("key start:integer end:integer <SUM | MIN | MAX | AND | OR | XOR | MATCH value | USED>")
                .summary("Reduces the elements in a range to one number."));
    }

    private void scan(Call call) {
        long start = Indexes.parse(call.arg(2));
        long end = Indexes.parse(call.arg(3));
        if (call.count() != 4 && call.count() != 6) {
            throw CommandError.wrongArity(call.command().name());
        }
        Arguments options = call.argumentsFrom(4);
        long limit = options.take("LIMIT") ? GrepQuery.parseLimit(options.next()) : Long.MAX_VALUE;
        options.end();
        ArrayValue value = call.db().read(call.key(), ARRAY);
        replyMatches(call.reply(), value, start, end, new GrepQuery(element -> true, limit, true));
    }

    private void grep(Call call) {
        long start = parseBound(call.arg(2));
        long end = parseBound(call.arg(3));
        GrepQuery query = GrepQuery.parse(call.argumentsFrom(4));
        ArrayValue value = call.db().read(call.key(), ARRAY);
        long last = value == null ? 0 : value.array().length() - 1;
        replyMatches(
                call.reply(),
                value,
                call.arg(2).is("+") ? last : start,
                call.arg(3).is("+") ? last : end,
                query);
    }

    private void aggregate(Call call) {
        long start = Indexes.parse(call.arg(2));
        long end = Indexes.parse(call.arg(3));
        Operation operation = Arguments.toChoice(call.arg(4), OPERATIONS, "unknown operation");
        if (operation == Operation.MATCH) {
            CommandError.refuseIf(call.count() != 6, "MATCH requires a value argument");
        } else if (call.count() != 5) {
            throw CommandError.wrongArity(call.command().name());
        }
        ArrayValue value = call.db().read(call.key(), ARRAY);
        Reduction reduction = switch (operation) {
            case SUM -> new Reduction.Fold(ElementNumber::plus);
            case MIN -> new Reduction.Fold((least, next) -> next.isBelow(least) ? next : least);
            case MAX -> new Reduction.Fold((most, next) -> most.isBelow(next) ? next : most);
            case AND -> new Reduction.Bits((bits, more) -> bits & more);
            case OR -> new Reduction.Bits((bits, more) -> bits | more);
            case XOR -> new Reduction.Bits((bits, more) -> bits ^ more);
            case MATCH -> new Reduction.Count(call.arg(5)::equals);
            case USED -> new Reduction.Count(element -> true);
        };
        if (value != null) {
            value.walk(start, end, (index, element) -> {
                reduction.add(element);
                return true;
            });
        }
        reduction.reply(call.reply());
    }

    /** The end of the array is not known yet, so its sign is read as the start is. */
    private static long parseBound(Slice text) {
        return text.is("-") || text.is("+") ? 0 : Indexes.parse(text);
    }

    private static void replyMatches(
            ReplyWriter reply, @Nullable ArrayValue value, long start, long end, GrepQuery query) {
        long mark = reply.begin();
        long[] found = {0};
        if (value != null) {
            value.walk(start, end, (index, element) -> {
                if (!query.test().test(element)) {
                    return true;
                }
                if (query.withValues()) {
                    reply.array(2);
                    Indexes.reply(reply, index);
                    reply.bulk(element);
                } else {
                    Indexes.reply(reply, index);
                }
                return ++found[0] < query.limit();
            });
        }
        reply.endArray(mark, found[0]);
    }
}
