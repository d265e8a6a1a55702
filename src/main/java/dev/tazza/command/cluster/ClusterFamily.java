package dev.tazza.command.cluster;

import static dev.tazza.engine.Flag.ADMIN;
import static dev.tazza.engine.Flag.LOADING;
import static dev.tazza.engine.Flag.NO_ASYNC_LOADING;
import static dev.tazza.engine.Flag.STALE;

import dev.tazza.bytes.HashSlot;
import dev.tazza.bytes.Slice;
import dev.tazza.cluster.Cluster;
import dev.tazza.cluster.membership.Member;
import dev.tazza.cluster.topology.Node;
import dev.tazza.cluster.topology.Topology;
import dev.tazza.engine.Call;
import dev.tazza.engine.Command;
import dev.tazza.engine.CommandFamily;
import dev.tazza.engine.Declaration;
import dev.tazza.engine.Group;
import dev.tazza.resp.CommandError;
import java.util.BitSet;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** What the families of cluster mode share. Their commands exist on every server, since clients probe with them. */
abstract class ClusterFamily implements CommandFamily {
    static final String VARIES = "nondeterministic_output";

    private static final int QUOTED_BYTES = 128;

    private final @Nullable Cluster cluster;

    ClusterFamily(@Nullable Cluster cluster) {
        this.cluster = cluster;
    }

    @Override
    public final Group group() {
        return Group.CLUSTER;
    }

    /** A command that is refused outside a cluster. */
    final Declaration clusterCommand(String name, int arity, Command.Handler handler) {
        return Command.command(name, cluster == null ? call -> cluster() : handler)
                .arity(arity)
                .since("3.0.0");
    }

    /** A subcommand that only looks at the topology. */
    final Declaration query(String name, int arity, Command.Handler handler) {
        return clusterCommand("cluster|" + name, arity, handler).flags(LOADING, STALE);
    }

    /** A subcommand that changes it. */
    final Declaration order(String name, int arity, Command.Handler handler) {
        return clusterCommand("cluster|" + name, arity, handler).flags(ADMIN, STALE, NO_ASYNC_LOADING);
    }

    final Cluster cluster() {
        if (cluster == null) {
            throw CommandError.of("This instance has cluster support disabled");
        }
        return cluster;
    }

    final Topology topology() {
        return cluster().topology();
    }

    final Node myself() {
        return topology().myself();
    }

    final Member member() {
        return cluster().member();
    }

    /** Makes a change that has been checked, and says OK once it is on disk. */
    final void carryOut(Call call, Runnable change) {
        cluster().order(change);
        call.reply().ok();
    }

    final Node node(Slice id) {
        return node(id, "Unknown node ");
    }

    final Node node(Slice id, String complaint) {
        Node node = topology().find(quoted(id));
        if (node == null) {
            throw CommandError.of(complaint + quoted(id));
        }
        return node;
    }

    static int slot(Call call, int index) {
        return (int) call.longArg(index, 0, HashSlot.COUNT - 1, "Invalid or out of range slot");
    }

    /** The slots from the argument at {@code index} to the next, both included. */
    static IntStream slotRange(Call call, int index) {
        int first = slot(call, index);
        int last = slot(call, index + 1);
        CommandError.refuseIf(first > last, "start slot number " + first + " is greater than end slot number " + last);
        return IntStream.rangeClosed(first, last);
    }

    static void addOnce(BitSet slots, int slot) {
        if (slots.get(slot)) {
            throw CommandError.of("Slot " + slot + " specified multiple times");
        }
        slots.set(slot);
    }

    static String quoted(Slice word) {
        return word.abbreviate(QUOTED_BYTES);
    }
}
