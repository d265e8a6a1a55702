package dev.tazza.cluster;

import static dev.tazza.testing.ProcessCluster.address;
import static dev.tazza.testing.ProcessCluster.awaitAgreement;
import static dev.tazza.testing.ProcessCluster.id;
import static dev.tazza.testing.ProcessCluster.operate;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.tazza.testing.Await;
import dev.tazza.testing.Cli;
import dev.tazza.testing.ProcessCluster;
import dev.tazza.testing.Product;
import dev.tazza.testing.ServerProcess;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import redis.clients.jedis.DefaultJedisClientConfig;
import redis.clients.jedis.HostAndPort;
import redis.clients.jedis.JedisCluster;
import redis.clients.jedis.exceptions.JedisClusterException;

/** Tazza in one cluster with Redis 8.8, or with Valkey 9.1 under {@code -Dcluster.peer=VALKEY}. */
@SuppressWarnings("deprecation") // JedisCluster is what programs use.
class MixedClusterTest {
    /** Adds keys without a pause, and then checks that the cluster has every one. */
    private static final class Writer implements AutoCloseable {
        private final JedisCluster jedis;
        private final AtomicInteger acknowledged = new AtomicInteger();
        private final CompletableFuture<Void> writing;
        private volatile boolean stopping;

        Writer(ServerProcess seed) {
            jedis = new JedisCluster(
                    Set.of(new HostAndPort("127.0.0.1", seed.port())),
                    DefaultJedisClientConfig.builder().timeoutMillis(30_000).build(),
                    50,
                    Duration.ofMinutes(1));
            writing = CompletableFuture.runAsync(this::write, task -> new Thread(task).start());
            awaitProgress();
        }

        void awaitProgress() {
            int wanted = acknowledged.get() + 300;
            Await.until("more writes", () -> acknowledged.get() > wanted || writing.isDone());
        }

        void assertNothingLost() {
            awaitProgress();
            stopping = true;
            writing.join();
            for (int n = 0; n < acknowledged.get(); n++) {
                assertEquals("value " + n, jedis.get("key:" + n));
            }
        }

        @Override
        public void close() {
            stopping = true;
            jedis.close();
        }

        private void write() {
            while (!stopping) {
                try {
                    jedis.set("key:" + acknowledged, "value " + acknowledged);
                    acknowledged.incrementAndGet();
                } catch (JedisClusterException e) {
                    // Redis is down for a moment if it hears that a node has no slots before it hears who has them.
                    assertTrue(e.getMessage().startsWith("CLUSTERDOWN"), e::getMessage);
                }
                LockSupport.parkNanos(500_000);
            }
        }
    }

    private static final Product PEER = Product.valueOf(System.getProperty("cluster.peer", "REDIS"));

    @TempDir
    Path directory;

    @Test
    void redisCliGrowsAndShrinksItUnderWrites() throws IOException {
        try (ProcessCluster cluster = new ProcessCluster(directory)) {
            List<ServerProcess> nodes = cluster.create(Product.TAZZA, PEER, PEER);
            String entry = address(nodes.get(0));
            try (Writer writer = new Writer(nodes.get(0))) {
                ServerProcess added = cluster.start(Product.TAZZA);
                operate("add-node " + address(added) + " " + entry);
                nodes.add(added);
                awaitAgreement(nodes);
                operate("reshard " + entry + " --cluster-from all --cluster-slots 90 --cluster-to " + id(added));
                awaitAgreement(nodes);
                Await.until(
                        "a key on the new node",
                        () -> !ProcessCluster.ask(added, "DBSIZE").equals("0"));
                operate("rebalance " + entry + " --cluster-weight " + id(added) + "=0");
                awaitAgreement(nodes);
                operate("del-node " + entry + " " + id(added));
                nodes.remove(added);
                // Jedis would go on asking it, and being told that it serves no slot.
                added.kill();
                awaitAgreement(nodes);
                assertTrue(operate("check " + entry).contains("All 16384 slots covered"));
                writer.assertNothingLost();
            }
            Cli subscriber = nodes.get(1).connect();
            subscriber.run("SUBSCRIBE news");
            nodes.get(0).connect().run("PUBLISH news hello");
            subscriber.expectNext(List.of("message", "news", "hello"));
        }
    }

    @Test
    void tazzaReplacesItNodeByNodeUnderWrites() throws IOException {
        try (ProcessCluster cluster = new ProcessCluster(directory)) {
            List<ServerProcess> nodes = cluster.create(PEER, PEER, PEER);
            try (Writer writer = new Writer(nodes.get(0))) {
                for (ServerProcess old : List.copyOf(nodes)) {
                    ServerProcess successor = cluster.addReplica(Product.TAZZA, old, nodes);
                    Cli cli = successor.connect();
                    cli.run("CLUSTER FAILOVER");
                    cli.awaitInfo("role", "master");
                    awaitAgreement(nodes);
                    writer.awaitProgress();
                    operate("del-node " + address(successor) + " " + id(old));
                    nodes.remove(old);
                    old.kill();
                    awaitAgreement(nodes);
                }
                writer.assertNothingLost();
            }
        }
    }

    @Test
    void eachTakesOverFromTheOtherWithTheVotesOfBoth() throws IOException {
        try (ProcessCluster cluster = new ProcessCluster(directory, "--cluster-node-timeout", "1500")) {
            List<ServerProcess> nodes = cluster.create(Product.TAZZA, Product.TAZZA, PEER);
            ServerProcess primary = nodes.get(0);
            ServerProcess replica = cluster.addReplica(PEER, primary, nodes);
            for (int round = 1; round <= 2; round++) {
                Cli before = primary.connect();
                before.await("INCR b", round);
                before.expect("WAIT 1 0", 1);
                primary.kill();
                replica.connect().await("GET b", Integer.toString(round));
                primary.start();
                primary.connect().awaitInfo("master_link_status", "up");
                awaitAgreement(nodes);
                ServerProcess former = primary;
                primary = replica;
                replica = former;
            }
        }
    }
}
