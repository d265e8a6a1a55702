package dev.tazza.command.cluster;

import static dev.tazza.engine.Flag.ADMIN;
import static dev.tazza.engine.Flag.NO_SCRIPT;
import static dev.tazza.engine.Flag.STALE;

import dev.tazza.cluster.Cluster;
import dev.tazza.cluster.membership.Member;
import dev.tazza.cluster.topology.Address;
import dev.tazza.cluster.topology.Node;
import dev.tazza.cluster.wire.PacketReader;
import dev.tazza.config.type.NumberSetting;
import dev.tazza.engine.Arguments;
import dev.tazza.engine.Call;
import dev.tazza.engine.CommandTable;
import dev.tazza.resp.CommandError;
import io.netty.util.NetUtil;
import java.net.InetAddress;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Joining and leaving a cluster, and changing a node's role in it. */
public final class MembershipCommands extends ClusterFamily {
    public MembershipCommands(@Nullable Cluster cluster) {
        super(cluster);
    }

    @Override
    public void declare(CommandTable table) {
        table.add(order("meet", -4, this::meet)
                .syntax("ip port:integer [cluster-bus-port:integer]")
                .summary("Joins this node and another into one cluster."));
        table.add(order("forget", 3, this::forget).syntax("node-id").summary("Removes a node from the cluster."));
        table.add(order("replicate", 3, this::replicate)
                .syntax("node-id")
                .summary("Makes this node a replica of a primary."));
        table.add(order("failover", -2, this::failOver)
                .syntax("[FORCE | TAKEOVER]")
                .summary("Has this replica take its primary's place."));
        table.add(clusterCommand("cluster|reset", -2, this::reset)
                .flags(ADMIN, NO_SCRIPT, STALE)
                .syntax("[HARD | SOFT]")
                .summary("Makes this node forget all others and its slots; HARD also gives it a new ID."));
        table.add(order("set-config-epoch", 3, this::setEpoch)
                .syntax("config-epoch:integer")
                .summary("Gives a new node its config epoch."));
        table.add(order("bumpepoch", 2, this::bumpEpoch)
                .tips(VARIES)
                .summary("Gives this node the highest config epoch, without a vote."));
        table.add(order("saveconfig", 2, call -> carryOut(call, member()::save)).summary("Writes the nodes file."));
    }

    private void meet(Call call) {
        call.requireAtMost(5);
        long port = call.longArg(3, "Invalid base port specified: " + quoted(call.arg(3)));
        long busPort = call.count() == 5
                ? call.longArg(4, "Invalid bus port specified: " + quoted(call.arg(4)))
                : port + Address.BUS_PORT_OFFSET;
        InetAddress ip = NetUtil.createInetAddressFromIpAddressString(quoted(call.arg(2)));
        if (ip == null || Math.min(port, busPort) <= 0 || Math.max(port, busPort) > NumberSetting.MAX_PORT) {
            throw CommandError.of("Invalid node address specified: " + quoted(call.arg(2)) + ":" + quoted(call.arg(3)));
        }
        Address address = Address.of(
                NetUtil.toAddressString(ip),
                (int) port,
                0,
                (int) busPort,
                cluster().isTls());
        carryOut(call, () -> CommandError.refuseIf(!member().meet(address), "The cluster has as many nodes as it may"));
    }

    private void forget(Call call) {
        String id = quoted(call.arg(2));
        if (topology().find(id) == null && member().wasForgotten(id)) {
            // Gossip got here before the operator did.
            call.reply().ok();
            return;
        }
        Node node = node(call.arg(2));
        CommandError.refuseIf(node == myself(), "I tried hard but I can't forget myself...");
        CommandError.refuseIf(node == myself().primary(), "Can't forget my master!");
        carryOut(call, () -> member().forget(node));
    }

    private void replicate(Call call) {
        Node primary = node(call.arg(2));
        CommandError.refuseIf(primary == myself(), "Can't replicate myself");
        CommandError.refuseIf(!primary.isPrimary(), "I can only replicate a master, not a replica.");
        CommandError.refuseIf(
                myself().isPrimary() && (myself().hasSlots() || call.db().size() > 0),
                "To set a master the node must be empty and without assigned slots.");
        carryOut(call, () -> {
            topology().makeReplica(myself(), primary);
            member().announce();
        });
    }

    private void failOver(Call call) {
        if (call.client().isReplaying()) {
            // A Valkey that is shutting down tells all of its replicas which is to take over, and picks only its own
            // kind.
            call.reply().ok();
            return;
        }
        call.requireAtMost(3);
        Member.FailoverMode mode = call.count() == 2
                ? Member.FailoverMode.COORDINATED
                : Arguments.toChoice(call.arg(2), List.of(Member.FailoverMode.FORCE, Member.FailoverMode.TAKEOVER));
        CommandError.refuseIf(myself().isPrimary(), "You should send CLUSTER FAILOVER to a replica");
        Node primary = myself().primary();
        if (primary == null) {
            throw CommandError.of("I'm a replica but my master is unknown to me");
        }
        CommandError.refuseIf(
                mode == Member.FailoverMode.COORDINATED && (primary.hasFailed() || !primary.contact.connected),
                "Master is down or failed, please use CLUSTER FAILOVER FORCE");
        carryOut(call, () -> member().failOver(mode));
    }

    private void reset(Call call) {
        call.requireAtMost(3);
        Arguments options = call.argumentsFrom(2);
        boolean hard = !options.take("SOFT") && options.take("HARD");
        options.end();
        boolean replica = myself().isReplica();
        CommandError.refuseIf(
                !replica && call.db().size() > 0, "CLUSTER RESET can't be called with master nodes containing keys");
        carryOut(call, () -> {
            member().reset(hard);
            cluster().describeMyself();
            if (replica) {
                call.db().flush();
                call.propagateAs("FLUSHALL").end();
            }
        });
    }

    private void setEpoch(Call call) {
        long epoch = call.longArg(2);
        CommandError.refuseIf(
                epoch < 0 || epoch > PacketReader.MAX_EPOCH / 2, "Invalid config epoch specified: " + epoch);
        CommandError.refuseIf(
                topology().nodes().size() > 1,
                "The user can assign a config epoch only when the node does not know any other node.");
        CommandError.refuseIf(myself().configEpoch() != 0, "Node config epoch is already non-zero");
        carryOut(call, () -> topology().configEpoch(myself(), epoch));
    }

    private void bumpEpoch(Call call) {
        long before = myself().configEpoch();
        cluster().order(member()::takeNewEpoch);
        call.reply().simple((myself().configEpoch() == before ? "STILL " : "BUMPED ") + myself().configEpoch());
    }
}
