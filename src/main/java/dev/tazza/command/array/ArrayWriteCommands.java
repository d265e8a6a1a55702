package dev.tazza.command.array;

import static dev.tazza.engine.Command.command;
import static dev.tazza.engine.Flag.DENY_OOM;
import static dev.tazza.engine.Flag.FAST;
import static dev.tazza.engine.Flag.WRITE;
import static dev.tazza.engine.KeyFlag.DELETE;
import static dev.tazza.engine.KeyFlag.RW;
import static dev.tazza.engine.KeyFlag.UPDATE;
import static dev.tazza.value.ValueType.ARRAY;

import dev.tazza.engine.Call;
import dev.tazza.engine.CommandFamily;
import dev.tazza.engine.CommandTable;
import dev.tazza.engine.Group;
import dev.tazza.keyspace.Event;
import dev.tazza.resp.CommandError;
import dev.tazza.value.ArrayValue;

/** Setting and deleting an array's elements by index. */
public final class ArrayWriteCommands implements CommandFamily {
    private static final Event SET = new Event("arset", ARRAY);
    private static final Event SET_MANY = new Event("armset", ARRAY);
    private static final Event DELETED = new Event("ardel", ARRAY);
    private static final Event RANGE_DELETED = new Event("ardelrange", ARRAY);

    @Override
    public Group group() {
        return Group.ARRAY;
    }

    @Override
    public void declare(CommandTable table) {
        table.add(command("arset", this::setRun)
                .arity(-4)
                .flags(WRITE, DENY_OOM, FAST)
                .key(1, RW, UPDATE)
                .since("8.8.0")
                .syntax("key index:integer value [value ...]")
                .summary("Stores values at an index and those that follow it."));
        table.add(command("armset", this::setScattered)
                .arity(-4)
                .flags(WRITE, DENY_OOM, FAST)
                .key(1, RW, UPDATE)
                .since("8.8.0")
                .syntax("key index:integer value [index:integer value ...]")
                .summary("Stores each value at an index of its own."));
        table.add(command("ardel", call -> delete(call, 1, DELETED))
                .arity(-3)
                .flags(WRITE, FAST)
                .key(1, RW, DELETE)
                .since("8.8.0")
                .syntax("key index:integer [index:integer ...]")
                .summary("Leaves holes at the given indexes."));
        table.add(command("ardelrange", call -> delete(call, 2, RANGE_DELETED))
                .arity(-4)
                .flags(WRITE)
                .key(1, RW, DELETE)
                .since("8.8.0")
                .syntax("key start:integer end:integer [start:integer end:integer ...]")
                .summary("Leaves holes throughout the given ranges of indexes."));
    }

    private void setRun(Call call) {
        long start = Indexes.parse(call.arg(2));
        int values = call.count() - 3;
        CommandError.refuseIf(!Indexes.fit(start, values), "array index overflow");
        ArrayValue value = call.db().writeOrCreate(call.key(), ARRAY);
        long before = value.array().count();
        for (int i = 0; i < values; i++) {
            value.set(start + i, call.arg(3 + i));
        }
        call.reply().integer(value.array().count() - before);
        call.changed(value, SET, values);
    }

    private void setScattered(Call call) {
        requireGroupsOf(2, call);
        Indexes.validate(call, 2);
        ArrayValue value = call.db().writeOrCreate(call.key(), ARRAY);
        long before = value.array().count();
        for (int i = 2; i < call.count(); i += 2) {
            value.set(Indexes.parse(call.arg(i)), call.arg(i + 1));
        }
        call.reply().integer(value.array().count() - before);
        call.changed(value, SET_MANY, call.count() / 2 - 1);
    }

    /** A range is two words, in either order, or one word that is both of its ends. */
    private void delete(Call call, int wordsInRange, Event event) {
        requireGroupsOf(wordsInRange, call);
        Indexes.validate(call, 1);
        ArrayValue value = call.db().write(call.key(), ARRAY);
        if (value == null) {
            call.reply().integer(0);
            return;
        }
        long before = value.array().count();
        for (int i = 2; i < call.count(); i += wordsInRange) {
            long start = Indexes.parse(call.arg(i));
            long end = Indexes.parse(call.arg(i + wordsInRange - 1));
            value.remove(Indexes.lower(start, end), Indexes.higher(start, end));
        }
        long deleted = before - value.array().count();
        if (deleted > 0) {
            call.changed(value, event, deleted);
        }
        call.reply().integer(deleted);
    }

    private static void requireGroupsOf(int words, Call call) {
        if ((call.count() - 2) % words != 0) {
            throw CommandError.wrongArity(call.command().name());
        }
    }
}
