package dev.tazza.cluster;

import static java.util.Objects.requireNonNull;

import dev.tazza.bytes.HashSlot;
import dev.tazza.bytes.Slice;
import dev.tazza.engine.Call;
import dev.tazza.engine.Command;
import dev.tazza.engine.CommandRunner;
import dev.tazza.engine.CommandTable;
import dev.tazza.engine.Flag;
import dev.tazza.engine.KeyFinder;
import dev.tazza.engine.KeyFlag;
import dev.tazza.engine.KeySpec;
import dev.tazza.engine.transaction.Transaction;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Finds the keys of a call, which for EXEC are those of its transaction, and the slot that they share. It is reused. */
final class CallKeys implements KeyFinder.Visitor {
    /** In place of a slot, for keys that do not share one. */
    static final int SEVERAL = -2;

    /** In place of the position of a command's only key. */
    private static final int NO_KEYS = 0;

    private static final int OTHER_KEYS = -1;

    private final CommandRunner runner;
    private final List<Slice> keys = new ArrayList<>();
    private final @Nullable Command exec;
    /** By the command's id. */
    private final int[] onlyKey;

    private @Nullable Call visited;
    private boolean channels;

    CallKeys(CommandTable table, CommandRunner runner) {
        this.runner = runner;
        exec = table.named("exec");
        onlyKey = table.all().stream().mapToInt(this::findOnlyKey).toArray();
    }

    /** {@link HashSlot#NONE} if it has no keys. */
    int slotOf(Call call) {
        int position = onlyKey[call.command().id()];
        if (position != OTHER_KEYS) {
            return position == NO_KEYS ? HashSlot.NONE : HashSlot.of(call.arg(position));
        }
        int slot = HashSlot.NONE;
        gather(call);
        for (int i = 0; i < keys.size() && slot != SEVERAL; i++) {
            int next = HashSlot.of(keys.get(i));
            slot = i == 0 || next == slot ? next : SEVERAL;
        }
        keys.clear();
        return slot;
    }

    /** The keys are on loan from the call. */
    List<Slice> of(Call call) {
        gather(call);
        List<Slice> found = List.copyOf(keys);
        keys.clear();
        return found;
    }

    /** Whether the call last given to {@link #of} names a shard channel. */
    boolean includeChannels() {
        return channels;
    }

    @Override
    public void key(int index, Set<KeyFlag> flags) {
        keys.add(requireNonNull(visited).arg(index));
        channels |= flags.contains(KeyFlag.NOT_KEY);
    }

    private void gather(Call call) {
        keys.clear();
        channels = false;
        Transaction transaction = call.command() == exec ? Transaction.of(call.client()) : null;
        if (transaction == null) {
            visit(call);
        } else {
            transaction.queued().forEach(words -> visit(runner.describe(call.client(), words)));
        }
    }

    /** A call whose keys cannot be made out counts as having none, and gets its own error from its handler. */
    private void visit(Call call) {
        int before = keys.size();
        visited = call;
        if (onlyKey[call.command().id()] != NO_KEYS && !call.command().findKeys(call, this)) {
            keys.subList(before, keys.size()).clear();
        }
        visited = null;
    }

    private int findOnlyKey(Command command) {
        List<KeySpec> specs = command.keySpecs();
        // A client may leave a channel wherever it is.
        if ((specs.isEmpty() && command != exec) || command.name().equals("sunsubscribe")) {
            return NO_KEYS;
        }
        boolean single = specs.size() == 1
                && command.firstKey > 0
                && command.firstKey < Math.abs(command.arity())
                && specs.get(0).extent() instanceof KeySpec.Range range
                && range.last() == 0
                && !command.has(Flag.MOVABLE_KEYS);
        return single ? command.firstKey : OTHER_KEYS;
    }
}
