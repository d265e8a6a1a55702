package dev.tazza;

import dev.tazza.bytes.HashSlot;
import dev.tazza.bytes.Slice;
import dev.tazza.embedded.Dataset;
import dev.tazza.embedded.EmbeddedCluster;
import java.net.URI;
import java.time.InstantSource;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;

/**
 * A real cluster in this JVM: servers on free ports of 127.0.0.1 that gossip, redirect and fail over as any others do.
 * Any thread may use it.
 *
 * <pre>{@code
 * try (TazzaCluster cluster = TazzaCluster.builder().shards(3).replicas(1).start()) {
 *     connectTo(cluster.uris());
 *     cluster.stop(cluster.primaryOf("user:1"));
 *     cluster.awaitStable();
 * }
 * }</pre>
 */
public final class TazzaCluster implements AutoCloseable {
    /** Collects the shape of a cluster: unless told otherwise, three shards without replicas and a node timeout of 2 s. */
    public static final class Builder {
        private static final int MAX_NODES = 128;
        /** Each node needs a value of its own for these, or none. */
        private static final Set<String> NOT_SHARED =
                Set.of("port", "cluster-port", "cluster-enabled", "dir", "unixsocket");

        private final TazzaServer.Builder node = TazzaServer.builder()
                .set("cluster-enabled", "yes")
                .set("cluster-node-timeout", "2000")
                .set("repl-diskless-sync-delay", "0");
        private int shards = 3;
        private int replicas;

        private Builder() {}

        /** A failover needs a majority of the primaries, and so at least three shards. */
        public Builder shards(int count) {
            shards = count;
            return this;
        }

        /** How many replicas each shard has. */
        public Builder replicas(int count) {
            replicas = count;
            return this;
        }

        /**
         * Any setting of every node, with its value as CONFIG SET takes it.
         *
         * @throws IllegalArgumentException for a port or a directory, which the nodes cannot share
         */
        public Builder set(String name, String value) {
            if (NOT_SHARED.contains(name.toLowerCase(Locale.ROOT))) {
                throw new IllegalArgumentException(name + " cannot be set for the nodes of a cluster");
            }
            node.set(name, value);
            return this;
        }

        /** The clock by which keys expire and blocked commands time out. Failures are detected in real time. */
        public Builder clock(InstantSource source) {
            node.clock(source);
            return this;
        }

        /**
         * Returns once every node serves its slots and every replica has synced.
         *
         * @throws IllegalArgumentException if a setting is wrong, or there would be no node or more than 128
         */
        public TazzaCluster start() {
            long count = shards * (replicas + 1L);
            if (shards < 1 || replicas < 0 || count > MAX_NODES) {
                throw new IllegalArgumentException("A cluster needs 1 to " + MAX_NODES + " nodes, not " + shards
                        + " shards of " + replicas + " replicas");
            }
            List<TazzaServer> nodes = new ArrayList<>();
            try {
                while (nodes.size() < count) {
                    nodes.add(node.start());
                }
                TazzaCluster cluster = new TazzaCluster(nodes);
                cluster.embedded.form(shards);
                return cluster;
            } catch (RuntimeException e) {
                nodes.forEach(TazzaServer::close);
                throw e;
            }
        }
    }

    private final List<TazzaServer> nodes;
    private final Map<TazzaServer, Dataset.Copy> dataOfStopped = new HashMap<>();
    private final EmbeddedCluster embedded =
            new EmbeddedCluster(() -> running().map(TazzaServer::running).toList());

    private TazzaCluster(List<TazzaServer> nodes) {
        this.nodes = List.copyOf(nodes);
    }

    public static Builder builder() {
        return new Builder();
    }

    /** Running or not, and with those that began as primaries first. */
    public List<TazzaServer> nodes() {
        return nodes;
    }

    /** The {@link TazzaServer#uri()} of each node. */
    public List<URI> uris() {
        return nodes.stream().map(TazzaServer::uri).toList();
    }

    /**
     * The running primary of a key's slot.
     *
     * @throws IllegalStateException if there is none just now
     */
    public synchronized TazzaServer primaryOf(String key) {
        return holders(key, false)
                .findFirst()
                .orElseThrow(() -> new IllegalStateException("No running primary has the slot of " + key));
    }

    /** The running replicas of a key's slot. */
    public synchronized List<TazzaServer> replicasOf(String key) {
        return holders(key, true).toList();
    }

    /** Stops a node without a word to the others, which find out by the node timeout. Does nothing if it has stopped. */
    public synchronized void stop(TazzaServer node) {
        if (own(node).running().isRunning()) {
            dataOfStopped.put(node, node.running().stopWithData());
        }
    }

    /** Starts a node again, with its ports and its ID, and with its keys if {@link #stop} stopped it. Does nothing if it runs. */
    public synchronized void start(TazzaServer node) {
        if (!own(node).running().isRunning()) {
            node.startAgain(node.port(), dataOfStopped.getOrDefault(node, Dataset.Copy.EMPTY));
            dataOfStopped.remove(node);
        }
    }

    /**
     * Waits until the running nodes agree that the cluster is up, on who has failed, and on who serves each slot. So after
     * a primary is stopped, it waits for the failover.
     *
     * @throws IllegalStateException after a minute, as when a stopped primary has no replica
     */
    public synchronized void awaitStable() {
        embedded.awaitAgreement();
    }

    /** Waits as {@link #awaitStable()} does, and then {@linkplain TazzaServer#clear() clears} every shard. */
    public synchronized void clear() {
        embedded.clear();
    }

    @Override
    public synchronized void close() {
        // Replicas go first, so that they do not log the loss of their primaries.
        for (int i = nodes.size() - 1; i >= 0; i--) {
            nodes.get(i).close();
        }
    }

    private Stream<TazzaServer> running() {
        return nodes.stream().filter(node -> node.running().isRunning());
    }

    private Stream<TazzaServer> holders(String key, boolean replicas) {
        int slot = HashSlot.of(Slice.ofUtf8(key));
        return running().filter(node -> EmbeddedCluster.holds(node.running(), slot, replicas));
    }

    private TazzaServer own(TazzaServer node) {
        if (!nodes.contains(node)) {
            throw new IllegalArgumentException("The server is not a node of this cluster");
        }
        return node;
    }
}
