package dev.tazza.command.array;

import static dev.tazza.engine.Command.command;
import static dev.tazza.engine.Flag.FAST;
import static dev.tazza.engine.Flag.READ_ONLY;
import static dev.tazza.engine.KeyFlag.ACCESS;
import static dev.tazza.engine.KeyFlag.RO;
import static dev.tazza.value.ValueType.ARRAY;

import dev.tazza.encoding.array.SparseArray;
import dev.tazza.engine.Arguments;
import dev.tazza.engine.Call;
import dev.tazza.engine.Command;
import dev.tazza.engine.CommandFamily;
import dev.tazza.engine.CommandTable;
import dev.tazza.engine.Declaration;
import dev.tazza.engine.Group;
import dev.tazza.resp.CommandError;
import dev.tazza.resp.ReplyWriter;
import dev.tazza.value.ArrayValue;
import org.jspecify.annotations.Nullable;

/** Reading an array by index, and asking about its shape. */
public final class ArrayReadCommands implements CommandFamily {
    /** Holes are part of the reply, so without a limit a short request could ask for an endless one. */
    private static final int MAX_RANGE_ITEMS = 1_000_000;

    @Override
    public Group group() {
        return Group.ARRAY;
    }

    @Override
    public void declare(CommandTable table) {
        table.add(reading("arget", this::get)
                .arity(3)
                .flags(FAST)
                .syntax("key index:integer")
                .summary("Reads the element at an index of an array."));
        table.add(reading("armget", this::getMany)
                .arity(-3)
                .flags(FAST)
                .syntax("key index:integer [index:integer ...]")
                .summary("Reads the elements at several indexes."));
        table.add(reading("argetrange", this::getRange)
                .arity(4)
                .syntax("key start:integer end:integer")
                .summary("Reads every index from one to another, holes included."));
        table.add(reading("arlen", this::length)
                .arity(2)
                .flags(FAST)
                .syntax("key")
                .summary("Gives one more than an array's highest index."));
        table.add(reading("arcount", this::count)
                .arity(2)
                .flags(FAST)
                .syntax("key")
                .summary("Counts an array's elements, and not its holes."));
        table.add(reading("arinfo", this::describe)
                .arity(-2)
                .syntax("key [FULL]")
                .summary("Describes an array and its slices."));
    }

    /** What every command that only reads an array declares. */
    static Declaration reading(String name, Command.Handler handler) {
        return command(name, handler).flags(READ_ONLY).key(1, RO, ACCESS).since("8.8.0");
    }

    private void get(Call call) {
        ArrayValue value = call.db().read(call.key(), ARRAY);
        replyElement(call, value, Indexes.parse(call.arg(2)));
    }

    private void getMany(Call call) {
        ArrayValue value = call.db().read(call.key(), ARRAY);
        Indexes.validate(call, 1);
        call.reply().array(call.count() - 2L);
        for (int i = 2; i < call.count(); i++) {
            replyElement(call, value, Indexes.parse(call.arg(i)));
        }
    }

    private void getRange(Call call) {
        long start = Indexes.parse(call.arg(2));
        long end = Indexes.parse(call.arg(3));
        ArrayValue value = call.db().read(call.key(), ARRAY);
        long step = Indexes.isBelow(end, start) ? -1 : 1;
        long items = (end - start) * step + 1;
        if (Indexes.isBelow(MAX_RANGE_ITEMS, items)) {
            throw CommandError.of("range exceeds maximum of " + MAX_RANGE_ITEMS + " items");
        }
        call.reply().array(items);
        for (long i = 0; i < items; i++) {
            replyElement(call, value, start + i * step);
        }
    }

    private void length(Call call) {
        ArrayValue value = call.db().read(call.key(), ARRAY);
        Indexes.reply(call.reply(), value == null ? 0 : value.array().length());
    }

    private void count(Call call) {
        ArrayValue value = call.db().read(call.key(), ARRAY);
        call.reply().integer(value == null ? 0 : value.array().count());
    }

    /** The slices lie in one tree, which is the directory. It has no spare entries and nothing above it. */
    private void describe(Call call) {
        Arguments options = call.argumentsFrom(2);
        boolean full = options.take("FULL");
        options.end();
        ArrayValue value = call.db().read(call.key(), ARRAY);
        if (value == null) {
            throw CommandError.noSuchKey();
        }
        SparseArray array = value.array();
        ReplyWriter reply = call.reply();
        reply.map(full ? 12 : 7);
        reply.field("count", array.count());
        reply.bulk("len");
        Indexes.reply(reply, array.length());
        reply.bulk("next-insert-index");
        Indexes.reply(reply, Indexes.fit(array.cursor(), 1) ? array.cursor() : 0);
        reply.field("slices", array.sliceCount());
        reply.field("directory-size", array.sliceCount());
        reply.field("super-dir-entries", 0);
        reply.field("slice-size", array.sliceSize());
        if (full) {
            SparseArray.Census dense = array.census(true);
            SparseArray.Census sparse = array.census(false);
            reply.field("dense-slices", dense.slices());
            reply.field("sparse-slices", sparse.slices());
            replyRatio(reply, "avg-dense-size", dense.capacity(), dense.slices());
            replyRatio(reply, "avg-dense-fill", dense.elements(), dense.capacity());
            replyRatio(reply, "avg-sparse-size", sparse.capacity(), sparse.slices());
        }
    }

    private static void replyElement(Call call, @Nullable ArrayValue value, long index) {
        call.reply().bulkOrNil(value == null ? null : value.get(index));
    }

    private static void replyRatio(ReplyWriter reply, String name, long part, long whole) {
        reply.bulk(name);
        reply.real(whole == 0 ? 0 : (double) part / whole);
    }
}
