package dev.tazza.cluster.membership;

import dev.tazza.cluster.topology.Contact;
import dev.tazza.cluster.topology.Node;
import dev.tazza.cluster.topology.Topology;
import dev.tazza.config.ClusterSettings;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Moves a spare replica to a primary that has lost all of its own. Nothing is agreed: every replica works out the same
 * choice, which is the lowest ID among the replicas of the best-covered primaries.
 */
final class ReplicaMigration {
    private static final Logger LOG = LoggerFactory.getLogger(ReplicaMigration.class);
    /** After a failover, a primary looks like an orphan until its fellow replicas have turned to it. */
    private static final long ORPHAN_MILLIS = 5000;

    private final Topology topology;
    private final Environment environment;

    ReplicaMigration(Topology topology, Environment environment) {
        this.topology = topology;
        this.environment = environment;
    }

    void tick(boolean clusterUp) {
        Node myself = topology.myself();
        Node primary = myself.primary();
        if (primary == null) {
            return;
        }
        Node orphan = findOrphan();
        ClusterSettings settings = environment.settings();
        if (orphan != null
                && clusterUp
                && primary.isHealthy()
                && settings.clusterAllowReplicaMigration.get()
                && working(primary).size() > settings.clusterMigrationBarrier.get()
                && isChosen(primary)) {
            LOG.info("Migrating to orphaned master {}", orphan);
            topology.makeReplica(myself, orphan);
        }
    }

    private @Nullable Node findOrphan() {
        long now = environment.now();
        Node found = null;
        for (Node node : topology.nodes()) {
            Contact contact = node.contact;
            if (!node.hasSlots()
                    || !node.isHealthy()
                    || !contact.hadReplicas
                    || !working(node).isEmpty()) {
                contact.orphanedAt = Contact.NEVER;
            } else if (contact.orphanedAt == Contact.NEVER) {
                contact.orphanedAt = now;
            } else if (found == null && now - contact.orphanedAt > ORPHAN_MILLIS) {
                found = node;
            }
        }
        return found;
    }

    private boolean isChosen(Node myPrimary) {
        int mine = working(myPrimary).size();
        String myId = topology.myself().id();
        return topology.nodes().stream()
                .filter(Node::isHealthy)
                .map(ReplicaMigration::working)
                .allMatch(replicas -> replicas.size() < mine
                        || (replicas.size() == mine
                                && replicas.stream().allMatch(replica -> myId.compareTo(replica.id()) <= 0)));
    }

    private static List<Node> working(Node primary) {
        return primary.replicas().stream()
                .filter(replica -> !replica.hasFailed())
                .toList();
    }
}
