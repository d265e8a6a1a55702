package dev.tazza.cluster;

import dev.tazza.cluster.membership.Host;
import dev.tazza.cluster.topology.Contact;
import dev.tazza.cluster.topology.Node;
import dev.tazza.config.type.BooleanSetting;
import dev.tazza.config.type.PrimarySetting;
import dev.tazza.replication.Role;
import dev.tazza.replication.backlog.ReplicationHistory;
import dev.tazza.replication.primary.Replicas;
import dev.tazza.replication.replica.PrimarySync;
import org.jspecify.annotations.Nullable;

/** Has replication follow the topology, and knows how much this node's copy of its shard is worth. */
public final class ShardRole {
    private final Role role;
    private final PrimarySync primarySync;
    private final Replicas replicas;
    private final ReplicationHistory history;
    private final BooleanSetting tlsReplication;
    /** The node that replication has been told to follow. */
    private @Nullable Node followed;
    /** The shard whose data the node holds. */
    private String shardOfData = "";

    private long inTouchAt = Contact.NEVER;

    public ShardRole(
            Role role,
            PrimarySync primarySync,
            Replicas replicas,
            ReplicationHistory history,
            BooleanSetting tlsReplication) {
        this.role = role;
        this.primarySync = primarySync;
        this.replicas = replicas;
        this.history = history;
        this.tlsReplication = tlsReplication;
    }

    /** Comes before the dataset is loaded, which is then taken as a replica's if that is what the node was. */
    void start(Node myself) {
        shardOfData = myself.shardId();
        follow(myself);
    }

    /** Between commands only. A replica whose primary has no known address goes on as it is. */
    void follow(Node myself) {
        Node primary = myself.primary();
        if (myself.isPrimary()) {
            role.promote();
            followed = null;
            shardOfData = myself.shardId();
            inTouchAt = Contact.NEVER;
        } else if (primary != null && primary.address().isKnown()) {
            PrimarySetting.Address address = new PrimarySetting.Address(
                    primary.address().ip(), primary.address().port(tlsReplication.get()));
            if (primary != followed || !address.equals(role.primary())) {
                followed = primary;
                role.follow(address);
            }
        }
    }

    /** Stops or resumes the pings in the stream, which would move an offset that a replica is to reach exactly. */
    void holdOffset(boolean hold) {
        replicas.pinging(!hold);
    }

    boolean isFollowing(Node myself) {
        return followed != null && followed == myself.primary() && primarySync.isLinked();
    }

    /** Notes the state of the link, which nothing else reports. */
    void observe(Node myself, long nowMillis) {
        if (isFollowing(myself)) {
            shardOfData = myself.shardId();
            inTouchAt = nowMillis - 1000 * primarySync.silentSeconds();
        }
    }

    /** An offset in another shard's stream counts as none. */
    long offset(Node myself) {
        return myself.isPrimary() || isFollowing(myself) || holdsDataOf(myself) ? history.offset() : 0;
    }

    long millisOutOfTouch(Node myself, long nowMillis) {
        observe(myself, nowMillis);
        return inTouchAt == Contact.NEVER || !holdsDataOf(myself) ? Host.NEVER_IN_TOUCH : nowMillis - inTouchAt;
    }

    boolean hasDiverged() {
        return primarySync.hasDiverged();
    }

    private boolean holdsDataOf(Node myself) {
        return shardOfData.equals(myself.shardId());
    }
}
