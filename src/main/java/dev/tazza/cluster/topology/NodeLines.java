package dev.tazza.cluster.topology;

import java.util.List;
import java.util.StringJoiner;

/**
 * Writes nodes as the lines of CLUSTER NODES and of the nodes file, which adds the {@code name=value} pairs.
 *
 * <pre>
 * id ip:port@busport[,hostname[,name=value ...]] flags primary pinged pong epoch link [slot | first-last | [slot-&gt;-id] | [slot-&lt;-id] ...]
 * </pre>
 */
public final class NodeLines {
    private NodeLines() {}

    /** Without a line break. The port is the one for TLS or the plain one. */
    public static String forClient(Topology topology, Node node, boolean tls) {
        return line(topology, node, tls, node.hostname.isEmpty() ? "" : "," + node.hostname);
    }

    public static String file(Topology topology) {
        StringBuilder file = new StringBuilder();
        for (Node node : topology.nodes()) {
            if (!node.isHandshake()) {
                String extras = "," + node.hostname + (node.humanName.isEmpty() ? "" : ",nodename=" + node.humanName)
                        + ",tls-port=" + node.address.tlsPort() + ",shard-id=" + node.shardId;
                file.append(line(topology, node, false, extras)).append('\n');
            }
        }
        return file + "vars currentEpoch " + topology.currentEpoch() + " lastVoteEpoch " + topology.lastVoteEpoch()
                + "\n";
    }

    private static String line(Topology topology, Node node, boolean tls, String extras) {
        boolean myself = node == topology.myself();
        StringJoiner line = new StringJoiner(" ")
                .add(node.id())
                .add(node.address.ip() + ":" + node.address.port(tls) + "@" + node.address.busPort() + extras)
                .add(flags(node, myself))
                .add(node.primary == null ? "-" : node.primary.id())
                .add(node.contact.pingedAt + " " + node.contact.pongAt + " " + node.shardPrimary().configEpoch)
                .add(myself || node.contact.connected ? "connected" : "disconnected");
        List<Integer> bounds = node.slotRanges();
        for (int i = 0; i < bounds.size(); i += 2) {
            int first = bounds.get(i);
            int last = bounds.get(i + 1);
            line.add(first == last ? Integer.toString(first) : first + "-" + last);
        }
        if (myself) {
            topology.migrating().forEach((slot, target) -> line.add("[" + slot + "->-" + target.id() + "]"));
            topology.importing().forEach((slot, source) -> line.add("[" + slot + "-<-" + source.id() + "]"));
        }
        return line.toString();
    }

    private static String flags(Node node, boolean myself) {
        if (node.isHandshake()) {
            return "handshake";
        }
        return (myself ? "myself," : "")
                + (node.replica ? "slave" : "master")
                + (node.isHealthy() ? "" : node.hasFailed() ? ",fail" : ",fail?")
                + (myself || node.address.isKnown() ? "" : ",noaddr")
                + (node.noFailover ? ",nofailover" : "");
    }
}
