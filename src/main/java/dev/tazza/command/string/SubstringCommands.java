package dev.tazza.command.string;

import static dev.tazza.engine.Command.command;
import static dev.tazza.engine.Flag.DENY_OOM;
import static dev.tazza.engine.Flag.FAST;
import static dev.tazza.engine.Flag.READ_ONLY;
import static dev.tazza.engine.Flag.WRITE;
import static dev.tazza.engine.KeyFlag.ACCESS;
import static dev.tazza.engine.KeyFlag.INSERT;
import static dev.tazza.engine.KeyFlag.RO;
import static dev.tazza.engine.KeyFlag.RW;
import static dev.tazza.engine.KeyFlag.UPDATE;
import static dev.tazza.value.ValueType.STRING;

import dev.tazza.bytes.Slice;
import dev.tazza.command.support.StringLimit;
import dev.tazza.command.support.StringRange;
import dev.tazza.engine.Call;
import dev.tazza.engine.CommandFamily;
import dev.tazza.engine.CommandTable;
import dev.tazza.engine.Declaration;
import dev.tazza.engine.Group;
import dev.tazza.keyspace.Event;
import dev.tazza.resp.CommandError;
import dev.tazza.value.StringValue;

/** Reading and writing parts of a string. */
public final class SubstringCommands implements CommandFamily {
    private static final Event APPEND = new Event("append", STRING);
    private static final Event SETRANGE = new Event("setrange", STRING);

    private final StringLimit limit;

    public SubstringCommands(StringLimit limit) {
        this.limit = limit;
    }

    @Override
    public Group group() {
        return Group.STRING;
    }

    @Override
    public void declare(CommandTable table) {
        table.add(command("strlen", SubstringCommands::length)
                .arity(2)
                .flags(READ_ONLY, FAST)
                .key(1, RO)
                .since("2.2.0")
                .syntax("key")
                .summary("Counts the bytes of a string."));
        table.add(rangeReader("getrange").since("2.4.0"));
        table.add(rangeReader("substr").since("1.0.0").deprecated("2.0.0", "`GETRANGE`"));
        table.add(command("append", this::append)
                .arity(3)
                .flags(WRITE, DENY_OOM, FAST)
                .key(1, RW, INSERT)
                .since("2.0.0")
                .syntax("key value")
                .summary("Adds bytes to the end of a string."));
        table.add(command("setrange", this::setRange)
                .arity(4)
                .flags(WRITE, DENY_OOM)
                .key(1, RW, UPDATE)
                .since("2.2.0")
                .syntax("key offset:integer value")
                .summary("Overwrites part of a string, padding it with zero bytes as needed."));
    }

    private static Declaration rangeReader(String name) {
        return command(name, SubstringCommands::getRange)
                .arity(4)
                .flags(READ_ONLY)
                .key(1, RO, ACCESS)
                .syntax("key start:integer end:integer")
                .summary("Returns the bytes of a string from one offset to another.");
    }

    private static void length(Call call) {
        StringValue string = call.db().read(call.key(), STRING);
        call.reply().integer(string == null ? 0 : string.length());
    }

    private static void getRange(Call call) {
        long start = call.longArg(2);
        long end = call.longArg(3);
        StringValue string = call.db().read(call.key(), STRING);
        if (string == null || StringRange.isReversed(start, end)) {
            call.reply().bulk("");
            return;
        }
        Slice bytes = string.bytes();
        StringRange range = StringRange.of(start, end, bytes.length());
        call.reply().bulk(bytes.array(), bytes.offset() + (int) range.from(), (int) range.length());
    }

    private void append(Call call) {
        StringValue string = call.db().writeOrCreate(call.key(), STRING);
        if (call.db().isNew(string)) {
            string.set(call.arg(2));
        } else {
            overwrite(call, string, string.length(), call.arg(2));
        }
        call.changed(string, APPEND);
        call.reply().integer(string.length());
    }

    private void setRange(Call call) {
        long offset = call.longArg(2);
        if (offset < 0) {
            throw CommandError.of("offset is out of range");
        }
        StringValue string = call.db().writeOrCreate(call.key(), STRING);
        if (!call.arg(3).isEmpty()) {
            overwrite(call, string, offset, call.arg(3));
            call.changed(string, SETRANGE);
        }
        call.reply().integer(string.length());
    }

    private void overwrite(Call call, StringValue string, long offset, Slice text) {
        Slice bytes = string.editBytes(limit.lengthAfter(call, offset, text.length()));
        text.copyTo(bytes.array(), bytes.offset() + (int) offset);
    }
}
