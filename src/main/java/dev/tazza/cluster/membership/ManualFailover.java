package dev.tazza.cluster.membership;

import dev.tazza.cluster.topology.Node;
import dev.tazza.cluster.topology.Topology;
import dev.tazza.cluster.wire.Message;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Both sides of CLUSTER FAILOVER. The replica asks its primary to stop writes; the primary says where its stream ends;
 * the replica gets there and then stands for election. So no write is lost.
 */
final class ManualFailover {
    private static final Logger LOG = LoggerFactory.getLogger(ManualFailover.class);
    private static final long UNKNOWN_OFFSET = Long.MAX_VALUE;
    private static final long ANY_OFFSET = Long.MIN_VALUE;

    private final Topology topology;
    private final Environment environment;
    private final Messenger messenger;
    /** The other side, while a failover is under way. */
    private @Nullable Node partner;

    private boolean yielding;
    private long deadline;
    private long wantedOffset;
    private boolean toldOffset;

    ManualFailover(Topology topology, Environment environment, Messenger messenger) {
        this.topology = topology;
        this.environment = environment;
        this.messenger = messenger;
    }

    /** On the replica. A forced failover does not wait for the primary. */
    void begin(Node primary, boolean force) {
        end();
        partner = primary;
        deadline = environment.now() + timeout();
        wantedOffset = force ? ANY_OFFSET : UNKNOWN_OFFSET;
        if (!force) {
            messenger.send(List.of(primary), Message.Type.MANUAL_FAILOVER, new Message.Empty());
        }
    }

    /** On the primary. It waits twice as long as the replica does, so that a win at the last moment finds it paused. */
    void requestedBy(Node replica) {
        if (replica.primary() == topology.myself() && topology.myself().isPrimary()) {
            LOG.info("Manual failover requested by replica {}.", replica);
            partner = replica;
            yielding = true;
            toldOffset = false;
            deadline = environment.now() + 2 * timeout();
            environment.host().pauseWrites(true);
        }
    }

    void hear(Node sender, Message.Sender said) {
        if (sender == partner && !yielding && wantedOffset == UNKNOWN_OFFSET && said.has(Message.Sender.PAUSED)) {
            LOG.info("Received replication offset for paused master manual failover: {}", said.offset());
            wantedOffset = said.offset();
        }
    }

    boolean isActive() {
        return partner != null;
    }

    /** Whether this replica may now stand. */
    boolean isReady() {
        if (partner == null || yielding) {
            return false;
        }
        // An offset says nothing before the first sync: a primary that has had no replica is still at 0.
        Host host = environment.host();
        return wantedOffset == ANY_OFFSET
                || (host.millisOutOfTouch() != Host.NEVER_IN_TOUCH && host.replicationOffset() >= wantedOffset);
    }

    void review() {
        Node myself = topology.myself();
        if (partner == null) {
            return;
        }
        if (yielding ? myself.isReplica() : myself.primary() != partner) {
            end();
        } else if (environment.now() > deadline) {
            LOG.warn("Manual failover timed out.");
            end();
        } else if (yielding && !toldOffset && environment.host().areWritesPaused()) {
            toldOffset = true;
            messenger.ping(partner);
        }
    }

    /** The offset is told again, since a link may have broken. */
    void tick() {
        toldOffset = false;
    }

    void end() {
        if (yielding) {
            environment.host().pauseWrites(false);
        }
        partner = null;
        yielding = false;
    }

    private long timeout() {
        return environment.settings().clusterManualFailoverTimeout.get();
    }
}
