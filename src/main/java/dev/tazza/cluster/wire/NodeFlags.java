package dev.tazza.cluster.wire;

import dev.tazza.cluster.topology.Node;

/** The bits that describe a node on the bus. Those that are not here mean nothing to a receiver, or only to Valkey. */
public final class NodeFlags {
    public static final int PRIMARY = 1;
    public static final int REPLICA = 1 << 1;
    public static final int SUSPECTED = 1 << 2;
    public static final int FAILED = 1 << 3;
    public static final int MYSELF = 1 << 4;
    public static final int HANDSHAKE = 1 << 5;
    public static final int NO_ADDRESS = 1 << 6;
    public static final int HAD_REPLICAS = 1 << 8;
    public static final int NO_FAILOVER = 1 << 9;
    /** Valkey sets it from 8.0 on, to offer a shorter header, and Redis does not. */
    public static final int VALKEY = 1 << 11;

    private NodeFlags() {}

    public static int of(Node node) {
        return (node.isReplica() ? REPLICA : PRIMARY)
                | (node.isHealthy() ? 0 : node.hasFailed() ? FAILED : SUSPECTED)
                | (node.contact.hadReplicas ? HAD_REPLICAS : 0)
                | (node.refusesFailover() ? NO_FAILOVER : 0);
    }
}
