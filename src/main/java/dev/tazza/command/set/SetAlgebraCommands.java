package dev.tazza.command.set;

import static dev.tazza.engine.Command.command;
import static dev.tazza.engine.Flag.DENY_OOM;
import static dev.tazza.engine.Flag.READ_ONLY;
import static dev.tazza.engine.Flag.WRITE;
import static dev.tazza.engine.KeyFlag.ACCESS;
import static dev.tazza.engine.KeyFlag.OW;
import static dev.tazza.engine.KeyFlag.RO;
import static dev.tazza.engine.KeyFlag.UPDATE;
import static dev.tazza.value.ValueType.SET;

import dev.tazza.bytes.Slice;
import dev.tazza.command.support.Destination;
import dev.tazza.engine.Arguments;
import dev.tazza.engine.Call;
import dev.tazza.engine.Command;
import dev.tazza.engine.CommandFamily;
import dev.tazza.engine.CommandTable;
import dev.tazza.engine.Declaration;
import dev.tazza.engine.Group;
import dev.tazza.keyspace.Event;
import dev.tazza.resp.CommandError;
import dev.tazza.resp.ReplyWriter;
import dev.tazza.value.SetValue;
import dev.tazza.value.ValueContext;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;

/** The commands that combine several sets. A missing key counts as an empty set. */
public final class SetAlgebraCommands implements CommandFamily {
    private final SetAlgebra algebra;

    public SetAlgebraCommands(ValueContext context) {
        algebra = new SetAlgebra(context);
    }

    @Override
    public Group group() {
        return Group.SET;
    }

    @Override
    public void declare(CommandTable table) {
        table.add(reading("sunion", call -> reply(call, algebra::union))
                .summary("Reads the members that are in any of the sets."));
        table.add(reading("sinter", this::replyCommon).summary("Reads the members that are in all of the sets."));
        table.add(reading("sdiff", call -> reply(call, algebra::difference))
                .summary("Reads the members of the first set that are in none of the others."));
        table.add(storing("sunionstore", algebra::union).summary("Stores what SUNION would read."));
        table.add(storing("sinterstore", algebra::intersection).summary("Stores what SINTER would read."));
        table.add(storing("sdiffstore", algebra::difference).summary("Stores what SDIFF would read."));
        table.add(command("sintercard", this::countCommon)
                .arity(-3)
                .flags(READ_ONLY)
                .keysCountedAt(1, RO, ACCESS)
                .since("7.0.0")
                .syntax("numkeys:integer key [key ...] [LIMIT limit:integer]")
                .summary("Counts the members that are in all of the sets."));
    }

    private static Declaration reading(String name, Command.Handler handler) {
        return command(name, handler)
                .arity(-2)
                .flags(READ_ONLY)
                .keysFrom(1, RO, ACCESS)
                .tips(SetCommands.ANY_ORDER)
                .since("1.0.0")
                .syntax("key [key ...]");
    }

    private Declaration storing(String name, Function<List<SetValue>, SetValue> operation) {
        Event stored = new Event(name, SET);
        Command.Handler handler = call -> {
            SetValue result = operation.apply(operands(call, 2, call.count()));
            Destination.store(call, call.key(), result, result.size(), stored);
        };
        return command(name, handler)
                .arity(-3)
                .flags(WRITE, DENY_OOM)
                .key(1, OW, UPDATE)
                .keysFrom(2, RO, ACCESS)
                .since("1.0.0")
                .syntax("destination:key key [key ...]");
    }

    private void reply(Call call, Function<List<SetValue>, SetValue> operation) {
        SetCommands.replyMembers(call.reply(), operation.apply(operands(call, 1, call.count())));
    }

    /** Common members are distinct already, so they go straight into the reply. */
    private void replyCommon(Call call) {
        List<SetValue> sets = operands(call, 1, call.count());
        ReplyWriter reply = call.reply();
        long mark = reply.begin();
        long[] count = {0};
        SetAlgebra.forEachCommon(sets, member -> {
            reply.bulk(member);
            count[0]++;
        });
        reply.endSet(mark, count[0]);
    }

    private void countCommon(Call call) {
        long keyCount = call.longArg(1, 1, Long.MAX_VALUE, "numkeys should be greater than 0");
        if (keyCount > call.count() - 2) {
            throw CommandError.of("Number of keys can't be greater than number of args");
        }
        int keysEnd = 2 + (int) keyCount;
        long limit = 0;
        Arguments options = call.argumentsFrom(keysEnd);
        while (options.take("LIMIT", 1)) {
            limit = options.nextLong(0, Long.MAX_VALUE, "LIMIT can't be negative");
        }
        options.end();
        call.reply().integer(SetAlgebra.countCommon(operands(call, 2, keysEnd), limit == 0 ? Long.MAX_VALUE : limit));
    }

    /** A key that is named again gives the same object, by which {@link SetAlgebra} knows to use it only once. */
    private List<SetValue> operands(Call call, int from, int to) {
        List<SetValue> sets = new ArrayList<>(to - from);
        Map<Slice, SetValue> byKey = new HashMap<>();
        for (int i = from; i < to; i++) {
            SetValue set = call.db().read(call.arg(i), SET);
            sets.add(byKey.computeIfAbsent(call.arg(i), key -> set == null ? algebra.empty() : set));
        }
        return sets;
    }
}
