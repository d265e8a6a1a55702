package dev.tazza.command.cluster;

import static dev.tazza.engine.Flag.ADMIN;

import dev.tazza.bytes.HashSlot;
import dev.tazza.bytes.Slice;
import dev.tazza.cluster.Cluster;
import dev.tazza.cluster.Endpoints;
import dev.tazza.cluster.topology.Node;
import dev.tazza.cluster.topology.NodeLines;
import dev.tazza.cluster.topology.Topology;
import dev.tazza.config.ClusterSettings;
import dev.tazza.engine.Call;
import dev.tazza.engine.CommandTable;
import dev.tazza.engine.Declaration;
import dev.tazza.resp.CommandError;
import dev.tazza.resp.ReplyWriter;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** The map of the cluster, in the forms that clients and tools read. */
public final class TopologyCommands extends ClusterFamily {
    public TopologyCommands(@Nullable Cluster cluster) {
        super(cluster);
    }

    @Override
    public void declare(CommandTable table) {
        table.add(query("myid", 2, call -> call.reply().bulk(myself().id())).summary("Gives this node's ID."));
        table.add(query("myshardid", 2, call -> call.reply().bulk(myself().shardId()))
                .tips(VARIES)
                .since("7.2.0")
                .summary("Gives the ID of this node's shard."));
        table.add(query("nodes", 2, this::listNodes).tips(VARIES).summary("Describes each node in a line."));
        table.add(query("slots", 2, this::listSlots)
                .tips(VARIES)
                .deprecated("7.0.0", "`CLUSTER SHARDS`")
                .summary("Lists the runs of slots, each with its primary and replicas."));
        table.add(query("shards", 2, this::listShards)
                .tips(VARIES)
                .since("7.0.0")
                .summary("Lists the shards, each with its slots and nodes."));
        table.add(replicasQuery("replicas").since("5.0.0"));
        table.add(replicasQuery("slaves").deprecated("5.0.0", "`CLUSTER REPLICAS`"));
    }

    private Declaration replicasQuery(String name) {
        return query(name, 3, this::listReplicas)
                .flags(ADMIN)
                .tips(VARIES)
                .syntax("node-id")
                .summary("Describes each replica of a primary in a line.");
    }

    private void listNodes(Call call) {
        call.reply()
                .verbatim(topology().nodes().stream()
                        .map(node -> line(call, node) + "\n")
                        .collect(Collectors.joining()));
    }

    private void listReplicas(Call call) {
        Node primary = node(call.arg(2));
        CommandError.refuseIf(primary.isReplica(), "The specified node is not a master");
        call.reply()
                .bulks(primary.replicas().stream()
                        .map(replica -> line(call, replica))
                        .toList());
    }

    private String line(Call call, Node node) {
        return NodeLines.forClient(topology(), node, cluster().endpoints().usesTls(call.client()));
    }

    private void listSlots(Call call) {
        Topology topology = topology();
        ReplyWriter reply = call.reply();
        long mark = reply.begin();
        int runs = 0;
        for (int first = 0, end = 1; first < HashSlot.COUNT; first = end++) {
            Node owner = topology.owner(first);
            while (end < HashSlot.COUNT && topology.owner(end) == owner) {
                end++;
            }
            if (owner != null) {
                List<Node> readable = owner.replicas().stream()
                        .filter(replica -> health(replica).equals("online"))
                        .toList();
                reply.array(3L + readable.size());
                reply.integer(first);
                reply.integer(end - 1L);
                writeEndpoint(call, owner);
                readable.forEach(replica -> writeEndpoint(call, replica));
                runs++;
            }
        }
        reply.endArray(mark, runs);
    }

    /** The preferred name comes first, and the others in a map at the end. */
    private void writeEndpoint(Call call, Node node) {
        Endpoints endpoints = cluster().endpoints();
        ClusterSettings.Endpoint preferred = endpoints.preferred();
        ReplyWriter reply = call.reply();
        reply.array(4);
        reply.bulkOrNil(
                preferred == ClusterSettings.Endpoint.UNKNOWN_ENDPOINT
                        ? null
                        : Slice.of(endpoints.host(node, call.client())));
        reply.integer(endpoints.port(node, call.client()));
        reply.bulk(node.id());
        Map<String, Object> others = new LinkedHashMap<>();
        if (preferred != ClusterSettings.Endpoint.IP) {
            others.put("ip", cluster().endpoints().ip(node, call.client()));
        }
        if (preferred != ClusterSettings.Endpoint.HOSTNAME && !node.hostname().isEmpty()) {
            others.put("hostname", node.hostname());
        }
        writeMap(reply, others);
    }

    private void listShards(Call call) {
        Map<String, List<Node>> shards = topology().nodes().stream()
                .filter(node -> !node.isHandshake())
                .sorted(Comparator.comparing(Node::isReplica))
                .collect(Collectors.groupingBy(Node::shardId, LinkedHashMap::new, Collectors.toList()));
        ReplyWriter reply = call.reply();
        reply.array(shards.size());
        for (List<Node> shard : shards.values()) {
            List<Integer> bounds =
                    shard.stream().flatMap(node -> node.slotRanges().stream()).toList();
            reply.map(2);
            reply.bulk("slots");
            reply.array(bounds.size());
            bounds.forEach(bound -> reply.integer(bound));
            reply.bulk("nodes");
            reply.array(shard.size());
            shard.forEach(node -> writeMap(reply, describe(call, node)));
        }
    }

    private Map<String, Object> describe(Call call, Node node) {
        Map<String, Object> fields = new LinkedHashMap<>();
        fields.put("id", node.id());
        if (node.address().tcpPort() != 0) {
            fields.put("port", node.address().tcpPort());
        }
        if (node.address().tlsPort() != 0) {
            fields.put("tls-port", node.address().tlsPort());
        }
        fields.put("ip", cluster().endpoints().ip(node, call.client()));
        fields.put("endpoint", cluster().endpoints().host(node, call.client()));
        if (!node.hostname().isEmpty()) {
            fields.put("hostname", node.hostname());
        }
        fields.put("role", node.isReplica() ? "replica" : "master");
        fields.put("replication-offset", cluster().replicationOffset(node));
        fields.put("health", health(node));
        return fields;
    }

    private String health(Node node) {
        return node.hasFailed()
                ? "fail"
                : node.isReplica() && cluster().replicationOffset(node) == 0 ? "loading" : "online";
    }

    private static void writeMap(ReplyWriter reply, Map<String, Object> fields) {
        reply.map(fields.size());
        fields.forEach((name, value) -> {
            if (value instanceof Number number) {
                reply.field(name, number.longValue());
            } else {
                reply.field(name, value.toString());
            }
        });
    }
}
