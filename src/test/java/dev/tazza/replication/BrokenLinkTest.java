package dev.tazza.replication;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.tazza.testing.Await;
import dev.tazza.testing.Cli;
import dev.tazza.testing.Reply;
import dev.tazza.testing.TestServer;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.SplittableRandom;
import java.util.concurrent.CompletableFuture;
import java.util.random.RandomGenerator;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The link is cut at random bytes. */
class BrokenLinkTest {
    private static final int HANDSHAKE_BYTES = 75;

    private final RandomGenerator random = new SplittableRandom(11);
    private final TestServer primaryServer =
            new TestServer(Links.NO_DELAY, "repl-backlog-size 64mb", "rdbcompression no");
    private final TestServer replicaServer = new TestServer();
    private final Cli primary = primaryServer.connect();
    private final Cli replica = replicaServer.connect();

    @AfterEach
    void stop() {
        replicaServer.close();
        primaryServer.close();
    }

    @ParameterizedTest(name = "streamed: {0}")
    @ValueSource(strings = {"yes", "no"})
    void theOldDataStaysUntilASnapshotIsWhole(String streamed) throws IOException {
        primary.run("CONFIG SET repl-diskless-sync " + streamed, "DEBUG POPULATE 1000 key 100");
        replica.run("DEBUG POPULATE 50 old");
        String old = replica.call("DEBUG DIGEST").text();
        for (int cut = 0; cut < 30; cut++) {
            // An earlier proxy might still hold a retry, and would cut that dead connection in place of the live one.
            try (CuttingProxy proxy = new CuttingProxy(primaryServer.port())) {
                // Naming the primary anew spares the test the pause before a retry.
                replica.run("REPLICAOF NO ONE", "REPLICAOF 127.0.0.1 " + proxy.port());
                proxy.relay(random.nextInt(cut % 2 == 0 ? 2 * HANDSHAKE_BYTES : 100_000))
                        .join();
                replica.awaitInfo("master_sync_in_progress", 0);
                replica.expect("DEBUG DIGEST", old);
            }
        }
        try (CuttingProxy proxy = new CuttingProxy(primaryServer.port())) {
            replica.run("REPLICAOF 127.0.0.1 " + proxy.port());
            Await.until("a whole sync", () -> relayAll(proxy));
            Links.assertSameData(primary, replica);
        }
    }

    @Test
    void theStreamResumesWhereItWasCutAndNeverWithinATransaction() throws IOException {
        Links.follow(replica, primaryServer.port());
        try (CuttingProxy proxy = new CuttingProxy(primaryServer.port())) {
            replica.run("REPLICAOF 127.0.0.1 " + proxy.port());
            for (int i = 0; i < 400; i++) {
                primary.run("MULTI", "SELECT " + (1 + i % 3), "RPUSH l " + i, "SELECT 0", "INCR a", "INCR b", "EXEC");
            }
            Traffic.send(primary, replica, 5, 100);
            for (int cut = 0; cut < 40; cut++) {
                proxy.relay(HANDSHAKE_BYTES + random.nextInt(cut < 20 ? 1000 : 5000))
                        .join();
                Reply counters = replica.call("MGET a b");
                assertTrue(cut >= 20 || counters.item(0).equals(counters.item(1)), counters::toString);
            }
            assertNotEquals("0", replica.info("slave_repl_offset"));
            Await.until("the rest of the stream", () -> relayAll(proxy));
            Links.assertSameData(primary, replica);
            assertEquals("1", primary.info("sync_full"));
        }
    }

    /** Returns false if the connection was one that the replica had already given up. */
    private boolean relayAll(CuttingProxy proxy) {
        try {
            CompletableFuture<Void> link = proxy.relay(Long.MAX_VALUE);
            Await.until(
                    "the link to be up or over",
                    () -> link.isDone() || replica.info("master_link_status").equals("up"));
            return !link.isDone();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
