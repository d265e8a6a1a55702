package dev.tazza.replication;

import static dev.tazza.replication.Links.NO_DELAY;
import static dev.tazza.testing.Cli.list;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.tazza.testing.Await;
import dev.tazza.testing.Cli;
import dev.tazza.testing.Programs;
import dev.tazza.testing.TestServer;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The primary's half of the protocol, with the test playing the replica. */
class PrimaryTest {
    private final TestServer server = new TestServer(NO_DELAY, "repl-ping-replica-period 3600");
    private final Cli cli = server.connect();

    @AfterEach
    void stop() {
        server.close();
    }

    @Test
    void syncGivesASizedSnapshotAndThenEveryEffect() {
        cli.run("SET before 1");
        Cli replica = server.connect();
        replica.send("SYNC");
        String snapshot = Links.readSnapshot(replica);
        assertTrue(snapshot.startsWith("REDIS00") && snapshot.contains("before"), snapshot);

        cli.run("SADD s only", "GET before", "SELECT 3", "MULTI", "INCR a", "INCR b", "EXEC", "DEBUG REPLICATE say hi");
        for (String line :
                List.of("SELECT 0", "SADD s only", "MULTI", "SELECT 3", "INCR a", "INCR b", "EXEC", "say hi")) {
            replica.expectNext(Cli.words(line));
        }
    }

    @Test
    void psyncContinuesOnlyFromWhatTheBacklogHolds() {
        cli.run("CONFIG SET repl-backlog-size 16kb");
        Cli first = attach();
        String id = cli.info("master_replid");
        cli.run("SET k v");

        Cli second = server.connect();
        second.run("REPLCONF capa psync2");
        second.expect("PSYNC " + id + " 1", "CONTINUE " + id);
        second.expectNext(list("SELECT", "0"));
        second.expectNext(list("SET", "k", "v"));
        first.close();
        second.close();
        cli.awaitInfo("connected_slaves", 0);

        cli.call("SET k", "x".repeat(100_000));
        long end = Long.parseLong(cli.info("master_repl_offset"));
        assertEquals("+CONTINUE", verdict(id, end + 1));
        assertEquals("+FULLRESYNC " + id + " " + end, verdict(id, 1));
        assertTrue(verdict(id, end + 2).startsWith("+FULLRESYNC"));
        assertTrue(verdict(id, Long.MIN_VALUE).startsWith("+FULLRESYNC"));
        assertTrue(verdict("f".repeat(40), end + 1).startsWith("+FULLRESYNC"));
        assertEquals("2", cli.info("sync_partial_ok"));
        assertEquals("4", cli.info("sync_partial_err"));
    }

    @Test
    void waitCountsAcknowledgementsOfTheClientsOwnWrites() {
        Cli replica = attach();
        Cli writer = server.connect();
        writer.run("SET k v");
        long offset = Long.parseLong(cli.info("master_repl_offset"));
        writer.send("WAIT 1 0");
        replica.expectNext(list("SELECT", "0"));
        replica.expectNext(list("SET", "k", "v"));
        replica.expectNext(list("REPLCONF", "GETACK", "*"));

        replica.send("REPLCONF ACK " + (offset - 1));
        cli.await("ROLE", list("master", offset + 37, list(list("127.0.0.1", "7001", Long.toString(offset - 1)))));
        assertEquals("1", cli.info("blocked_clients"));
        replica.send("REPLCONF ACK " + offset);
        writer.expectNext(1);

        writer.send("WAITAOF 0 1 0");
        cli.awaitInfo("blocked_clients", 1);
        replica.send("REPLCONF ACK " + offset + " FACK " + offset);
        writer.expectNext(list(0, 1));
    }

    @Test
    void waitAnswersWhatItHasWhenItCannotWaitLonger() {
        cli.run("MULTI", "WAIT 1 0");
        cli.expect("EXEC", list(0));
        Cli waiter = server.connect();
        waiter.send("WAIT 1 500");
        cli.awaitInfo("blocked_clients", 1);
        server.advanceMillis(501);
        waiter.expectNext(0);
        cli.expectError("WAIT 1 -1", "ERR timeout is negative");
        cli.expectError("WAITAOF 1 0 0", "ERR WAITAOF cannot be used when numlocal is set");
    }

    @Test
    void aStalledReplicaIsDroppedAtItsLimitAndItsMemoryFreed() {
        cli.run("CONFIG SET client-output-buffer-limit 'replica 2mb 0 0'");
        attach();
        String value = "x".repeat(1 << 20);
        Await.until("the replica to be dropped", () -> {
            assertEquals("OK", cli.call("SET k", value).text());
            return cli.info("connected_slaves").equals("0");
        });
        assertEquals("1", cli.info("client_output_buffer_limit_disconnections"));
        cli.awaitInfo("mem_clients_slaves", 0);
    }

    @Test
    void aReplicaThatAsksForAReplyIsDropped() {
        Cli replica = attach();
        replica.send("PING");
        replica.expectClosed();
    }

    @Test
    void writesNeedEnoughReplicas() {
        cli.run("CONFIG SET min-replicas-to-write 1 min-replicas-max-lag 600", "GET k");
        cli.expectError("SET k v", "NOREPLICAS");
        cli.expectError("EVAL \"redis.call('set','k','v')\" 0", "NOREPLICAS");
        Cli replica = attach();
        cli.expect("SET k v", "OK");
        replica.close();
        cli.awaitInfo("min_slaves_good_slaves", 0);
        cli.expectError("SET k v", "NOREPLICAS");
    }

    @Test
    void badOptionsAreRefused() {
        cli.expectError("REPLCONF capa", "ERR syntax error");
        cli.expectError("REPLCONF colour red", "ERR Unrecognized REPLCONF option: colour");
        cli.expectError("REPLCONF ip-address " + "a".repeat(256), "ERR REPLCONF ip-address provided by replica");
        cli.expectError("PSYNC ? soon", "ERR value is not an integer");
        cli.expectError("PSYNC ? 1 FAILOVER", "ERR PSYNC FAILOVER can't be sent to a master.");
        cli.expectError("REPLICAOF localhost 65536", "ERR Invalid master port");
        cli.expectError("FAILOVER", "ERR FAILOVER requires connected replicas.");
        cli.expectError("FAILOVER ABORT", "ERR No failover in progress.");
        cli.expectError("FAILOVER TIMEOUT 0", "ERR FAILOVER timeout must be greater than 0");
    }

    @Test
    void redisCliTakesABackup(@TempDir Path directory) {
        cli.run("DEBUG POPULATE 5000");
        Programs.output("redis-cli", "-p", server.port(), "--rdb", directory.resolve("dump.rdb"));
        try (TestServer restored = new TestServer("dir " + directory)) {
            restored.connect().expect("DEBUG DIGEST", cli.call("DEBUG DIGEST").text());
        }
    }

    @Test
    void redisCliTakesTheFunctionsAlone(@TempDir Path directory) {
        cli.run("SET k v");
        cli.call("FUNCTION LOAD", "#!lua name=lib\nredis.register_function('f', function() return 7 end)");
        Programs.output("redis-cli", "-p", server.port(), "--functions-rdb", directory.resolve("dump.rdb"));
        try (TestServer restored = new TestServer("dir " + directory)) {
            restored.connect().expect("FCALL f 0", 7);
            restored.connect().expect("DBSIZE", 0);
        }
    }

    private Cli attach() {
        Cli replica = server.connect();
        replica.run("REPLCONF listening-port 7001");
        replica.send("PSYNC ? -1");
        assertTrue(replica.readLine().startsWith("+FULLRESYNC"));
        Links.readSnapshot(replica);
        Await.until("the replica to be online", () -> cli.info("slave0").contains("state=online"));
        return replica;
    }

    private String verdict(String id, long nextByte) {
        try (Cli replica = server.connect()) {
            replica.send("PSYNC " + id + " " + nextByte);
            return replica.readLine();
        }
    }
}
