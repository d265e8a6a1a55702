package dev.tazza.embedded;

import dev.tazza.bytes.HashSlot;
import dev.tazza.cluster.Cluster;
import dev.tazza.cluster.topology.Node;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Forms embedded servers into a cluster with the commands that an operator would use, and asks how it stands. */
public final class EmbeddedCluster {
    /**
     * One node's account of itself and of the cluster.
     *
     * @param map the slots and the primary of each node that it takes to be working
     */
    private record View(
            String id,
            @Nullable String primaryId,
            boolean up,
            long offset,
            boolean replicasListed,
            Map<String, String> map) {}

    private static final long PATIENCE_NANOS = TimeUnit.SECONDS.toNanos(60);
    private static final long POLL_NANOS = TimeUnit.MILLISECONDS.toNanos(5);

    private final Supplier<List<EmbeddedServer>> running;

    public EmbeddedCluster(Supplier<List<EmbeddedServer>> running) {
        this.running = running;
    }

    /** The first {@code shards} nodes share the slots evenly, and the rest become their replicas in turn. */
    public void form(int shards) {
        List<EmbeddedServer> nodes = running.get();
        for (int i = 0; i < nodes.size(); i++) {
            nodes.get(i).command("CLUSTER", "SET-CONFIG-EPOCH", i + 1);
            if (i < shards) {
                nodes.get(i)
                        .command(
                                "CLUSTER",
                                "ADDSLOTSRANGE",
                                i * HashSlot.COUNT / shards,
                                (i + 1) * HashSlot.COUNT / shards - 1);
            }
        }
        // Gossip would introduce them too, but takes seconds.
        for (int i = 0; i < nodes.size(); i++) {
            int busPort = nodes.get(i).ask(Cluster::busPort);
            for (EmbeddedServer earlier : nodes.subList(0, i)) {
                earlier.command("CLUSTER", "MEET", "127.0.0.1", nodes.get(i).port(), busPort);
            }
        }
        await("meet", () -> views().stream().allMatch(view -> view.map.size() == nodes.size()));
        for (int i = shards; i < nodes.size(); i++) {
            nodes.get(i).command("CLUSTER", "REPLICATE", nodes.get(i % shards).ask(EmbeddedCluster::view).id);
        }
        clear();
    }

    /** Empties the primaries, and returns when the replicas are empty too. */
    public void clear() {
        awaitAgreement();
        await("sync", () -> running.get().stream().allMatch(node -> node.ask(Cluster::isInSync)));
        // This also takes the offsets past 0, at which a replica would not be shown to clients.
        running.get().stream()
                .filter(node -> node.ask(EmbeddedCluster::view).primaryId == null)
                .forEach(EmbeddedServer::clear);
        Map<String, Long> offsets = views().stream().collect(Collectors.toMap(View::id, View::offset));
        await(
                "catch up",
                () -> views().stream()
                        .allMatch(view ->
                                view.replicasListed && view.offset >= offsets.getOrDefault(view.primaryId, 0L)));
    }

    /** Returns when the running nodes all take the cluster to be up, each other and no others to be working, and agree on their roles. */
    public void awaitAgreement() {
        await("agree", () -> {
            List<View> views = views();
            Set<String> ids = views.stream().map(View::id).collect(Collectors.toSet());
            return views.stream()
                    .allMatch(view -> view.up && view.map.keySet().equals(ids) && view.map.equals(views.get(0).map));
        });
    }

    /** Whether a node takes itself for the primary of a slot, or with {@code asReplica} for a replica of that. */
    public static boolean holds(EmbeddedServer node, int slot, boolean asReplica) {
        return node.ask(cluster -> {
            Node myself = cluster.topology().myself();
            return myself.isReplica() == asReplica && cluster.topology().owner(slot) == myself.shardPrimary();
        });
    }

    private List<View> views() {
        return running.get().stream()
                .map(node -> node.ask(EmbeddedCluster::view))
                .toList();
    }

    private static View view(Cluster cluster) {
        Node myself = cluster.topology().myself();
        Node primary = myself.primary();
        List<Node> working = cluster.topology().nodes().stream()
                .filter(node -> !node.isHandshake() && !node.hasFailed())
                .toList();
        return new View(
                myself.id(),
                primary == null ? null : primary.id(),
                cluster.member().isClusterUp(),
                cluster.replicationOffset(myself),
                working.stream().allMatch(node -> node.isPrimary() || cluster.replicationOffset(node) != 0),
                working.stream()
                        .collect(Collectors.toMap(
                                Node::id,
                                node -> node.slotRanges() + " "
                                        + node.shardPrimary().id())));
    }

    private static void await(String what, BooleanSupplier done) {
        long startNanos = System.nanoTime();
        while (!done.getAsBoolean()) {
            if (System.nanoTime() - startNanos > PATIENCE_NANOS) {
                throw new IllegalStateException("The nodes of the cluster did not " + what + " within a minute");
            }
            LockSupport.parkNanos(POLL_NANOS);
        }
    }
}
