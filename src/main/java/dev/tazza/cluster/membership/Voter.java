package dev.tazza.cluster.membership;

import dev.tazza.cluster.topology.Node;
import dev.tazza.cluster.topology.Topology;
import dev.tazza.cluster.wire.Message;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A primary's part in elections. It votes once in an epoch, and the vote is on disk before it leaves. */
final class Voter {
    private static final Logger LOG = LoggerFactory.getLogger(Voter.class);

    private final Topology topology;
    private final Environment environment;
    private final Messenger messenger;

    Voter(Topology topology, Environment environment, Messenger messenger) {
        this.topology = topology;
        this.environment = environment;
        this.messenger = messenger;
    }

    /** A refusal is not answered. */
    void consider(Node candidate, Message.Sender request) {
        if (!topology.myself().hasSlots()) {
            return;
        }
        String objection = objection(candidate, request);
        if (objection != null) {
            LOG.warn("Failover auth denied to {}: {}", candidate, objection);
            return;
        }
        topology.votedIn(topology.currentEpoch());
        candidate.shardPrimary().contact.votedAt = environment.now();
        messenger.send(List.of(candidate), Message.Type.VOTE, new Message.Empty());
        LOG.info("Failover auth granted to {} for epoch {}", candidate, topology.currentEpoch());
    }

    private @Nullable String objection(Node candidate, Message.Sender request) {
        Node primary = candidate.primary();
        if (request.currentEpoch() < topology.currentEpoch()) {
            return "its epoch is past";
        } else if (topology.lastVoteEpoch() == topology.currentEpoch()) {
            return "already voted for epoch " + topology.currentEpoch();
        } else if (primary == null) {
            return "it is not known as the replica of any node";
        } else if (!primary.hasFailed() && !request.has(Message.Sender.FORCED)) {
            return "its master is up";
        } else if (!request.has(Message.Sender.FORCED)
                && environment.now() - primary.contact.votedAt < 2 * environment.nodeTimeout()) {
            // The last candidate may have won, and needs time to say so.
            return "voted for a replica of its master only just now";
        }
        boolean outdated = request.slots().stream()
                .mapToObj(topology::owner)
                .anyMatch(owner -> owner != null && owner.configEpoch() > request.configEpoch());
        return outdated ? "a slot that it asks for has a newer owner" : null;
    }
}
