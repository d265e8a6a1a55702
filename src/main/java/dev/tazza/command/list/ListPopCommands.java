package dev.tazza.command.list;

import static dev.tazza.engine.Command.command;
import static dev.tazza.engine.Flag.BLOCKING;
import static dev.tazza.engine.Flag.FAST;
import static dev.tazza.engine.Flag.WRITE;
import static dev.tazza.engine.KeyFlag.ACCESS;
import static dev.tazza.engine.KeyFlag.DELETE;
import static dev.tazza.engine.KeyFlag.RW;
import static dev.tazza.value.ValueType.LIST;

import dev.tazza.bytes.Slice;
import dev.tazza.command.support.MultiPop;
import dev.tazza.engine.Blocking;
import dev.tazza.engine.Call;
import dev.tazza.engine.CommandFamily;
import dev.tazza.engine.CommandTable;
import dev.tazza.engine.Declaration;
import dev.tazza.engine.Group;
import dev.tazza.engine.KeySpec;
import dev.tazza.resp.CommandError;
import dev.tazza.value.ListValue;

/** Taking elements from the ends of lists. A form that may wait or choose a key is propagated as a plain pop. */
public final class ListPopCommands implements CommandFamily {
    private static final String MULTI_POP_SYNTAX = "numkeys:integer key [key ...] <LEFT | RIGHT> [COUNT count:integer]";

    private final Blocking blocking;

    public ListPopCommands(Blocking blocking) {
        this.blocking = blocking;
    }

    @Override
    public Group group() {
        return Group.LIST;
    }

    @Override
    public void declare(CommandTable table) {
        table.add(popping("lpop", Side.LEFT).summary("Takes elements from the head of a list."));
        table.add(popping("rpop", Side.RIGHT).summary("Takes elements from the tail of a list."));
        table.add(
                waiting("blpop", Side.LEFT).summary("Takes the head of the first list that exists, or waits for one."));
        table.add(waiting("brpop", Side.RIGHT)
                .summary("Takes the tail of the first list that exists, or waits for one."));
        table.add(command("lmpop", this::popMany)
                .arity(-4)
                .flags(WRITE)
                .keysCountedAt(1, RW, ACCESS, DELETE)
                .since("7.0.0")
                .syntax(MULTI_POP_SYNTAX)
                .summary("Takes elements from one end of the first list that exists."));
        table.add(command("blmpop", this::popManyOrWait)
                .arity(-5)
                .flags(WRITE, BLOCKING)
                .keysCountedAt(2, RW, ACCESS, DELETE)
                .since("7.0.0")
                .syntax("timeout:double " + MULTI_POP_SYNTAX)
                .summary("Takes elements from one end of the first list that exists, or waits for one."));
    }

    private Declaration popping(String name, Side side) {
        return command(name, call -> pop(call, side))
                .arity(-2)
                .flags(WRITE, FAST)
                .key(1, RW, ACCESS, DELETE)
                .since("1.0.0")
                .syntax("key [count:integer]");
    }

    private Declaration waiting(String name, Side side) {
        return command(name, call -> popOrWait(call, side))
                .arity(-3)
                .flags(WRITE, BLOCKING)
                .keys(new KeySpec.AtIndex(1), new KeySpec.Range(-2, 1, 0), RW, ACCESS, DELETE)
                .since("2.0.0")
                .syntax("key [key ...] timeout:double");
    }

    private static void pop(Call call, Side side) {
        if (call.count() > 3) {
            throw CommandError.wrongArity(call.command().name());
        }
        boolean counted = call.count() == 3;
        long count = counted ? call.countArg(2) : 1;
        ListValue list = call.db().write(call.key(), LIST);
        if (list == null && counted) {
            call.reply().nilArray();
        } else if (list == null) {
            call.reply().nil();
        } else if (counted) {
            takeMany(call, list, side, count);
        } else {
            takeOne(call, list, side);
        }
    }

    private void popOrWait(Call call, Side side) {
        int keyCount = call.count() - 2;
        long deadlineMillis = Blocking.deadlineFromSeconds(call, call.count() - 1);
        for (int i = 1; i <= keyCount; i++) {
            ListValue list = call.db().write(call.arg(i), LIST);
            if (list != null) {
                call.reply().array(2);
                call.reply().bulk(call.arg(i));
                takeOne(call, list, side);
                call.propagateAs(side.popCommand).add(call.arg(i)).end();
                return;
            }
        }
        blocking.awaitIfAllowed(call, new Blocking.Wanted(1, keyCount, LIST), deadlineMillis);
    }

    private void popMany(Call call) {
        if (!takeFromFirstList(call, MultiPop.parse(call, 1, "LEFT", "RIGHT"))) {
            call.reply().nilArray();
        }
    }

    private void popManyOrWait(Call call) {
        MultiPop request = MultiPop.parse(call, 2, "LEFT", "RIGHT");
        long deadlineMillis = Blocking.deadlineFromSeconds(call, 1);
        if (!takeFromFirstList(call, request)) {
            blocking.awaitIfAllowed(call, request.wanting(LIST), deadlineMillis);
        }
    }

    private static boolean takeFromFirstList(Call call, MultiPop request) {
        Side side = request.fromStart() ? Side.LEFT : Side.RIGHT;
        for (int i = 0; i < request.keyCount(); i++) {
            Slice key = call.arg(request.firstKey() + i);
            ListValue list = call.db().write(key, LIST);
            if (list != null) {
                call.reply().array(2);
                call.reply().bulk(key);
                long taken = takeMany(call, list, side, request.count());
                call.propagateAs(side.popCommand).add(key).add(taken).end();
                return true;
            }
        }
        return false;
    }

    private static void takeOne(Call call, ListValue list, Side side) {
        call.reply().bulk(list.get(list.indexAt(side.end)));
        list.drop(side.end, 1);
        call.changed(list, side.popped);
    }

    private static long takeMany(Call call, ListValue list, Side side, long wanted) {
        long count = Math.min(wanted, list.size());
        ListReadCommands.replyElements(call.reply(), list, list.indexAt(side.end), count, side.end.opposite());
        if (count > 0) {
            list.drop(side.end, count);
            call.changed(list, side.popped, count);
        }
        return count;
    }
}
