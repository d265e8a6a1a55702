package dev.tazza.cluster.membership;

import dev.tazza.cluster.topology.Contact;
import dev.tazza.cluster.topology.Node;
import dev.tazza.cluster.topology.Topology;
import dev.tazza.cluster.wire.Message;
import dev.tazza.cluster.wire.NodeFlags;
import java.util.Map;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Decides which nodes have failed. A node that stays silent for the node timeout is suspected. Suspicions travel as
 * gossip, and whoever sees that a majority of the voters share one declares the failure to all.
 */
final class FailureDetector {
    private static final Logger LOG = LoggerFactory.getLogger(FailureDetector.class);
    /** A gap between ticks this long means that this node itself was held up. */
    private static final long STALL_MILLIS = 500;
    /** How far ahead another node's clock may be. */
    private static final long CLOCK_SKEW_MILLIS = 500;

    private static final long ALERT_EVERY_MILLIS = 1000;

    private final Topology topology;
    private final Environment environment;
    private final Messenger messenger;
    private long tickedAt;
    private long alertedAt;
    private boolean abstained;
    private boolean alertDue;

    FailureDetector(Topology topology, Environment environment, Messenger messenger) {
        this.topology = topology;
        this.environment = environment;
        this.messenger = messenger;
        topology.nodes().forEach(node -> node.contact.failedAt = environment.now());
    }

    void tick() {
        long now = environment.now();
        // After a slow command the answers may be waiting in the sockets, so no one is judged until those have been
        // read.
        abstained = now - tickedAt > STALL_MILLIS && !abstained;
        tickedAt = now;
        if (abstained) {
            return;
        }
        for (Node node : topology.others()) {
            Contact contact = node.contact;
            if (node.isHealthy()
                    && !node.isHandshake()
                    && contact.pingedAt != Contact.NEVER
                    && now - Math.max(contact.pingedAt, contact.heardAt) > environment.nodeTimeout()) {
                LOG.debug("Node {} may have failed", node);
                topology.health(node, Node.Health.SUSPECTED);
                alertDue |= node.hasSlots() && topology.myself().hasSlots();
                declareIfAgreed(node);
            }
        }
        if (alertDue && now - alertedAt >= ALERT_EVERY_MILLIS) {
            // A failover waits for this news, which the regular pings would take up to half a timeout to spread.
            alertDue = false;
            alertedAt = now;
            messenger.announce(topology.voters());
        }
    }

    void answered(Node node) {
        long now = environment.now();
        node.contact.pingedAt = Contact.NEVER;
        node.contact.pongAt = now;
        node.contact.connected = true;
        if (!node.hasFailed()) {
            topology.health(node, Node.Health.OK);
        } else if (!node.hasSlots() || now - node.contact.failedAt > 2 * environment.nodeTimeout()) {
            // One that still has slots is held as failed for a while, so that a failover under way can finish.
            LOG.info("Clear FAIL state for node {}: it is reachable again.", node);
            topology.health(node, Node.Health.OK);
        }
    }

    void hear(Node sender, Node subject, Message.Gossip gossip) {
        Contact contact = subject.contact;
        if ((gossip.flags() & (NodeFlags.SUSPECTED | NodeFlags.FAILED)) != 0) {
            if (sender.hasSlots()) {
                if (contact.failureReports.put(sender, environment.now()) == null) {
                    LOG.debug("Node {} reported node {} as not reachable.", sender, subject);
                }
                declareIfAgreed(subject);
            }
            return;
        }
        contact.failureReports.remove(sender);
        long pongAt = 1000 * gossip.pongAt();
        if (contact.pingedAt == Contact.NEVER
                && subject.isHealthy()
                && pongAt <= environment.now() + CLOCK_SKEW_MILLIS
                && countReports(subject) == 0) {
            // An answer that another node got spares this one a ping, which is what lets a cluster grow large.
            contact.pongAt = Math.max(contact.pongAt, pongAt);
        }
    }

    void hearFailure(Node sender, Node subject) {
        if (!subject.hasFailed()) {
            LOG.info("FAIL message received from {} about {}", sender, subject);
            markFailed(subject);
        }
    }

    /** How many voters other than this node have lately said that {@code node} does not answer. */
    int countReports(Node node) {
        long goodSince = environment.now() - 2 * environment.nodeTimeout();
        Map<Node, Long> reports = node.contact.failureReports;
        reports.entrySet()
                .removeIf(report ->
                        report.getValue() < goodSince || !report.getKey().hasSlots());
        return reports.size();
    }

    private void declareIfAgreed(Node node) {
        if (node.health() == Node.Health.SUSPECTED
                && countReports(node) + (topology.myself().hasSlots() ? 1 : 0) >= topology.majority()) {
            LOG.info("Marking node {} as failing (quorum reached).", node);
            markFailed(node);
            messenger.send(topology.nodes(), Message.Type.FAIL, new Message.Failure(node.id()));
        }
    }

    private void markFailed(Node node) {
        topology.health(node, Node.Health.FAILED);
        node.contact.failedAt = environment.now();
    }
}
