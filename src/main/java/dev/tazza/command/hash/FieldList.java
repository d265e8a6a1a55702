package dev.tazza.command.hash;

import dev.tazza.bytes.Slice;
import dev.tazza.engine.Arguments;
import dev.tazza.engine.Call;
import dev.tazza.engine.Effect;
import dev.tazza.resp.CommandError;
import java.util.AbstractList;
import java.util.List;
import java.util.Objects;

/** The names of fields as they lie among a call's arguments, with or without a value after each. */
final class FieldList extends AbstractList<Slice> {
    static final String SYNTAX = "FIELDS numfields:integer field [field ...]";

    private final Call call;
    private final int first;
    private final int size;
    private final int step;

    FieldList(Call call, int first, int size, int step) {
        this.call = call;
        this.first = first;
        this.size = size;
        this.step = step;
    }

    /** Reads {@code FIELDS numfields field ...} for a command that has nothing else after its key. */
    static FieldList afterKey(Call call) {
        Arguments args = call.argumentsFrom(2);
        CommandError.refuseIf(
                !args.take("FIELDS"), "Mandatory argument FIELDS is missing or not at the right position");
        long count = args.nextLong(1, Long.MAX_VALUE, "Number of fields must be a positive integer");
        CommandError.refuseIf(
                count != args.remaining(), "The `numfields` parameter must match the number of arguments");
        return new FieldList(call, args.position(), args.remaining(), 1);
    }

    /** Ends a propagated command with {@code FIELDS numfields field ...}. */
    static void endWith(Effect effect, List<Slice> names) {
        effect.add("FIELDS").add(names.size());
        names.forEach(effect::add);
        effect.end();
    }

    @Override
    public Slice get(int index) {
        return call.arg(first + Objects.checkIndex(index, size) * step);
    }

    Slice valueOf(int index) {
        return call.arg(first + Objects.checkIndex(index, size) * step + 1);
    }

    @Override
    public int size() {
        return size;
    }

    /** The index of the first name among the arguments. */
    int start() {
        return first;
    }

    /** The index of the argument after the list. */
    int end() {
        return first + size * step;
    }
}
