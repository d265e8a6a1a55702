package dev.tazza.command.cluster;

import static dev.tazza.testing.Cli.list;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.tazza.testing.Cli;
import dev.tazza.testing.TestServer;
import java.util.Set;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** One node that holds every slot. The key a is in slot 15495, and b in 3300. */
class SingleNodeTest {
    private final TestServer server = new TestServer("cluster-enabled yes", "cluster-databases 16");
    private final Cli cli = server.connect();

    @BeforeEach
    void takeEverySlot() {
        cli.expectError("GET a", "CLUSTERDOWN Hash slot not served");
        cli.run("CLUSTER ADDSLOTSRANGE 0 16383");
    }

    @AfterEach
    void stop() {
        server.close();
    }

    @Test
    void describesItself() {
        String id = cli.call("CLUSTER MYID").text();
        cli.expect("CLUSTER SLOTS", list(list(0, 16_383, list("127.0.0.1", server.port(), id, list()))));
        cli.run(
                "CONFIG SET cluster-announce-ip 10.1.2.3 cluster-announce-hostname one.example cluster-announce-port 7 cluster-announce-bus-port 8");
        cli.expect("CLUSTER NODES", id + " 10.1.2.3:7@8,one.example myself,master - 0 0 0 connected 0-16383\n");
        cli.expect(
                "CLUSTER SHARDS",
                list(list(
                        "slots",
                        list(0, 16_383),
                        "nodes",
                        list(list(
                                "id",
                                id,
                                "port",
                                7,
                                "ip",
                                "10.1.2.3",
                                "endpoint",
                                "10.1.2.3",
                                "hostname",
                                "one.example",
                                "role",
                                "master",
                                "replication-offset",
                                0,
                                "health",
                                "online")))));
        cli.run("CONFIG SET cluster-preferred-endpoint-type unknown-endpoint");
        cli.expect(
                "CLUSTER SLOTS",
                list(list(0, 16_383, list(null, 7, id, list("ip", "10.1.2.3", "hostname", "one.example")))));
        assertTrue(cli.call("CLUSTER INFO").text().startsWith("cluster_state:ok\r\ncluster_slots_assigned:16384\r\n"));
        assertEquals("cluster", cli.info("redis_mode"));
        assertEquals("cluster", cli.call("HELLO 3").fields().get("mode").text());
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "MGET a b",
                "MSET a 1 b 2",
                "RENAME a b",
                "BLPOP a b 0",
                "ZUNIONSTORE a 1 b",
                "XREAD STREAMS a b 0 0",
                "SORT a STORE b",
                "GEORADIUS a 0 0 1 m STORE b",
                "EVAL return 2 a b",
                "SSUBSCRIBE a b",
                "WATCH a b",
                "BITOP NOT a b",
                "MIGRATE h 1 '' 0 1 KEYS a b"
            })
    void refusesKeysOfSeveralSlots(String command) {
        cli.expectError(command, "CROSSSLOT Keys in request don't hash to the same slot");
    }

    @Test
    void aTransactionIsHeldToOneSlot() {
        cli.run("MULTI", "SET a 1", "PING", "SET b 2");
        cli.expectError("EXEC", "CROSSSLOT");
        cli.expect("DBSIZE", 0);
        cli.run("MULTI", "SET a 1", "MSET {a}b 2 {a}c 3");
        cli.expect("EXEC", list("OK", "OK"));
        cli.expectError("ZUNION 9 a b", "ERR syntax error");
    }

    @Test
    void aScriptWithFlagsIsHeldToOneSlot() {
        String both = "redis.call('get', 'a') redis.call('get', 'b') return 1";
        assertEquals(1, cli.call("EVAL", both, 0).integer());
        assertEquals(
                1,
                cli.call("EVAL", "#!lua flags=allow-cross-slot-keys\n" + both, 0)
                        .integer());
        cli.expectError(
                "EVAL \"#!lua\\n" + both + "\" 0",
                "ERR Script attempted to access keys that do not hash to the same slot");
        cli.expectError(
                "EVAL \"#!lua\\nreturn redis.call('get', 'a')\" 1 b",
                "ERR Script attempted to access keys that do not hash");
        cli.expectError(
                "EVAL \"return redis.call('mget', 'a', 'b')\" 0",
                "ERR Command 'mget' in script attempted to access keys");
        cli.expectError("EVAL \"#!lua flags=no-cluster\\nreturn 1\" 0", "ERR Can not run script on cluster");
    }

    @Test
    void sortPatternsStayInTheSlot() {
        cli.run("RPUSH a x y", "MSET {a}x 2 {a}y 1");
        cli.expect("SORT a BY {a}* GET # GET {a}*", list("y", "1", "x", "2"));
        cli.expect("SORT a BY nosort", list("x", "y"));
        cli.expectError("SORT a BY *{a}", "ERR BY option of SORT denied in Cluster mode");
        cli.expectError("SORT_RO a GET {b}*", "ERR GET option of SORT denied in Cluster mode");
    }

    @Test
    void hasOneDatabaseAndNoReplicaof() {
        cli.run("SELECT 0", "SET a 1", "COPY a {a}b DB 0");
        cli.expect("CONFIG GET databases", list("databases", "1"));
        cli.expect("CONFIG GET cluster-databases", list("cluster-databases", "1"));
        cli.expectError("SELECT 1", "ERR SELECT is not allowed in cluster mode");
        cli.expectError("MOVE a 1", "ERR MOVE is not allowed in cluster mode");
        cli.expectError("SWAPDB 0 1", "ERR SWAPDB is not allowed in cluster mode");
        cli.expectError("COPY a {a}c DB 1", "ERR Copying to another database is not allowed");
        cli.expectError("REPLICAOF NO ONE", "ERR REPLICAOF not allowed in cluster mode.");
        cli.expectError("FAILOVER", "ERR FAILOVER not allowed in cluster mode.");
    }

    @Test
    void findsTheKeysOfASlotAlsoAfterALoad() {
        cli.run("MSET a 1 {a}b 2", "SET b 3", "DEBUG RELOAD");
        cli.expect("CLUSTER KEYSLOT x{a}", 15_495);
        cli.expect("CLUSTER COUNTKEYSINSLOT 15495", 2);
        cli.expect("CLUSTER GETKEYSINSLOT 15495 10", Set.of("a", "{a}b"));
        cli.expect("CLUSTER GETKEYSINSLOT 15495 0", list());
        cli.expectError("CLUSTER COUNTKEYSINSLOT 16384", "ERR Invalid slot");
        cli.expectError("CLUSTER GETKEYSINSLOT 1 -1", "ERR Invalid slot or number of keys");
        cli.run("FLUSHALL");
        cli.expect("CLUSTER COUNTKEYSINSLOT 15495", 0);
    }

    @Test
    void aGapInTheSlotsTakesTheClusterDownUnlessThatIsRelaxed() {
        Cli blocked = server.connect();
        blocked.send("BLPOP a 0");
        cli.awaitInfo("blocked_clients", 1);
        cli.run("CLUSTER DELSLOTS 3300");
        assertEquals("CLUSTERDOWN The cluster is down", blocked.read().text());
        cli.expectError("GET a", "CLUSTERDOWN The cluster is down");
        cli.expect("SPUBLISH a hello", 0);
        cli.run("CONFIG SET cluster-allow-reads-when-down yes", "GET a");
        cli.expectError("SET a 1", "CLUSTERDOWN The cluster is down and only accepts read commands");
        cli.run("CONFIG SET cluster-require-full-coverage no");
        cli.await("SET a 1", "OK");
        cli.expectError("GET b", "CLUSTERDOWN Hash slot not served");
    }

    @Test
    void anOrderThatIsRefusedChangesNothing() {
        cli.run("SET a 1", "CLUSTER DELSLOTS 1 2");
        String before = cli.call("CLUSTER NODES").text();
        cli.expectError("CLUSTER ADDSLOTS 1 3", "ERR Slot 3 is already busy");
        cli.expectError("CLUSTER ADDSLOTSRANGE 1 2 2 2", "ERR Slot 2 specified multiple times");
        cli.expectError("CLUSTER DELSLOTSRANGE 5 6 9 8", "ERR start slot number 9 is greater than end slot number 8");
        cli.expectError("CLUSTER DELSLOTS 5 16384", "ERR Invalid or out of range slot");
        cli.expectError("CLUSTER FLUSHSLOTS", "ERR DB must be empty");
        cli.expectError("CLUSTER RESET HARD", "ERR CLUSTER RESET can't be called with master nodes containing keys");
        cli.expectError("CLUSTER MEET localhost 1", "ERR Invalid node address specified: localhost:1");
        cli.expectError("CLUSTER MEET 127.0.0.1 60000", "ERR Invalid node address specified");
        cli.expectError("CLUSTER SETSLOT 5 MIGRATING nobody", "ERR I don't know about node nobody");
        cli.expectError("CLUSTER FAILOVER", "ERR You should send CLUSTER FAILOVER to a replica");
        cli.expectError("CLUSTER MIGRATION IMPORT 1 2", "ERR Atomic slot migration is not supported");
        cli.expect("CLUSTER NODES", before);
    }

    @Test
    void aSafeShutdownWaitsUntilTheSlotsHaveGone() {
        cli.expectError("SHUTDOWN SAFE", "ERR Errors trying to SHUTDOWN");
        cli.expectError("SHUTDOWN FAILOVER", "ERR SHUTDOWN FAILOVER is not supported");
        cli.run("CLUSTER FLUSHSLOTS");
        cli.send("SHUTDOWN SAFE");
        cli.expectClosed();
    }

    @Test
    void trimsOnlySlotsThatItDoesNotServe() {
        cli.run("SET a 1", "SET b 2", "CLUSTER DELSLOTS 3300");
        cli.expectError("TRIMSLOTS RANGES 2 3300 3300 15495 15495", "ERR the slot 15495 is served by this node");
        cli.expect("DBSIZE", 2);
        cli.run("TRIMSLOTS RANGES 1 3300 3300");
        cli.expect("KEYS *", list("a"));
    }

    @Test
    void countsTheTrafficOfEachSlotWhenAsked() {
        cli.run("MSET a 1 {a}b 2", "SET b 3");
        cli.expect(
                "CLUSTER SLOT-STATS ORDERBY key-count LIMIT 2",
                list(list(15_495, list("key-count", 2)), list(3300, list("key-count", 1))));
        cli.expectError("CLUSTER SLOT-STATS ORDERBY network-bytes-in", "ERR Unrecognized sort metric");
        cli.run("CONFIG SET cluster-slot-stats-enabled net", "GET b");
        cli.expect(
                "CLUSTER SLOT-STATS SLOTSRANGE 3300 3300",
                list(list(3300, list("key-count", 1, "network-bytes-in", 20, "network-bytes-out", 7))));
    }
}
