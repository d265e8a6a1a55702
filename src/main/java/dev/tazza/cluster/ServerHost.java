package dev.tazza.cluster;

import dev.tazza.bytes.HashSlot;
import dev.tazza.bytes.Slice;
import dev.tazza.cluster.membership.Host;
import dev.tazza.cluster.topology.Node;
import dev.tazza.cluster.topology.Topology;
import dev.tazza.cluster.wire.Message;
import dev.tazza.engine.Blocking;
import dev.tazza.engine.Client;
import dev.tazza.engine.Pauses;
import dev.tazza.engine.pubsub.SubscriptionKind;
import dev.tazza.resp.CommandError;
import java.io.IOException;
import java.util.BitSet;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The server as the membership logic sees it. Packets arrive even in the middle of a script or a load, so what they ask
 * for is only noted, and {@link #catchUp} does it between commands. The router goes by the topology itself meanwhile.
 */
final class ServerHost implements Host {
    private static final Logger LOG = LoggerFactory.getLogger(ServerHost.class);

    private final Cluster.Parts parts;
    private final Topology topology;
    private final LongSupplier clock;
    private final BitSet lostSlots = new BitSet();
    private BitSet shardSlots = new BitSet();
    private @Nullable Router router;
    private boolean pauseWanted;
    private boolean paused;
    private boolean behind;

    ServerHost(Cluster.Parts parts, Topology topology, LongSupplier clock) {
        this.parts = parts;
        this.topology = topology;
        this.clock = clock;
    }

    void redirectBy(Router gate) {
        router = gate;
    }

    @Override
    public long replicationOffset() {
        // At 0 a replica is shown to clients as loading, and is not offered for reads.
        return topology.myself().isReplica() && parts.mode().isLoading()
                ? 0
                : parts.role().offset(topology.myself());
    }

    @Override
    public long millisOutOfTouch() {
        return parts.role().millisOutOfTouch(topology.myself(), clock.getAsLong());
    }

    @Override
    public boolean hasDiverged() {
        return parts.role().hasDiverged();
    }

    @Override
    public void pauseWrites(boolean pause) {
        pauseWanted = pause;
        reconfigured();
    }

    @Override
    public boolean areWritesPaused() {
        return paused && pauseWanted;
    }

    @Override
    public void deliver(Message.Publication publication, boolean toShard) {
        if (toShard) {
            parts.pubSub().publishToShard(publication.channel(), publication.payload());
        } else {
            parts.pubSub().publish(publication.channel(), publication.payload());
        }
    }

    @Override
    public void lostSlot(int slot) {
        lostSlots.set(slot);
    }

    @Override
    public void reconfigured() {
        if (!behind) {
            behind = true;
            parts.scheduler().post(this::catchUp);
        }
    }

    @Override
    public void save(String nodesFile) throws IOException {
        parts.file().save(nodesFile);
    }

    /** In each cycle, since a primary may die sooner after the first sync than the next tick comes. */
    void observeReplication() {
        if (topology.myself().isReplica()) {
            parts.role().observe(topology.myself(), clock.getAsLong());
        }
    }

    void tick() {
        if (!lostSlots.isEmpty()) {
            reconfigured();
        }
    }

    /** For a command that may have changed the topology. Waiting clients get MOVED before a new role can cut them off. */
    void applyTopology() {
        redirectBlockedClients();
        closeShardChannels();
        parts.role().follow(topology.myself());
    }

    private void catchUp() {
        behind = false;
        // A pause outlasts the role in which it began.
        applyTopology();
        if (paused != pauseWanted) {
            paused = pauseWanted;
            parts.role().holdOffset(paused);
            if (paused) {
                parts.pauses().pause(Pauses.Purpose.CLUSTER_FAILOVER, Pauses.Scope.WRITES, Pauses.UNTIL_RESUMED);
            } else {
                parts.pauses().resume(Pauses.Purpose.CLUSTER_FAILOVER);
            }
        }
        if (!parts.mode().areWritesPaused() && !parts.mode().isLoading()) {
            lostSlots.stream().forEach(this::dropStrayKeys);
            lostSlots.clear();
        }
    }

    /** Deletes a primary's keys in a slot that it neither owns nor imports. */
    void dropStrayKeys(int slot) {
        Node myself = topology.myself();
        long count = parts.keys().count(slot);
        if (count > 0
                && myself.isPrimary()
                && topology.owner(slot) != myself
                && !topology.importing().containsKey(slot)) {
            LOG.warn("Deleting the {} keys of slot {}, which belongs to another node", count, slot);
            parts.keys().drop(slot);
        }
    }

    private void redirectBlockedClients() {
        if (router == null || parts.blockedClients().count() == 0) {
            return;
        }
        for (Client client : parts.clients().all()) {
            Slice key = client.isStillWaiting() ? Blocking.firstAwaitedKey(client) : null;
            CommandError error = key == null ? null : router.reviewWait(client, key);
            if (error != null) {
                parts.blockedClients().fail(client, error);
            }
        }
    }

    private void closeShardChannels() {
        BitSet gone = shardSlots;
        shardSlots = topology.myself().shardPrimary().slots();
        gone.andNot(shardSlots);
        if (!gone.isEmpty()) {
            parts.pubSub().names(SubscriptionKind.SHARD_CHANNEL).stream()
                    .filter(channel -> gone.get(HashSlot.of(channel)))
                    .toList()
                    .forEach(parts.pubSub()::closeShardChannel);
        }
    }
}
