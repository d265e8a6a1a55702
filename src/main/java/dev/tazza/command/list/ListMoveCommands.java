package dev.tazza.command.list;

import static dev.tazza.engine.Command.command;
import static dev.tazza.engine.Flag.BLOCKING;
import static dev.tazza.engine.Flag.DENY_OOM;
import static dev.tazza.engine.Flag.WRITE;
import static dev.tazza.engine.KeyFlag.ACCESS;
import static dev.tazza.engine.KeyFlag.DELETE;
import static dev.tazza.engine.KeyFlag.INSERT;
import static dev.tazza.engine.KeyFlag.RW;
import static dev.tazza.value.ValueType.LIST;

import dev.tazza.bytes.Slice;
import dev.tazza.engine.Blocking;
import dev.tazza.engine.Call;
import dev.tazza.engine.Command;
import dev.tazza.engine.CommandFamily;
import dev.tazza.engine.CommandTable;
import dev.tazza.engine.Declaration;
import dev.tazza.engine.Group;
import dev.tazza.value.ListValue;

/** Moving an element from the end of one list to the end of another. A blocking form is propagated as the plain one. */
public final class ListMoveCommands implements CommandFamily {
    private static final String SIDES = " <LEFT | RIGHT> <LEFT | RIGHT>";
    private static final String KEYS = "source:key destination:key";

    private final Blocking blocking;

    public ListMoveCommands(Blocking blocking) {
        this.blocking = blocking;
    }

    @Override
    public Group group() {
        return Group.LIST;
    }

    @Override
    public void declare(CommandTable table) {
        table.add(moving("lmove", call -> moveOrNil(call, Side.parse(call.arg(3)), Side.parse(call.arg(4))))
                .arity(5)
                .since("6.2.0")
                .syntax(KEYS + SIDES)
                .summary("Takes an element from one end of a list and adds it at one end of another."));
        table.add(moving("blmove", call -> moveOrWait(call, Side.parse(call.arg(3)), Side.parse(call.arg(4)), "LMOVE"))
                .arity(6)
                .flags(BLOCKING)
                .since("6.2.0")
                .syntax(KEYS + SIDES + " timeout:double")
                .summary("Moves an element as LMOVE does, or waits for one."));
        table.add(moving("rpoplpush", call -> moveOrNil(call, Side.RIGHT, Side.LEFT))
                .arity(3)
                .since("1.2.0")
                .deprecated("6.2.0", "`LMOVE` with `RIGHT LEFT`")
                .syntax(KEYS)
                .summary("Makes the tail of one list the head of another."));
        table.add(moving("brpoplpush", call -> moveOrWait(call, Side.RIGHT, Side.LEFT, "RPOPLPUSH"))
                .arity(4)
                .flags(BLOCKING)
                .since("2.2.0")
                .deprecated("6.2.0", "`BLMOVE` with `RIGHT LEFT`")
                .syntax(KEYS + " timeout:double")
                .summary("Moves an element as RPOPLPUSH does, or waits for one."));
    }

    private static Declaration moving(String name, Command.Handler handler) {
        return command(name, handler)
                .flags(WRITE, DENY_OOM)
                .key(1, RW, ACCESS, DELETE)
                .key(2, RW, INSERT);
    }

    private static void moveOrNil(Call call, Side from, Side to) {
        if (!move(call, from, to)) {
            call.reply().nil();
        }
    }

    private void moveOrWait(Call call, Side from, Side to, String plainForm) {
        int timeoutIndex = call.count() - 1;
        long deadlineMillis = Blocking.deadlineFromSeconds(call, timeoutIndex);
        if (move(call, from, to)) {
            call.propagateAs(plainForm).add(call, 1, timeoutIndex).end();
        } else if (call.mayBlock()) {
            blocking.await(call, new Blocking.Wanted(1, 1, LIST), deadlineMillis);
        } else {
            call.reply().nil();
        }
    }

    /** Returns whether there was a source, and then has replied. */
    private static boolean move(Call call, Side from, Side to) {
        ListValue source = call.db().write(call.arg(1), LIST);
        if (source == null) {
            return false;
        }
        ListValue destination = call.db().writeOrCreate(call.arg(2), LIST);
        if (destination == source) {
            call.reply().bulk(source.rotate(from.end, to.end));
        } else {
            Slice element = source.get(source.indexAt(from.end));
            // Pushing comes first, since it is what can run out of memory.
            destination.push(to.end, element);
            call.reply().bulk(element);
            source.drop(from.end, 1);
        }
        call.changed(destination, to.pushed, 0);
        call.changed(source, from.popped);
        return true;
    }
}
