package dev.tazza.command.array;

import static dev.tazza.command.array.ArrayReadCommands.reading;
import static dev.tazza.engine.Command.command;
import static dev.tazza.engine.Flag.DENY_OOM;
import static dev.tazza.engine.Flag.FAST;
import static dev.tazza.engine.Flag.WRITE;
import static dev.tazza.engine.KeyFlag.RW;
import static dev.tazza.engine.KeyFlag.UPDATE;
import static dev.tazza.value.ValueType.ARRAY;

import dev.tazza.engine.Arguments;
import dev.tazza.engine.Call;
import dev.tazza.engine.CommandFamily;
import dev.tazza.engine.CommandTable;
import dev.tazza.engine.Group;
import dev.tazza.keyspace.Event;
import dev.tazza.resp.CommandError;
import dev.tazza.value.ArrayValue;

/** An array as a log or a ring, written at its cursor. A ring has no size of its own: each ARRING states one. */
public final class ArrayCursorCommands implements CommandFamily {
    private static final Event INSERTED = new Event("arinsert", ARRAY);
    private static final Event RING_WRITTEN = new Event("arring", ARRAY);
    private static final Event SOUGHT = new Event("arseek", ARRAY);

    @Override
    public Group group() {
        return Group.ARRAY;
    }

    @Override
    public void declare(CommandTable table) {
        table.add(command("arinsert", this::insert)
                .arity(-3)
                .flags(WRITE, DENY_OOM, FAST)
                .key(1, RW, UPDATE)
                .since("8.8.0")
                .syntax("key value [value ...]")
                .summary("Stores values at an array's cursor, and moves it past them."));
        table.add(command("arring", this::insertInRing)
                .arity(-4)
                .flags(WRITE, DENY_OOM)
                .key(1, RW, UPDATE)
                .since("8.8.0")
                .syntax("key size:integer value [value ...]")
                .summary("Stores values at the cursor, which wraps around at the given size."));
        table.add(command("arseek", this::seek)
                .arity(3)
                .flags(WRITE, FAST)
                .key(1, RW, UPDATE)
                .since("8.8.0")
                .syntax("key index:integer")
                .summary("Moves an array's cursor."));
        table.add(reading("arnext", this::next)
                .arity(2)
                .flags(FAST)
                .syntax("key")
                .summary("Gives the index at which an array's cursor stands."));
        table.add(reading("arlastitems", this::lastItems)
                .arity(-3)
                .syntax("key count:integer [REV]")
                .summary("Reads the indexes before the cursor, wrapping around at 0."));
    }

    private void insert(Call call) {
        ArrayValue value = call.db().writeOrCreate(call.key(), ARRAY);
        long start = value.array().cursor();
        int values = call.count() - 2;
        CommandError.refuseIf(!Indexes.fit(start, values), "insert index overflow");
        for (int i = 0; i < values; i++) {
            value.set(start + i, call.arg(2 + i));
        }
        value.array().cursor(start + values);
        call.changed(value, INSERTED, values);
        Indexes.reply(call.reply(), start + values - 1);
    }

    private void insertInRing(Call call) {
        long size = call.longArg(2, "invalid size");
        CommandError.refuseIf(size <= 0, "size must be positive");
        ArrayValue value = call.db().writeOrCreate(call.key(), ARRAY);
        fitRing(value, size);
        long cursor = value.array().cursor();
        for (int i = 3; i < call.count(); i++) {
            long index = Long.remainderUnsigned(cursor, size);
            value.set(index, call.arg(i));
            cursor = index + 1;
        }
        value.array().cursor(cursor);
        call.changed(value, RING_WRITTEN, call.count() - 3L);
        call.reply().integer(cursor - 1);
    }

    /**
     * A ring that shrinks, or grows after it has wrapped, is laid out anew with its oldest element at index 0. It keeps
     * its newest elements, as many as fit and back to the first hole.
     */
    private static void fitRing(ArrayValue value, long size) {
        long length = value.array().length();
        long cursor = value.array().cursor();
        boolean hasWrapped = cursor != 0 && Indexes.isBelow(cursor, length);
        if (size == length || !(Indexes.isBelow(size, length) || hasWrapped)) {
            return;
        }
        long oldest = Long.remainderUnsigned(cursor, length);
        long kept = 0;
        while (kept < Indexes.lower(size, length) && value.get(before(oldest, length)) != null) {
            oldest = before(oldest, length);
            kept++;
        }
        value.unwind(oldest, kept);
    }

    private void seek(Call call) {
        long cursor = Indexes.parseCursor(call.arg(2));
        ArrayValue value = call.db().write(call.key(), ARRAY);
        if (value != null) {
            value.array().cursor(cursor);
            call.changed(value, SOUGHT);
        }
        call.reply().integer(value != null);
    }

    private void next(Call call) {
        ArrayValue value = call.db().read(call.key(), ARRAY);
        long cursor = value == null ? 0 : value.array().cursor();
        if (Indexes.fit(cursor, 1)) {
            Indexes.reply(call.reply(), cursor);
        } else {
            call.reply().nil();
        }
    }

    private void lastItems(Call call) {
        long wanted = call.longArg(2, "invalid COUNT");
        if (wanted <= 0) {
            call.reply().array(0);
            return;
        }
        if (call.count() > 4) {
            throw CommandError.wrongArity(call.command().name());
        }
        Arguments options = call.argumentsFrom(3);
        boolean newestFirst = options.take("REV");
        options.end();
        ArrayValue value = call.db().read(call.key(), ARRAY);
        long count = value == null ? 0 : Math.min(wanted, value.array().count());
        call.reply().array(count);
        if (value != null) {
            long cursor = value.array().cursor();
            long length = value.array().length();
            for (long i = 0; i < count; i++) {
                long back = newestFirst ? i + 1 : count - i;
                call.reply().bulkOrNil(value.get(cursor - back + (Indexes.isBelow(cursor, back) ? length : 0)));
            }
        }
    }

    private static long before(long index, long length) {
        return (index == 0 ? length : index) - 1;
    }
}
