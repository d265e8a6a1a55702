package dev.tazza;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertSame;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.tazza.testing.Await;
import dev.tazza.testing.Cli;
import dev.tazza.testing.Reply;
import java.util.List;
import org.junit.jupiter.api.Test;

class TazzaClusterTest {
    @Test
    void aStoppedPrimaryIsReplacedAndComesBackAsAReplica() {
        try (TazzaCluster cluster = TazzaCluster.builder()
                .replicas(1)
                .set("cluster-node-timeout", "1000")
                .start()) {
            TazzaServer primary = cluster.primaryOf("a");
            TazzaServer replica = cluster.replicasOf("a").get(0);
            try (Cli cli = new Cli(primary.port())) {
                assertEquals(4, cli.call("CLUSTER SLOTS").item(0).items().size(), "a range, a primary and a replica");
                cli.run("SET a 1");
                cli.expect("WAIT 1 0", 1);
            }
            cluster.stop(primary);
            cluster.awaitStable();
            assertSame(replica, cluster.primaryOf("a"));
            try (Cli cli = new Cli(replica.port())) {
                cli.await("INCR a", 2);
            }
            cluster.start(primary);
            cluster.awaitStable();
            assertEquals(List.of(primary), cluster.replicasOf("a"));
            try (Cli cli = new Cli(primary.port())) {
                cli.run("READONLY");
                cli.await("GET a", "2");
            }
        }
    }

    @Test
    void aCoordinatedFailoverLosesNoWrite() {
        try (TazzaCluster cluster = TazzaCluster.builder()
                        .shards(1)
                        .replicas(1)
                        .set("cluster-node-timeout", "60000")
                        .set("cluster-manual-failover-timeout", "60000")
                        .start();
                Cli writer = new Cli(cluster.nodes().get(0).port());
                Cli replica = new Cli(cluster.nodes().get(1).port())) {
            long acknowledged = 0;
            Reply reply = writer.call("INCR a");
            for (; !reply.isError(); reply = writer.call("INCR a")) {
                acknowledged = reply.integer();
                if (acknowledged == 100) {
                    replica.send("CLUSTER FAILOVER");
                }
            }
            assertEquals("MOVED 15495 127.0.0.1:" + cluster.nodes().get(1).port(), reply.text());
            replica.expectNext("OK");
            replica.expect("GET a", Long.toString(acknowledged));
            writer.awaitInfo("master_link_status", "up");
            assertEquals("0", replica.info("sync_full"));
        }
    }

    @Test
    void aReplicaIsNotOfferedToClientsWhileItLoads() {
        try (TazzaCluster cluster = TazzaCluster.builder()
                        .shards(1)
                        .replicas(1)
                        .set("enable-debug-command", "yes")
                        .start();
                Cli primary = new Cli(cluster.nodes().get(0).port());
                Cli replica = new Cli(cluster.nodes().get(1).port())) {
            replica.run("CONFIG SET key-load-delay 100000 loading-process-events-interval-bytes 1024");
            primary.run("DEBUG POPULATE 1000", "DEBUG CHANGE-REPL-ID", "CLIENT KILL TYPE replica");
            Await.until(
                    "the replica to be left out",
                    () -> primary.call("CLUSTER SLOTS").item(0).items().size() == 3);
            assertTrue(primary.call("CLUSTER SHARDS").plain().toString().contains("health, loading"));
            replica.run("CONFIG SET key-load-delay 0");
            Await.until(
                    "the replica to be offered",
                    () -> primary.call("CLUSTER SLOTS").item(0).items().size() == 4);
        }
    }

    @Test
    void aReplicaThatIsResetLeavesEmpty() {
        try (TazzaCluster cluster = TazzaCluster.builder().shards(1).replicas(1).start();
                Cli primary = new Cli(cluster.nodes().get(0).port());
                Cli replica = new Cli(cluster.nodes().get(1).port())) {
            String id = replica.call("CLUSTER MYID").text();
            primary.run("SET a 1");
            replica.await("DBSIZE", 1);
            primary.run("CLUSTER FORGET " + id);
            replica.run("CLUSTER RESET HARD");
            replica.expect("DBSIZE", 0);
            assertEquals("master", replica.info("role"));
            assertNotEquals(id, replica.call("CLUSTER MYID").text());
            assertEquals(1, primary.call("CLUSTER NODES").text().lines().count());
        }
    }

    @Test
    void refusesWhatCannotBeACluster() {
        assertThrows(
                IllegalArgumentException.class,
                () -> TazzaCluster.builder().shards(0).start());
        assertThrows(
                IllegalArgumentException.class,
                () -> TazzaCluster.builder().replicas(Integer.MAX_VALUE).start());
        assertThrows(
                IllegalArgumentException.class, () -> TazzaCluster.builder().set("Port", "7000"));
        assertThrows(
                IllegalArgumentException.class,
                () -> TazzaCluster.builder().set("nonsense", "1").start());
    }
}
