package dev.tazza.command.sortedset;

import static dev.tazza.engine.Command.command;
import static dev.tazza.engine.Flag.DENY_OOM;
import static dev.tazza.engine.Flag.READ_ONLY;
import static dev.tazza.engine.Flag.WRITE;
import static dev.tazza.engine.KeyFlag.ACCESS;
import static dev.tazza.engine.KeyFlag.OW;
import static dev.tazza.engine.KeyFlag.RO;
import static dev.tazza.engine.KeyFlag.UPDATE;
import static dev.tazza.value.ValueType.SORTED_SET;

import dev.tazza.bytes.Slice;
import dev.tazza.command.support.Destination;
import dev.tazza.engine.Arguments;
import dev.tazza.engine.Call;
import dev.tazza.engine.CommandFamily;
import dev.tazza.engine.CommandTable;
import dev.tazza.engine.Declaration;
import dev.tazza.engine.Group;
import dev.tazza.keyspace.Event;
import dev.tazza.resp.CommandError;
import dev.tazza.value.SortedSetValue;
import dev.tazza.value.ValueContext;
import java.util.ArrayList;
import java.util.List;

/** Unions, intersections and differences of sorted sets. */
public final class SortedSetAlgebraCommands implements CommandFamily {
    private static final String KEYS = "numkeys:integer key [key ...]";
    private static final String SCORING =
            " [WEIGHTS weight:double [weight:double ...]] [AGGREGATE <SUM | MIN | MAX | COUNT>]";

    private enum Operation {
        UNION,
        INTERSECTION,
        DIFFERENCE;

        boolean combinesScores() {
            return this != DIFFERENCE;
        }

        String syntax() {
            return combinesScores() ? KEYS + SCORING : KEYS;
        }
    }

    private record Outcome(SortedSetValue result, boolean withScores) {}

    private final ValueContext context;

    public SortedSetAlgebraCommands(ValueContext context) {
        this.context = context;
    }

    @Override
    public Group group() {
        return Group.SORTED_SET;
    }

    @Override
    public void declare(CommandTable table) {
        table.add(reader("zunion", Operation.UNION)
                .summary("Lists the members that any of the keys has, with their scores combined."));
        table.add(reader("zinter", Operation.INTERSECTION)
                .summary("Lists the members that all of the keys have, with their scores combined."));
        table.add(reader("zdiff", Operation.DIFFERENCE).summary("Lists the members that only the first key has."));
        table.add(storer("zunionstore", Operation.UNION)
                .since("2.0.0")
                .summary("Replaces a key with what ZUNION gives."));
        table.add(storer("zinterstore", Operation.INTERSECTION)
                .since("2.0.0")
                .summary("Replaces a key with what ZINTER gives."));
        table.add(storer("zdiffstore", Operation.DIFFERENCE)
                .since("6.2.0")
                .summary("Replaces a key with what ZDIFF gives."));
        table.add(command("zintercard", this::intersectionSize)
                .arity(-3)
                .flags(READ_ONLY)
                .keysCountedAt(1, RO, ACCESS)
                .since("7.0.0")
                .syntax(KEYS + " [LIMIT limit:integer]")
                .summary("Counts the members that all of the keys have, up to a limit."));
    }

    private Declaration reader(String name, Operation operation) {
        return command(name, call -> read(call, operation))
                .arity(-3)
                .flags(READ_ONLY)
                .keysCountedAt(1, RO, ACCESS)
                .since("6.2.0")
                .syntax(operation.syntax() + " [WITHSCORES]");
    }

    private Declaration storer(String name, Operation operation) {
        Event event = new Event(name, SORTED_SET);
        return command(name, call -> store(call, operation, event))
                .arity(-4)
                .flags(WRITE, DENY_OOM)
                .key(1, OW, UPDATE)
                .keysCountedAt(2, RO, ACCESS)
                .syntax("destination:key " + operation.syntax());
    }

    private void read(Call call, Operation operation) {
        Outcome outcome = compute(call, operation, false);
        new Ranks(0, outcome.result().size()).write(call.reply(), outcome.result(), false, outcome.withScores());
    }

    private void store(Call call, Operation operation, Event event) {
        SortedSetValue result = compute(call, operation, true).result();
        result.packIfSmall();
        Destination.store(call, call.key(), result, result.size(), event);
    }

    private void intersectionSize(Call call) {
        Arguments args = call.argumentsFrom(1);
        List<Operand> operands = readOperands(call, args);
        long limit = 0;
        while (args.take("LIMIT", 1)) {
            limit = args.nextLong(0, Long.MAX_VALUE, "LIMIT can't be negative");
        }
        args.end();
        call.reply()
                .integer(new SortedSetAlgebra(operands, Aggregate.SUM)
                        .intersectionSize(limit == 0 ? Long.MAX_VALUE : limit));
    }

    private Outcome compute(Call call, Operation operation, boolean stores) {
        Arguments args = call.argumentsFrom(stores ? 2 : 1);
        List<Operand> operands = readOperands(call, args);
        Aggregate aggregate = Aggregate.SUM;
        boolean withScores = false;
        while (args.hasNext()) {
            if (operation.combinesScores() && args.take("WEIGHTS", operands.size())) {
                operands.forEach(
                        operand -> operand.weight = Arguments.toDouble(args.next(), "weight value is not a float"));
            } else if (operation.combinesScores() && args.take("AGGREGATE", 1)) {
                aggregate = Arguments.toChoice(args.next(), List.of(Aggregate.values()));
            } else if (!stores && args.take("WITHSCORES")) {
                withScores = true;
            } else {
                throw CommandError.syntax();
            }
        }
        SortedSetValue result = SORTED_SET.create(context);
        result.useSkipList();
        SortedSetAlgebra algebra = new SortedSetAlgebra(operands, aggregate);
        switch (operation) {
            case UNION -> algebra.union(result);
            case INTERSECTION -> algebra.intersection(result);
            case DIFFERENCE -> algebra.difference(result);
        }
        return new Outcome(result, withScores);
    }

    private static List<Operand> readOperands(Call call, Arguments args) {
        long count = args.nextLong();
        if (count < 1) {
            throw CommandError.of(
                    "at least 1 input key is needed for '" + call.command().name() + "' command");
        }
        if (count > args.remaining()) {
            throw CommandError.syntax();
        }
        List<Operand> operands = new ArrayList<>();
        while (operands.size() < count) {
            Slice key = args.next();
            operands.add(new Operand(key, call.db().read(key)));
        }
        return operands;
    }
}
