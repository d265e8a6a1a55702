package dev.tazza.command.set;

import static dev.tazza.engine.Command.command;
import static dev.tazza.engine.Flag.FAST;
import static dev.tazza.engine.Flag.READ_ONLY;
import static dev.tazza.engine.Flag.WRITE;
import static dev.tazza.engine.KeyFlag.ACCESS;
import static dev.tazza.engine.KeyFlag.DELETE;
import static dev.tazza.engine.KeyFlag.RO;
import static dev.tazza.engine.KeyFlag.RW;
import static dev.tazza.value.ValueType.SET;

import dev.tazza.bytes.Slice;
import dev.tazza.command.support.RandomSample;
import dev.tazza.config.type.BooleanSetting;
import dev.tazza.engine.Call;
import dev.tazza.engine.Command;
import dev.tazza.engine.CommandFamily;
import dev.tazza.engine.CommandTable;
import dev.tazza.engine.Declaration;
import dev.tazza.engine.Effect;
import dev.tazza.engine.Group;
import dev.tazza.keyspace.Event;
import dev.tazza.resp.CommandError;
import dev.tazza.value.SetValue;
import java.util.function.Consumer;
import java.util.random.RandomGenerator;

/** Reading and taking members at random. What is taken is propagated by name. */
public final class RandomMemberCommands implements CommandFamily {
    private static final Event SPOP = new Event("spop", SET);
    private static final int MEMBERS_PER_EFFECT = 1024;

    /** A set that keeps no more than one member for so many popped is given the encoding that suits the rest. */
    private static final int POPPED_PER_SURVIVOR = 5;

    private record Members(SetValue set) implements RandomSample.Pool<Slice> {
        @Override
        public long size() {
            return set.size();
        }

        @Override
        public Slice draw() {
            return set.randomMember();
        }

        @Override
        public void forEach(Consumer<Slice> visitor) {
            set.forEach(visitor);
        }

        @Override
        public Slice nameOf(Slice member) {
            return member;
        }
    }

    private final RandomGenerator random;
    private final BooleanSetting unlinking;

    /** While {@code unlinking} is on, popping a whole set is propagated as UNLINK and not as DEL. */
    public RandomMemberCommands(RandomGenerator random, BooleanSetting unlinking) {
        this.random = random;
        this.unlinking = unlinking;
    }

    @Override
    public Group group() {
        return Group.SET;
    }

    @Override
    public void declare(CommandTable table) {
        table.add(counted("spop", this::pop)
                .flags(WRITE, FAST)
                .key(1, RW, ACCESS, DELETE)
                .summary("Takes members out of a set at random."));
        table.add(counted("srandmember", this::pick)
                .flags(READ_ONLY)
                .key(1, RO, ACCESS)
                .summary("Reads members of a set at random, with repeats if the count is negative."));
    }

    private static Declaration counted(String name, Command.Handler handler) {
        return command(name, handler)
                .arity(-2)
                .tips("nondeterministic_output")
                .since("1.0.0")
                .syntax("key [count:integer]");
    }

    private void pick(Call call) {
        RandomSample sample = new RandomSample(call, null);
        SetValue set = call.db().read(call.key(), SET);
        sample.reply(set == null ? null : new Members(set), random);
    }

    private void pop(Call call) {
        switch (call.count()) {
            case 2 -> popOne(call);
            case 3 -> popMany(call);
            default -> throw CommandError.syntax();
        }
    }

    private void popOne(Call call) {
        SetValue set = call.db().write(call.key(), SET);
        if (set == null) {
            call.reply().nil();
        } else {
            popBatch(call, set, 1);
            call.changed(set, SPOP);
        }
    }

    private void popMany(Call call) {
        long wanted = call.countArg(2);
        SetValue set = call.db().write(call.key(), SET);
        if (set == null || wanted == 0) {
            call.reply().set(0);
            return;
        }
        long count = Math.min(wanted, set.size());
        if (count == set.size()) {
            SetCommands.replyMembers(call.reply(), set);
            set.clear();
            call.propagateAs(unlinking.get() ? "UNLINK" : "DEL").add(call.key()).end();
        } else {
            call.reply().set(count);
            for (long left = count; left > 0; left -= MEMBERS_PER_EFFECT) {
                popBatch(call, set, Math.min(left, MEMBERS_PER_EFFECT));
            }
            if (set.size() * POPPED_PER_SURVIVOR <= count) {
                set.packIfSmall();
            }
        }
        call.changed(set, SPOP, count);
    }

    private static void popBatch(Call call, SetValue set, long count) {
        Effect removal = call.propagateAs("SREM").add(call.key());
        for (long i = 0; i < count; i++) {
            Slice member = set.randomMember();
            call.reply().bulk(member);
            removal.add(member);
            set.remove(member);
        }
        removal.end();
    }
}
