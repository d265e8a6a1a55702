package dev.tazza.command.list;

import static dev.tazza.engine.Command.command;
import static dev.tazza.engine.Flag.DENY_OOM;
import static dev.tazza.engine.Flag.FAST;
import static dev.tazza.engine.Flag.WRITE;
import static dev.tazza.engine.KeyFlag.DELETE;
import static dev.tazza.engine.KeyFlag.INSERT;
import static dev.tazza.engine.KeyFlag.RW;
import static dev.tazza.engine.KeyFlag.UPDATE;
import static dev.tazza.value.ValueType.LIST;

import dev.tazza.command.support.IndexRange;
import dev.tazza.encoding.End;
import dev.tazza.engine.Arguments;
import dev.tazza.engine.Call;
import dev.tazza.engine.Command;
import dev.tazza.engine.CommandFamily;
import dev.tazza.engine.CommandTable;
import dev.tazza.engine.Declaration;
import dev.tazza.engine.Group;
import dev.tazza.keyspace.Event;
import dev.tazza.resp.CommandError;
import dev.tazza.value.ListValue;

/** Adding to a list, and changing its inside. */
public final class ListEditCommands implements CommandFamily {
    private static final Event LINSERT = new Event("linsert", LIST);
    private static final Event LSET = new Event("lset", LIST);
    private static final Event LREM = new Event("lrem", LIST);
    private static final Event LTRIM = new Event("ltrim", LIST);

    @Override
    public Group group() {
        return Group.LIST;
    }

    @Override
    public void declare(CommandTable table) {
        table.add(pushing("lpush", call -> push(call, Side.LEFT))
                .since("1.0.0")
                .summary("Adds elements at the head of a list, which it creates if need be."));
        table.add(pushing("rpush", call -> push(call, Side.RIGHT))
                .since("1.0.0")
                .summary("Adds elements at the tail of a list, which it creates if need be."));
        table.add(pushing("lpushx", call -> pushIfPresent(call, Side.LEFT))
                .since("2.2.0")
                .summary("Adds elements at the head of a list that already exists."));
        table.add(pushing("rpushx", call -> pushIfPresent(call, Side.RIGHT))
                .since("2.2.0")
                .summary("Adds elements at the tail of a list that already exists."));
        table.add(command("linsert", this::insert)
                .arity(5)
                .flags(WRITE, DENY_OOM)
                .key(1, RW, INSERT)
                .since("2.2.0")
                .syntax("key <BEFORE | AFTER> pivot element")
                .summary("Puts an element next to the first copy of another."));
        table.add(command("lset", this::replace)
                .arity(4)
                .flags(WRITE, DENY_OOM)
                .key(1, RW, UPDATE)
                .since("1.0.0")
                .syntax("key index:integer element")
                .summary("Replaces the element at an index."));
        table.add(command("lrem", this::remove)
                .arity(4)
                .flags(WRITE)
                .key(1, RW, DELETE)
                .since("1.0.0")
                .syntax("key count:integer element")
                .summary("Deletes some or all copies of an element."));
        table.add(command("ltrim", this::trim)
                .arity(4)
                .flags(WRITE)
                .key(1, RW, DELETE)
                .since("1.0.0")
                .syntax("key start:integer stop:integer")
                .summary("Keeps only the elements from one index to another."));
    }

    private static Declaration pushing(String name, Command.Handler handler) {
        return command(name, handler)
                .arity(-3)
                .flags(WRITE, DENY_OOM, FAST)
                .key(1, RW, INSERT)
                .syntax("key element [element ...]");
    }

    private static void push(Call call, Side side) {
        pushArguments(call, call.db().writeOrCreate(call.key(), LIST), side);
    }

    private static void pushIfPresent(Call call, Side side) {
        ListValue list = call.db().write(call.key(), LIST);
        if (list == null) {
            call.reply().integer(0);
        } else {
            pushArguments(call, list, side);
        }
    }

    private static void pushArguments(Call call, ListValue list, Side side) {
        int count = call.count() - 2;
        list.expect(
                count, call.argumentBytes() - call.arg(0).length() - call.key().length());
        for (int i = 2; i < call.count(); i++) {
            list.pushExpected(side.end, call.arg(i));
        }
        call.reply().integer(list.size());
        call.changed(list, side.pushed, count);
    }

    private void insert(Call call) {
        boolean after = call.arg(2).is("AFTER");
        if (!after && !call.arg(2).is("BEFORE")) {
            throw CommandError.syntax();
        }
        ListValue list = call.db().write(call.key(), LIST);
        if (list == null) {
            call.reply().integer(0);
            return;
        }
        long[] pivot = Search.find(list, call.arg(3), 1, 1, list.size());
        if (pivot.length == 0) {
            call.reply().integer(-1);
            return;
        }
        list.insert(after ? pivot[0] + 1 : pivot[0], call.arg(4));
        call.reply().integer(list.size());
        call.changed(list, LINSERT);
    }

    private void replace(Call call) {
        ListValue list = call.db().write(call.key(), LIST);
        if (list == null) {
            throw CommandError.noSuchKey();
        }
        long index = IndexRange.resolve(call.longArg(2), list.size());
        if (index < 0 || index >= list.size()) {
            throw CommandError.of("index out of range");
        }
        list.set(index, call.arg(3));
        call.changed(list, LSET);
        call.reply().ok();
    }

    private void remove(Call call) {
        long count = Arguments.toLong(call.arg(2), -Long.MAX_VALUE, Long.MAX_VALUE);
        long limit = count == 0 ? Long.MAX_VALUE : Math.abs(count);
        ListValue list = call.db().write(call.key(), LIST);
        long removed = list == null ? 0 : list.deleteCopies(call.arg(3), limit, count < 0 ? End.TAIL : End.HEAD);
        if (list != null && removed > 0) {
            call.changed(list, LREM, removed);
        }
        call.reply().integer(removed);
    }

    private void trim(Call call) {
        long start = call.longArg(2);
        long stop = call.longArg(3);
        ListValue list = call.db().write(call.key(), LIST);
        if (list != null) {
            long size = list.size();
            IndexRange kept = IndexRange.of(start, stop, size);
            list.drop(End.TAIL, size - kept.first() - kept.count());
            list.drop(End.HEAD, kept.first());
            call.changed(list, LTRIM, size - kept.count());
        }
        call.reply().ok();
    }
}
