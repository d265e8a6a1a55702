package dev.tazza.cluster.membership;

import dev.tazza.cluster.topology.Contact;
import dev.tazza.cluster.topology.Node;
import dev.tazza.cluster.topology.Topology;
import java.util.HashSet;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * A replica's bid to replace its primary: it opens a new epoch and asks the voters, and with a majority that epoch
 * becomes the version of its claim. No other node can win the same epoch, so the claim beats every earlier one.
 *
 * <p>Replicas wait their turn, the one with the most data first, so that it usually wins and votes are seldom split.
 */
final class Election {
    private static final Logger LOG = LoggerFactory.getLogger(Election.class);
    /** Lets the news of the failure reach the voters first. A random delay of up to as much again is added. */
    private static final long FIRST_DELAY_MILLIS = 500;

    private static final long DELAY_PER_RANK_MILLIS = 1000;
    /** Between the elections of shards that have failed together, which would otherwise open the same epoch. */
    private static final long DELAY_PER_SHARD_MILLIS = 500;

    private static final long SHORTEST_POLL_MILLIS = 2000;

    /** One attempt to replace one primary. */
    private static final class Bid {
        final Node primary;
        final boolean manual;
        final long earliestAt;
        final Set<Node> votes = new HashSet<>();
        int rank;
        long openedAt = Contact.NEVER;
        long epoch;

        Bid(Node primary, boolean manual, long earliestAt) {
            this.primary = primary;
            this.manual = manual;
            this.earliestAt = earliestAt;
        }
    }

    private final Topology topology;
    private final Environment environment;
    private final Messenger messenger;
    private final Claims claims;
    private @Nullable Bid bid;
    private boolean toldOfStaleData;

    Election(Topology topology, Environment environment, Messenger messenger, Claims claims) {
        this.topology = topology;
        this.environment = environment;
        this.messenger = messenger;
        this.claims = claims;
    }

    /** {@code manual} says that an operator has asked for the failover, and all that it waited for has happened. */
    void review(boolean manual) {
        Node primary = topology.myself().primary();
        if (primary == null || !primary.hasSlots() || !(manual || mayReplace(primary))) {
            bid = null;
            return;
        }
        long now = environment.now();
        if (bid == null
                || bid.primary != primary
                || bid.manual != manual
                || (bid.openedAt != Contact.NEVER && now - bid.openedAt > 2 * pollMillis())) {
            bid = manual ? new Bid(primary, true, now) : schedule(primary);
        }
        if (bid.openedAt == Contact.NEVER) {
            // The other replicas' offsets may only just have come.
            bid.rank = manual ? 0 : Math.max(bid.rank, rank(primary));
            if (now >= bid.earliestAt + bid.rank * DELAY_PER_RANK_MILLIS) {
                bid.openedAt = now;
                // One vote a voter does not keep two replicas from winning one epoch: a primary that has been replaced
                // without knowing may vote for one, and its successor for the other.
                bid.epoch = topology.nextOwnEpoch();
                LOG.info("Starting a failover election for epoch {}.", bid.epoch);
                messenger.requestVotes(manual);
            }
        }
    }

    void countVote(Node voter, long epoch) {
        Bid open = bid;
        if (open == null
                || open.openedAt == Contact.NEVER
                || epoch != open.epoch
                || !voter.hasSlots()
                || open.primary != topology.myself().primary()
                || environment.now() - open.openedAt > pollMillis()) {
            return;
        }
        open.votes.add(voter);
        // A voter may have been replaced since, and its successor counts in its stead.
        open.votes.removeIf(earlier -> !earlier.hasSlots());
        if (open.votes.size() >= topology.majority()) {
            LOG.info("Failover election won: I'm the new master.");
            bid = null;
            claims.takeOver(open.epoch);
        }
    }

    void abandon() {
        bid = null;
    }

    private boolean mayReplace(Node primary) {
        if (!primary.hasFailed() || topology.myself().refusesFailover()) {
            return false;
        }
        boolean stale = isDataStale();
        if (stale && !toldOfStaleData) {
            LOG.warn("Currently unable to failover: this replica has diverged from its master, or has been disconnected"
                    + " from it for longer than cluster-replica-validity-factor allows.");
        }
        toldOfStaleData = stale;
        return !stale;
    }

    /** The timeout that it took to notice the failure is not held against the replica. */
    private boolean isDataStale() {
        long factor = environment.settings().clusterReplicaValidityFactor.get();
        double allowed = 1000.0 * environment.replicaPingSeconds().getAsLong()
                + (factor + 1.0) * (double) environment.nodeTimeout();
        return environment.host().hasDiverged()
                || (factor != 0 && (double) environment.host().millisOutOfTouch() > allowed);
    }

    private Bid schedule(Node primary) {
        long shardsBefore = topology.voters().stream()
                .filter(other -> other.hasFailed()
                        && !other.replicas().isEmpty()
                        && other.id().compareTo(primary.id()) < 0)
                .count();
        long delay = FIRST_DELAY_MILLIS
                + environment.random().nextLong(FIRST_DELAY_MILLIS)
                + shardsBefore * DELAY_PER_SHARD_MILLIS;
        LOG.info(
                "Start of election delayed for {} milliseconds (rank #{}, offset {}).",
                delay + rank(primary) * DELAY_PER_RANK_MILLIS,
                rank(primary),
                environment.host().replicationOffset());
        messenger.announce(primary.replicas());
        return new Bid(primary, false, environment.now() + delay);
    }

    /** How many of the shard's replicas go first. Their IDs decide between those that are level. */
    private int rank(Node primary) {
        Node myself = topology.myself();
        long offset = environment.host().replicationOffset();
        return (int) primary.replicas().stream()
                .filter(other -> other != myself && !other.refusesFailover() && !other.hasFailed())
                .filter(other -> other.contact.replicationOffset > offset
                        || (other.contact.replicationOffset == offset
                                && other.id().compareTo(myself.id()) < 0))
                .count();
    }

    private long pollMillis() {
        return Math.max(SHORTEST_POLL_MILLIS, 2 * environment.nodeTimeout());
    }
}
