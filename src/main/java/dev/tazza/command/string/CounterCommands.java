package dev.tazza.command.string;

import static dev.tazza.engine.Command.command;
import static dev.tazza.engine.Flag.DENY_OOM;
import static dev.tazza.engine.Flag.FAST;
import static dev.tazza.engine.Flag.WRITE;
import static dev.tazza.engine.KeyFlag.ACCESS;
import static dev.tazza.engine.KeyFlag.RW;
import static dev.tazza.engine.KeyFlag.UPDATE;
import static dev.tazza.value.ValueType.STRING;

import dev.tazza.bytes.LongDouble;
import dev.tazza.bytes.Slice;
import dev.tazza.command.support.Increments;
import dev.tazza.engine.Arguments;
import dev.tazza.engine.Call;
import dev.tazza.engine.Command;
import dev.tazza.engine.CommandFamily;
import dev.tazza.engine.CommandTable;
import dev.tazza.engine.Declaration;
import dev.tazza.engine.Group;
import dev.tazza.keyspace.Event;
import dev.tazza.resp.CommandError;
import dev.tazza.value.StringValue;

/** Strings as numbers. A missing key counts as zero. */
public final class CounterCommands implements CommandFamily {
    static final Event INCRBY = new Event("incrby", STRING);
    static final Event INCRBYFLOAT = new Event("incrbyfloat", STRING);

    @Override
    public Group group() {
        return Group.STRING;
    }

    @Override
    public void declare(CommandTable table) {
        table.add(counter("incr", call -> add(call, 1))
                .arity(2)
                .since("1.0.0")
                .syntax("key")
                .summary("Adds one to an integer."));
        table.add(counter("decr", call -> add(call, -1))
                .arity(2)
                .since("1.0.0")
                .syntax("key")
                .summary("Takes one from an integer."));
        table.add(counter("incrby", call -> add(call, call.longArg(2)))
                .arity(3)
                .since("1.0.0")
                .syntax("key increment:integer")
                .summary("Adds to an integer."));
        table.add(counter("decrby", CounterCommands::subtract)
                .arity(3)
                .since("1.0.0")
                .syntax("key decrement:integer")
                .summary("Subtracts from an integer."));
        table.add(counter("incrbyfloat", CounterCommands::addFloat)
                .arity(3)
                .since("2.6.0")
                .syntax("key increment:double")
                .summary("Adds to a number that may have a fraction."));
        table.include(new IncrexCommand());
    }

    private static Declaration counter(String name, Command.Handler handler) {
        return command(name, handler).flags(WRITE, DENY_OOM, FAST).key(1, RW, ACCESS, UPDATE);
    }

    private static void subtract(Call call) {
        long decrement = call.longArg(2);
        if (decrement == Long.MIN_VALUE) {
            throw CommandError.of("decrement would overflow");
        }
        add(call, -decrement);
    }

    private static void add(Call call, long increment) {
        StringValue string = call.db().writeOrCreate(call.key(), STRING);
        long before =
                string.isInteger() ? string.integer() : call.db().isNew(string) ? 0 : Arguments.toLong(string.bytes());
        long after = Increments.add(before, increment);
        string.set(after);
        call.changed(string, INCRBY);
        call.reply().integer(after);
    }

    private static void addFloat(Call call) {
        StringValue string = call.db().writeOrCreate(call.key(), STRING);
        LongDouble before = call.db().isNew(string) ? LongDouble.ZERO : LongDouble.parse(string.bytes());
        LongDouble increment = LongDouble.parse(call.arg(2));
        if (before == null || increment == null) {
            throw CommandError.notAFloat();
        }
        Slice text = Increments.add(before, increment);
        string.setText(text);
        call.changed(string, INCRBYFLOAT);
        // The sum is sent and not the increment, because a replica might compute in another precision.
        call.propagateAs("SET").add(call.key()).add(text).add("KEEPTTL").end();
        call.reply().bulk(text);
    }
}
