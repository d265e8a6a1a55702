package dev.tazza.command.sortedset;

import static dev.tazza.engine.Command.command;
import static dev.tazza.engine.Flag.BLOCKING;
import static dev.tazza.engine.Flag.FAST;
import static dev.tazza.engine.Flag.WRITE;
import static dev.tazza.engine.KeyFlag.ACCESS;
import static dev.tazza.engine.KeyFlag.DELETE;
import static dev.tazza.engine.KeyFlag.RW;
import static dev.tazza.value.ValueType.SORTED_SET;

import dev.tazza.bytes.Slice;
import dev.tazza.command.support.MultiPop;
import dev.tazza.encoding.zset.ScoredMembers;
import dev.tazza.engine.Blocking;
import dev.tazza.engine.Call;
import dev.tazza.engine.CommandFamily;
import dev.tazza.engine.CommandTable;
import dev.tazza.engine.Declaration;
import dev.tazza.engine.Effect;
import dev.tazza.engine.Group;
import dev.tazza.engine.KeySpec;
import dev.tazza.keyspace.Event;
import dev.tazza.resp.CommandError;
import dev.tazza.value.SortedSetValue;

/** Taking members off either end of a sorted set, and waiting for them. */
public final class SortedSetPopCommands implements CommandFamily {
    private static final Event ZPOPMIN = new Event("zpopmin", SORTED_SET);
    private static final Event ZPOPMAX = new Event("zpopmax", SORTED_SET);
    private static final String MULTI_POP = "numkeys:integer key [key ...] <MIN | MAX> [COUNT count:integer]";

    private final Blocking blocking;

    public SortedSetPopCommands(Blocking blocking) {
        this.blocking = blocking;
    }

    @Override
    public Group group() {
        return Group.SORTED_SET;
    }

    @Override
    public void declare(CommandTable table) {
        table.add(plain("zpopmin", false).summary("Takes out and returns the members that score lowest."));
        table.add(plain("zpopmax", true).summary("Takes out and returns the members that score highest."));
        table.add(waiting("bzpopmin", false)
                .summary("Pops the lowest member of the first sorted set that has one, or waits for one."));
        table.add(waiting("bzpopmax", true)
                .summary("Pops the highest member of the first sorted set that has one, or waits for one."));
        table.add(command("zmpop", this::popMany)
                .arity(-4)
                .flags(WRITE)
                .keysCountedAt(1, RW, ACCESS, DELETE)
                .since("7.0.0")
                .syntax(MULTI_POP)
                .summary("Pops members off one end of the first sorted set that has any."));
        table.add(command("bzmpop", this::popManyOrWait)
                .arity(-5)
                .flags(WRITE, BLOCKING)
                .keysCountedAt(2, RW, ACCESS, DELETE)
                .since("7.0.0")
                .syntax("timeout:double " + MULTI_POP)
                .summary("Pops members off one end of the first sorted set that has any, or waits for some."));
    }

    private static Declaration plain(String name, boolean highest) {
        return command(name, call -> pop(call, highest))
                .arity(-2)
                .flags(WRITE, FAST)
                .key(1, RW, ACCESS, DELETE)
                .since("5.0.0")
                .syntax("key [count:integer]");
    }

    private Declaration waiting(String name, boolean highest) {
        return command(name, call -> popOrWait(call, highest))
                .arity(-3)
                .flags(WRITE, BLOCKING, FAST)
                .keys(new KeySpec.AtIndex(1), new KeySpec.Range(-2, 1, 0), RW, ACCESS, DELETE)
                .since("5.0.0")
                .syntax("key [key ...] timeout:double");
    }

    private static void pop(Call call, boolean highest) {
        if (call.count() > 3) {
            throw CommandError.syntax();
        }
        boolean counted = call.count() == 3;
        long count = counted ? call.countArg(2) : 1;
        SortedSetValue set = call.db().write(call.key(), SORTED_SET);
        if (set == null || count == 0) {
            call.reply().array(0);
            return;
        }
        int popped = (int) Math.min(count, set.size());
        boolean nested = counted && call.reply().isResp3();
        call.reply().array(nested ? popped : 2L * popped);
        take(call, set, popped, highest, nested);
    }

    private void popOrWait(Call call, boolean highest) {
        long deadline = Blocking.deadlineFromSeconds(call, call.count() - 1);
        for (int i = 1; i < call.count() - 1; i++) {
            SortedSetValue set = call.db().write(call.arg(i), SORTED_SET);
            if (set != null) {
                call.reply().array(3);
                call.reply().bulk(call.arg(i));
                take(call, set, 1, highest, false);
                propagate(call, call.arg(i), highest).end();
                return;
            }
        }
        blocking.awaitIfAllowed(call, new Blocking.Wanted(1, call.count() - 2, SORTED_SET), deadline);
    }

    private void popMany(Call call) {
        if (!tryPop(call, MultiPop.parse(call, 1, "MIN", "MAX"))) {
            call.reply().nilArray();
        }
    }

    private void popManyOrWait(Call call) {
        MultiPop request = MultiPop.parse(call, 2, "MIN", "MAX");
        long deadline = Blocking.deadlineFromSeconds(call, 1);
        if (!tryPop(call, request)) {
            blocking.awaitIfAllowed(call, request.wanting(SORTED_SET), deadline);
        }
    }

    private static boolean tryPop(Call call, MultiPop request) {
        for (int i = 0; i < request.keyCount(); i++) {
            Slice key = call.arg(request.firstKey() + i);
            SortedSetValue set = call.db().write(key, SORTED_SET);
            if (set != null) {
                int popped = (int) Math.min(request.count(), set.size());
                call.reply().array(2);
                call.reply().bulk(key);
                call.reply().array(popped);
                take(call, set, popped, !request.fromStart(), true);
                propagate(call, key, !request.fromStart()).add(popped).end();
                return true;
            }
        }
        return false;
    }

    /** Writes {@code count} members with their scores, each pair as an array if {@code nested}, and removes them. */
    private static void take(Call call, SortedSetValue set, int count, boolean highest, boolean nested) {
        int from = highest ? set.size() - count : 0;
        for (ScoredMembers.Cursor each = set.range(from, from + count, highest); each.next(); ) {
            if (nested) {
                call.reply().array(2);
            }
            call.reply().bulk(each.member());
            call.reply().real(each.score());
        }
        set.removeRange(from, from + count);
        call.changed(set, highest ? ZPOPMAX : ZPOPMIN, count);
    }

    private static Effect propagate(Call call, Slice key, boolean highest) {
        return call.propagateAs(highest ? "ZPOPMAX" : "ZPOPMIN").add(key);
    }
}
