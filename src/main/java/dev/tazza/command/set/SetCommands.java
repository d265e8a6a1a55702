package dev.tazza.command.set;

import static dev.tazza.engine.Command.command;
import static dev.tazza.engine.Flag.DENY_OOM;
import static dev.tazza.engine.Flag.FAST;
import static dev.tazza.engine.Flag.READ_ONLY;
import static dev.tazza.engine.Flag.WRITE;
import static dev.tazza.engine.KeyFlag.ACCESS;
import static dev.tazza.engine.KeyFlag.DELETE;
import static dev.tazza.engine.KeyFlag.INSERT;
import static dev.tazza.engine.KeyFlag.RO;
import static dev.tazza.engine.KeyFlag.RW;
import static dev.tazza.value.ValueType.SET;

import dev.tazza.bytes.Slice;
import dev.tazza.command.support.NamedRemoval;
import dev.tazza.command.support.Scan;
import dev.tazza.engine.Call;
import dev.tazza.engine.CommandFamily;
import dev.tazza.engine.CommandTable;
import dev.tazza.engine.Group;
import dev.tazza.keyspace.Event;
import dev.tazza.resp.ReplyWriter;
import dev.tazza.value.SetValue;
import org.jspecify.annotations.Nullable;

/** Adding, removing and looking up the members of a set. */
public final class SetCommands implements CommandFamily {
    static final String ANY_ORDER = "nondeterministic_output_order";

    private static final Event SADD = new Event("sadd", SET);
    private static final Event SREM = new Event("srem", SET);

    @Override
    public Group group() {
        return Group.SET;
    }

    @Override
    public void declare(CommandTable table) {
        table.add(command("sadd", this::add)
                .arity(-3)
                .flags(WRITE, DENY_OOM, FAST)
                .key(1, RW, INSERT)
                .element(2)
                .since("1.0.0")
                .syntax("key member [member ...]")
                .summary("Adds members to a set, which it creates if need be."));
        table.add(command("srem", this::remove)
                .arity(-3)
                .flags(WRITE, FAST)
                .key(1, RW, DELETE)
                .element(2)
                .since("1.0.0")
                .syntax("key member [member ...]")
                .summary("Deletes members of a set."));
        table.add(command("smove", this::move)
                .arity(4)
                .flags(WRITE, FAST)
                .key(1, RW, ACCESS, DELETE)
                .key(2, RW, INSERT)
                .since("1.0.0")
                .syntax("source:key destination:key member")
                .summary("Takes a member out of one set and adds it to another."));
        table.add(command("scard", this::size)
                .arity(2)
                .flags(READ_ONLY, FAST)
                .key(1, RO)
                .since("1.0.0")
                .syntax("key")
                .summary("Counts the members of a set."));
        table.add(command("sismember", this::contains)
                .arity(3)
                .flags(READ_ONLY, FAST)
                .key(1, RO)
                .element(2)
                .since("1.0.0")
                .syntax("key member")
                .summary("Tells whether a set has a member."));
        table.add(command("smismember", this::containsEach)
                .arity(-3)
                .flags(READ_ONLY, FAST)
                .key(1, RO, ACCESS)
                .since("6.2.0")
                .syntax("key member [member ...]")
                .summary("Tells which of several members a set has."));
        table.add(command("smembers", this::members)
                .arity(2)
                .flags(READ_ONLY)
                .key(1, RO, ACCESS)
                .tips(ANY_ORDER)
                .since("1.0.0")
                .syntax("key")
                .summary("Reads a whole set."));
        table.add(command("sscan", this::scan)
                .arity(-3)
                .flags(READ_ONLY)
                .key(1, RO, ACCESS)
                .tips("nondeterministic_output")
                .since("2.8.0")
                .syntax("key cursor:integer [MATCH pattern:pattern] [COUNT count:integer]")
                .summary("Reads a set a few members at a time."));
    }

    /** A missing set counts as empty. */
    static void replyMembers(ReplyWriter reply, @Nullable SetValue set) {
        reply.set(set == null ? 0 : set.size());
        if (set != null) {
            set.forEach(reply::bulk);
        }
    }

    private void add(Call call) {
        SetValue set = call.db().writeOrCreate(call.key(), SET);
        set.expect(call.count() - 2L, call.arg(2));
        int added = 0;
        for (int i = 2; i < call.count(); i++) {
            added += set.add(call.arg(i)) ? 1 : 0;
        }
        if (added > 0) {
            call.changed(set, SADD, added);
        }
        call.reply().integer(added);
    }

    private void remove(Call call) {
        NamedRemoval.run(call, SET, SetValue::remove, SREM);
    }

    private void move(Call call) {
        Slice member = call.arg(3);
        SetValue source = call.db().write(call.arg(1), SET);
        if (source == null) {
            call.reply().integer(0);
            return;
        }
        SetValue destination = call.db().writeOrCreate(call.arg(2), SET);
        boolean found = source.contains(member);
        if (found && destination != source) {
            if (call.db().isNew(destination)) {
                destination.expect(1, member);
            }
            boolean added = destination.add(member);
            source.remove(member);
            call.changed(source, SREM);
            if (added) {
                call.changed(destination, SADD);
            }
        }
        call.reply().integer(found);
    }

    private void size(Call call) {
        SetValue set = call.db().read(call.key(), SET);
        call.reply().integer(set == null ? 0 : set.size());
    }

    private void contains(Call call) {
        SetValue set = call.db().read(call.key(), SET);
        call.reply().integer(set != null && set.contains(call.arg(2)));
    }

    private void containsEach(Call call) {
        SetValue set = call.db().read(call.key(), SET);
        call.reply().array(call.count() - 2L);
        for (int i = 2; i < call.count(); i++) {
            call.reply().integer(set != null && set.contains(call.arg(i)));
        }
    }

    private void members(Call call) {
        replyMembers(call.reply(), call.db().read(call.key(), SET));
    }

    private void scan(Call call) {
        long cursor = Scan.cursor(call.arg(2));
        SetValue set = call.db().read(call.key(), SET);
        if (set == null) {
            Scan.replyEmpty(call);
        } else {
            Scan scan = Scan.ofMembers(call);
            scan.run(cursor, at -> set.scanFinely(at, scan::offer));
        }
    }
}
