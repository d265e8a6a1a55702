package dev.tazza.replication.primary;

import dev.tazza.engine.Pauses;
import dev.tazza.persistence.Shutdown;
import dev.tazza.replication.backlog.ReplicationHistory;
import dev.tazza.replication.backlog.ReplicationStream;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Holds the stream still, so that replicas can reach its end before a shutdown or a failover. */
public final class ReplicaDrain implements Shutdown.Replicas {
    private static final Logger LOG = LoggerFactory.getLogger(ReplicaDrain.class);

    private final ReplicationHistory history;
    private final ReplicationStream stream;
    private final Replicas replicas;
    private final Pauses pauses;
    private final Set<Pauses.Purpose> purposes = EnumSet.noneOf(Pauses.Purpose.class);

    public ReplicaDrain(ReplicationHistory history, ReplicationStream stream, Replicas replicas, Pauses pauses) {
        this.history = history;
        this.stream = stream;
        this.replicas = replicas;
        this.pauses = pauses;
    }

    /** Those that never acknowledge, or are not yet following the stream, are not waited for. */
    @Override
    public boolean areCaughtUp() {
        return replicas.count(replica -> replica.isOnline() && !replica.legacy && !isLevel(replica)) == 0;
    }

    @Override
    public void waitBegins() {
        begin(Pauses.Purpose.SHUTDOWN);
    }

    @Override
    public void waitAbandoned() {
        end(Pauses.Purpose.SHUTDOWN);
    }

    @Override
    public void report() {
        List<Replica> connected = replicas.list();
        for (Replica replica : connected) {
            if (!hasReachedEnd(replica)) {
                LOG.warn(
                        "Lagging replica {} is {} bytes behind.",
                        replica,
                        history.offset() - replica.acknowledgedOffset());
            }
        }
        if (!connected.isEmpty()) {
            LOG.info(
                    "{} of {} replicas are in sync when shutting down.",
                    replicas.count(this::hasReachedEnd),
                    connected.size());
        }
    }

    public boolean isLevel(Replica replica) {
        return replica.isOnline() && hasReachedEnd(replica);
    }

    public void begin(Pauses.Purpose purpose) {
        purposes.add(purpose);
        stream.askForAcknowledgements();
        replicas.pinging(false);
        pauses.pause(purpose, Pauses.Scope.WRITES, Pauses.UNTIL_RESUMED);
    }

    public void end(Pauses.Purpose purpose) {
        purposes.remove(purpose);
        replicas.pinging(purposes.isEmpty());
        pauses.resume(purpose);
    }

    private boolean hasReachedEnd(Replica replica) {
        return replica.acknowledgedOffset() >= history.offset();
    }
}
