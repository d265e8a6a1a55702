package dev.tazza.command.cluster;

import static dev.tazza.engine.Flag.ADMIN;

import dev.tazza.cluster.Cluster;
import dev.tazza.cluster.membership.Link;
import dev.tazza.cluster.membership.Links;
import dev.tazza.cluster.topology.Node;
import dev.tazza.cluster.topology.Topology;
import dev.tazza.cluster.wire.Message;
import dev.tazza.engine.Call;
import dev.tazza.engine.CommandTable;
import dev.tazza.engine.report.DebugActions;
import dev.tazza.resp.CommandError;
import dev.tazza.resp.ReplyWriter;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The health of the cluster and of the links between its nodes. */
public final class BusCommands extends ClusterFamily {
    public BusCommands(@Nullable Cluster cluster) {
        super(cluster);
    }

    @Override
    public void declare(CommandTable table) {
        table.add(query("info", 2, this::describe)
                .tips(VARIES)
                .summary("Says whether the cluster is up, and counts its slots, nodes and messages."));
        table.add(query("links", 2, this::listLinks)
                .tips(VARIES)
                .since("7.0.0")
                .summary("Lists this node's connections on the bus."));
        table.add(query(
                        "count-failure-reports",
                        3,
                        call -> call.reply().integer(member().countFailureReports(node(call.arg(2)))))
                .flags(ADMIN)
                .tips(VARIES)
                .syntax("node-id")
                .summary("Counts the primaries that have lately found a node silent."));
    }

    public void addTo(DebugActions debug) {
        debug.add(
                "internal_secret",
                2,
                "",
                "Gives a checksum of the secret that the cluster gossips.",
                call -> call.reply().integer(member().secretChecksum()));
        debug.add(
                "clusterlink",
                5,
                "KILL <TO | FROM | ALL> <node-id | ALL>",
                "Closes links of the cluster bus.",
                this::killLinks);
        debug.add(
                "drop-cluster-packet-filter",
                3,
                "type",
                "Ignores the bus's packets of one type: -1 is none, and -2 all.",
                call -> {
                    member().links().dropIncoming(call.longArg(2));
                    call.reply().ok();
                });
    }

    private void describe(Call call) {
        Topology topology = topology();
        Links links = member().links();
        Map<String, Object> fields = new LinkedHashMap<>();
        fields.put("cluster_state", member().isClusterUp() ? "ok" : "fail");
        fields.put("cluster_slots_assigned", topology.assignedSlots());
        fields.put("cluster_slots_ok", countSlots(Node.Health.OK));
        fields.put("cluster_slots_pfail", countSlots(Node.Health.SUSPECTED));
        fields.put("cluster_slots_fail", countSlots(Node.Health.FAILED));
        fields.put("cluster_known_nodes", topology.nodes().size());
        fields.put("cluster_size", topology.voters().size());
        fields.put("cluster_current_epoch", topology.currentEpoch());
        fields.put("cluster_my_epoch", myself().shardPrimary().configEpoch());
        putMessages(fields, "sent", links.sent());
        putMessages(fields, "received", links.received());
        fields.put("total_cluster_links_buffer_limit_exceeded", links.overflows());
        StringBuilder text = new StringBuilder();
        fields.forEach(
                (name, value) -> text.append(name).append(':').append(value).append("\r\n"));
        call.reply().verbatim(text.toString());
    }

    private int countSlots(Node.Health health) {
        return topology().voters().stream()
                .filter(node -> node.health() == health)
                .mapToInt(node -> node.slots().cardinality())
                .sum();
    }

    private static void putMessages(Map<String, Object> fields, String direction, Map<Message.Type, Long> counts) {
        counts.forEach((type, count) -> fields.put("cluster_stats_messages_" + type.word() + "_" + direction, count));
        fields.put(
                "cluster_stats_messages_" + direction,
                counts.values().stream().mapToLong(Long::longValue).sum());
    }

    private void listLinks(Call call) {
        List<Link> links = member().links().identified();
        ReplyWriter reply = call.reply();
        reply.array(links.size());
        for (Link link : links) {
            reply.map(6);
            reply.field("direction", link.isInbound() ? "from" : "to");
            reply.field("node", link.node().id());
            reply.field("create-time", link.createdAt());
            reply.field("events", link.unsentBytes() > 0 ? "rw" : "r");
            // Each packet has an array of its own size.
            reply.field("send-buffer-allocated", link.unsentBytes());
            reply.field("send-buffer-used", link.unsentBytes());
        }
    }

    private void killLinks(Call call) {
        if (!call.arg(2).is("KILL")) {
            throw call.subcommandSyntaxError();
        }
        Node peer = call.arg(4).is("ALL") ? null : node(call.arg(4));
        boolean from = call.arg(3).is("FROM") || call.arg(3).is("ALL");
        boolean to = call.arg(3).is("TO") || call.arg(3).is("ALL");
        CommandError.refuseIf(!from && !to, "Unknown direction " + quoted(call.arg(3)));
        Links links = member().links();
        links.identified().stream()
                .filter(link -> (peer == null || link.node() == peer) && (link.isInbound() ? from : to))
                .forEach(links::close);
        call.reply().ok();
    }
}
