package dev.tazza.command.list;

import static dev.tazza.engine.Command.command;
import static dev.tazza.engine.Flag.FAST;
import static dev.tazza.engine.Flag.READ_ONLY;
import static dev.tazza.engine.KeyFlag.ACCESS;
import static dev.tazza.engine.KeyFlag.RO;
import static dev.tazza.value.ValueType.LIST;

import dev.tazza.bytes.Slice;
import dev.tazza.command.support.IndexRange;
import dev.tazza.encoding.End;
import dev.tazza.engine.Arguments;
import dev.tazza.engine.Call;
import dev.tazza.engine.CommandFamily;
import dev.tazza.engine.CommandTable;
import dev.tazza.engine.Group;
import dev.tazza.resp.CommandError;
import dev.tazza.resp.ReplyWriter;
import dev.tazza.value.ListValue;
import java.util.Arrays;

/** Looking into a list without changing it. */
public final class ListReadCommands implements CommandFamily {
    private static final long NO_COUNT = -1;

    @Override
    public Group group() {
        return Group.LIST;
    }

    @Override
    public void declare(CommandTable table) {
        table.add(command("llen", this::length)
                .arity(2)
                .flags(READ_ONLY, FAST)
                .key(1, RO)
                .since("1.0.0")
                .syntax("key")
                .summary("Counts the elements of a list."));
        table.add(command("lindex", this::element)
                .arity(3)
                .flags(READ_ONLY)
                .key(1, RO, ACCESS)
                .since("1.0.0")
                .syntax("key index:integer")
                .summary("Reads the element at an index."));
        table.add(command("lrange", this::range)
                .arity(4)
                .flags(READ_ONLY)
                .key(1, RO, ACCESS)
                .since("1.0.0")
                .syntax("key start:integer stop:integer")
                .summary("Reads the elements from one index to another."));
        table.add(command("lpos", this::position)
                .arity(-3)
                .flags(READ_ONLY)
                .key(1, RO, ACCESS)
                .since("6.0.6")
                .syntax("key element [RANK rank:integer] [COUNT num-matches:integer] [MAXLEN len:integer]")
                .summary("Finds where an element occurs in a list."));
    }

    /** Replies with an array of {@code count} elements, from {@code index} towards one end. */
    static void replyElements(ReplyWriter reply, ListValue list, long index, long count, End towards) {
        reply.array(count);
        list.walk(index, count, towards, element -> {
            reply.bulk(element);
            return true;
        });
    }

    private void length(Call call) {
        ListValue list = call.db().read(call.key(), LIST);
        call.reply().integer(list == null ? 0 : list.size());
    }

    private void element(Call call) {
        ListValue list = call.db().read(call.key(), LIST);
        if (list == null) {
            call.reply().nil();
            return;
        }
        long index = IndexRange.resolve(call.longArg(2), list.size());
        call.reply().bulkOrNil(index >= 0 && index < list.size() ? list.get(index) : null);
    }

    private void range(Call call) {
        long start = call.longArg(2);
        long stop = call.longArg(3);
        ListValue list = call.db().read(call.key(), LIST);
        if (list == null) {
            call.reply().array(0);
        } else {
            IndexRange range = IndexRange.of(start, stop, list.size());
            replyElements(call.reply(), list, range.first(), range.count(), End.TAIL);
        }
    }

    private void position(Call call) {
        long rank = 1;
        long count = NO_COUNT;
        long maxCompared = 0;
        for (Arguments options = call.argumentsFrom(3); options.hasNext(); ) {
            if (options.take("RANK", 1)) {
                rank = parseRank(options.next());
            } else if (options.take("COUNT", 1)) {
                count = options.nextLong(0, Long.MAX_VALUE, "COUNT can't be negative");
            } else if (options.take("MAXLEN", 1)) {
                maxCompared = options.nextLong(0, Long.MAX_VALUE, "MAXLEN can't be negative");
            } else {
                throw CommandError.syntax();
            }
        }
        ListValue list = call.db().read(call.key(), LIST);
        long wanted = count == NO_COUNT ? 1 : orUnlimited(count);
        long[] found =
                list == null ? new long[0] : Search.find(list, call.arg(2), rank, wanted, orUnlimited(maxCompared));
        if (count != NO_COUNT) {
            call.reply().array(found.length);
        } else if (found.length == 0) {
            call.reply().nil();
        }
        Arrays.stream(found).forEach(call.reply()::integer);
    }

    private static long parseRank(Slice text) {
        long rank = Arguments.toLong(text, -Long.MAX_VALUE, Long.MAX_VALUE);
        if (rank == 0) {
            throw CommandError.of("RANK can't be zero: use 1 to start from the first match, 2 from the second ... "
                    + "or use negative to start from the end of the list");
        }
        return rank;
    }

    private static long orUnlimited(long limit) {
        return limit == 0 ? Long.MAX_VALUE : limit;
    }
}
