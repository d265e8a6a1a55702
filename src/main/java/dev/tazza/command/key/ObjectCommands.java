package dev.tazza.command.key;

import static dev.tazza.engine.Command.command;
import static dev.tazza.engine.Command.container;
import static dev.tazza.engine.Flag.READ_ONLY;
import static dev.tazza.engine.KeyFlag.RO;

import dev.tazza.config.EvictionPolicy;
import dev.tazza.config.type.ChoiceSetting;
import dev.tazza.engine.Call;
import dev.tazza.engine.CommandFamily;
import dev.tazza.engine.CommandTable;
import dev.tazza.engine.Declaration;
import dev.tazza.engine.Group;
import dev.tazza.resp.CommandError;
import dev.tazza.value.Value;
import java.util.function.BiConsumer;

/** OBJECT: how a value is stored and how much it is used. Asking does not count as a use. */
public final class ObjectCommands implements CommandFamily {
    private static final String POLICY_NOTE = " Please note that when switching between policies at runtime"
            + " LRU and LFU data will take some time to adjust.";

    private final ChoiceSetting<EvictionPolicy> policy;

    public ObjectCommands(ChoiceSetting<EvictionPolicy> policy) {
        this.policy = policy;
    }

    @Override
    public Group group() {
        return Group.GENERIC;
    }

    @Override
    public void declare(CommandTable table) {
        table.add(container("object").categories().since("2.2.3").summary("Looks at how a value is stored and used."));
        table.add(question("encoding", (call, value) -> call.reply().bulk(value.encodingName()))
                .since("2.2.3")
                .summary("Names the encoding of a value."));
        table.add(question("freq", this::frequency)
                .since("4.0.0")
                .summary("Returns the logarithmic count of a key's uses, under an LFU policy."));
        table.add(question("idletime", this::idleTime)
                .since("2.2.3")
                .summary("Returns the seconds since a key was last used, unless the policy is LFU."));
        table.add(question("refcount", (call, value) -> call.reply().integer(1))
                .since("2.2.3")
                .summary("Counts the keys that hold this very value: always one, since none is shared."));
        table.add(CommandTable.help("object").since("6.2.0"));
    }

    private static Declaration question(String name, BiConsumer<Call, Value> answer) {
        return command("object|" + name, call -> ask(call, answer))
                .arity(3)
                .flags(READ_ONLY)
                .key(2, RO)
                .tips("nondeterministic_output")
                .syntax("key");
    }

    private static void ask(Call call, BiConsumer<Call, Value> answer) {
        Value value = call.db().inspect(call.key());
        if (value == null) {
            call.reply().nil();
        } else {
            answer.accept(call, value);
        }
    }

    private void frequency(Call call, Value value) {
        if (!policy.get().isLfu()) {
            throw CommandError.of(
                    "An LFU maxmemory policy is not selected, access frequency not tracked." + POLICY_NOTE);
        }
        call.reply().integer(call.db().frequency(value));
    }

    private void idleTime(Call call, Value value) {
        if (policy.get().isLfu()) {
            throw CommandError.of("An LFU maxmemory policy is selected, idle time not tracked." + POLICY_NOTE);
        }
        call.reply().integer(call.db().idleSeconds(value));
    }
}
