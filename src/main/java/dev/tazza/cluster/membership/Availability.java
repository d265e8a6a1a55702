package dev.tazza.cluster.membership;

import dev.tazza.bytes.HashSlot;
import dev.tazza.cluster.topology.Contact;
import dev.tazza.cluster.topology.Node;
import dev.tazza.cluster.topology.Topology;
import java.util.List;

/**
 * Whether this node takes the cluster to be up. A primary that may have been replaced without knowing must not take
 * writes, so it is down in a minority, and for a while after that or a restart, until news can have reached it.
 */
final class Availability {
    private static final long START_DELAY_MILLIS = 2000;
    private static final long SHORTEST_REJOIN_MILLIS = 500;
    private static final long LONGEST_REJOIN_MILLIS = 5000;

    private final Topology topology;
    private final Environment environment;
    /** Whether the view is still the one from the nodes file. */
    private boolean starting;

    private long startedAt = Contact.NEVER;
    private long inMinorityAt = Contact.NEVER;

    Availability(Topology topology, Environment environment) {
        this.topology = topology;
        this.environment = environment;
        starting = topology.nodes().size() > 1;
    }

    /** The wait after a start runs from the first tick, when the data has been loaded and the node begins to dial. */
    void tick() {
        startedAt = startedAt == Contact.NEVER ? environment.now() : startedAt;
    }

    boolean isUp() {
        long now = environment.now();
        Node myself = topology.myself();
        List<Node> voters = topology.voters();
        if (voters.isEmpty()) {
            starting = false;
            return false;
        }
        int majority = voters.size() / 2 + 1;
        if (voters.stream().filter(Node::isHealthy).count() < majority) {
            inMinorityAt = now;
            return false;
        }
        if (starting) {
            long heard = voters.stream()
                    .filter(voter -> voter == myself || voter.contact.connected)
                    .count();
            starting = myself.hasSlots()
                    && (startedAt == Contact.NEVER || now - startedAt < START_DELAY_MILLIS || heard < majority);
        }
        long rejoinMillis =
                Math.min(Math.max(environment.nodeTimeout(), SHORTEST_REJOIN_MILLIS), LONGEST_REJOIN_MILLIS);
        if (starting || (myself.isPrimary() && now - inMinorityAt < rejoinMillis)) {
            return false;
        }
        return !environment.settings().clusterRequireFullCoverage.get()
                || (topology.assignedSlots() == HashSlot.COUNT
                        && voters.stream().noneMatch(Node::hasFailed));
    }
}
