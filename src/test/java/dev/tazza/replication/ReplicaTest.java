package dev.tazza.replication;

import static dev.tazza.replication.Links.NO_DELAY;
import static dev.tazza.replication.Links.assertSameData;
import static dev.tazza.replication.Links.awaitLevel;
import static dev.tazza.replication.Links.follow;
import static dev.tazza.testing.Cli.list;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.tazza.testing.Await;
import dev.tazza.testing.Cli;
import dev.tazza.testing.Programs;
import dev.tazza.testing.ServerProcess;
import dev.tazza.testing.TestServer;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Tazza following Tazza. */
class ReplicaTest {
    private final Deque<TestServer> servers = new ArrayDeque<>();
    private final TestServer primaryServer = start();
    private final TestServer replicaServer = start();
    private final Cli primary = primaryServer.connect();
    private final Cli replica = replicaServer.connect();

    @AfterEach
    void stop() {
        servers.forEach(TestServer::close);
    }

    @ParameterizedTest
    @CsvSource({"yes, disabled", "no, swapdb", "yes, on-empty-db"})
    void aFullSyncReplacesKeysAndFunctions(String streamed, String loadPolicy) {
        primary.run("CONFIG SET repl-diskless-sync " + streamed + " rdbcompression no", "DEBUG POPULATE 3000 key 5000");
        primary.call(
                "FUNCTION LOAD",
                "#!lua name=lib\nredis.register_function{function_name='f', "
                        + "callback=function() return 7 end, flags={'no-writes'}}");
        replica.run("CONFIG SET repl-diskless-load " + loadPolicy, "SET own 1");
        follow(replica, primaryServer.port());
        primary.run("SELECT 5", "RPUSH l a b");
        assertSameData(primary, replica);
        replica.expect("FCALL f 0", 7);
        replica.expect("EXISTS own", 0);
    }

    @Test
    void refusesWritesAndStaleReads() {
        follow(replica, primaryServer.port());
        replica.expectError("SET k v", "READONLY");
        replica.expectError("EVAL \"redis.call('set','k','v')\" 0", "READONLY");
        replica.expectError("WAIT 0 0", "ERR WAIT cannot be used with replica");
        replica.expect("REPLICAOF 127.0.0.1 " + primaryServer.port(), "OK Already connected to specified master");
        replica.run("CONFIG SET replica-serve-stale-data no", "GET k");
        primaryServer.close();
        replica.awaitInfo("master_link_status", "down");
        replica.expectError("GET k", "MASTERDOWN");
        replica.run("REPLICAOF NO ONE", "SET k v");
    }

    @Test
    void hidesAnExpiredKeyUntilThePrimaryDeletesIt() {
        follow(replica, primaryServer.port());
        primary.run("SET k 1 EX 100");
        awaitLevel(primary, replica);
        replicaServer.advanceMillis(1_000_000);
        replica.expect("GET k", null);
        replica.expect("DBSIZE", 1);
        primary.run("INCR k", "PERSIST k");
        replica.await("GET k", "2");
        primary.run("EXPIRE k 1");
        primaryServer.advanceMillis(2000);
        replica.await("DBSIZE", 0);
    }

    @Test
    void expiresTheKeysThatWereWrittenToIt() {
        follow(replica, primaryServer.port());
        primary.run("SET theirs 1 EX 100");
        awaitLevel(primary, replica);
        replica.run("CONFIG SET replica-read-only no", "SET ours 1 EX 100", "SET lasting 1");
        replica.awaitInfo("slave_expires_tracked_keys", 1);
        replicaServer.advanceMillis(1_000_000);
        replica.awaitInfo("slave_expires_tracked_keys", 0);
        replica.expect("DBSIZE", 2);
        assertEquals("1", replica.info("expired_keys"));
    }

    @Test
    void aFailedCommandStopsItOnlyIfTheSettingSaysSo() {
        follow(replica, primaryServer.port());
        primary.run("DEBUG REPLICATE nonsense", "SET k v");
        replica.await("GET k", "v");
        replica.run("CONFIG SET propagation-error-behavior panic");
        primary.run("DEBUG REPLICATE INCR k");
        replica.expectClosed();
    }

    @Test
    void stopsFollowingWhileItCannotSave(@TempDir Path directory) throws IOException {
        Files.createDirectory(directory.resolve("data"));
        Cli stricken = start("dir " + directory.resolve("data")).connect();
        follow(stricken, primaryServer.port());
        Files.delete(directory.resolve("data"));
        stricken.run("CONFIG SET save '3600 1000'", "BGSAVE");
        stricken.awaitInfo("master_link_status", "down");
        primary.run("SET k v");
        stricken.run("CONFIG SET replica-ignore-disk-write-errors yes");
        stricken.await("GET k", "v");
    }

    @Test
    void reachesItsPrimaryOverTls(@TempDir Path directory) {
        Programs.output("openssl", (Object[]) ("req -x509 -nodes -newkey rsa:2048 -subj /CN=tazza -keyout "
                        + directory.resolve("key") + " -out " + directory.resolve("crt"))
                .split(" ", -1));
        int port = ServerProcess.freePort();
        String files = "tls-cert-file " + directory.resolve("crt") + " tls-ca-cert-file " + directory.resolve("crt")
                + " tls-key-file " + directory.resolve("key");
        primary.run("CONFIG SET tls-port " + port + " " + files, "DEBUG POPULATE 5000");
        replica.run("CONFIG SET tls-replication yes " + files);
        follow(replica, port);
        primary.run("SET k v");
        assertSameData(primary, replica);
    }

    @Test
    void logsInWhenThePasswordIsRight() {
        primary.run("ACL SETUSER copier on >secret +psync +replconf +ping", "CONFIG SET requirepass other", "SET k v");
        replica.run("CONFIG SET masteruser copier masterauth wrong", "REPLICAOF localhost " + primaryServer.port());
        Await.until("a refusal", () -> !primary.info("acl_access_denied_auth").equals("0"));
        assertEquals("down", replica.info("master_link_status"));
        replica.run("CONFIG SET masterauth secret");
        replica.await("GET k", "v");
    }

    @Test
    void aChainSharesOffsetsAndTheSelectedDatabase() {
        follow(replica, primaryServer.port());
        primary.run("SELECT 4", "SET early 1");
        awaitLevel(primary, replica);
        Cli last = start().connect();
        follow(last, replicaServer.port());
        primary.run("SET late 1", "MULTI", "INCR a", "SELECT 2", "INCR b", "EXEC");
        assertSameData(primary, last);
    }

    @Test
    void partialSyncSurvivesAPromotion() {
        Cli sibling = start().connect();
        follow(replica, primaryServer.port());
        follow(sibling, primaryServer.port());
        primary.run("SELECT 2", "SET k 1");
        awaitLevel(primary, replica);
        awaitLevel(primary, sibling);
        replica.run("REPLICAOF NO ONE", "SET after 1");
        follow(sibling, replicaServer.port());
        follow(primary, replicaServer.port());
        assertSameData(replica, sibling);
        assertSameData(replica, primary);
        assertEquals(List.of("0", "2"), List.of(replica.info("sync_full"), replica.info("sync_partial_ok")));
    }

    @Test
    void aPrimaryThatWentOnAloneIsSyncedInFull() {
        follow(replica, primaryServer.port());
        replica.run("REPLICAOF NO ONE", "SET k " + "new".repeat(50));
        primary.run("MULTI", "SET lost 1", "REPLICAOF 127.0.0.1 " + replicaServer.port(), "EXEC");
        assertSameData(replica, primary);
        assertEquals("1", replica.info("sync_full"));
    }

    @Test
    void partialSyncSurvivesACleanRestartOfTheReplica(@TempDir Path directory) {
        String[] settings = {"dir " + directory, "replicaof 127.0.0.1 " + primaryServer.port()};
        Cli first = start(settings).connect();
        first.awaitInfo("master_link_status", "up");
        primary.run("SELECT 3", "SET a 1");
        awaitLevel(primary, first);
        first.send("SHUTDOWN SAVE");
        first.expectClosed();
        primary.run("SET b 2");
        assertSameData(primary, start(settings).connect());
        assertEquals("1", primary.info("sync_full"));
    }

    @Test
    void partialSyncSurvivesACleanRestartOfThePrimary(@TempDir Path directory) {
        TestServer before = start("dir " + directory);
        follow(replica, before.port());
        Cli first = before.connect();
        // This primary's clock stands still, and the next one's starts at the real time.
        first.run("SELECT 3", "SET a 1", "SET brief 1 PX 1");
        first.send("SHUTDOWN SAVE");
        first.expectClosed();

        Await.until("the brief key's time to pass", () -> System.currentTimeMillis() > before.nowMillis() + 1);
        TestServer after = start("dir " + directory);
        Cli second = after.connect();
        second.run("SET b 2");
        follow(replica, after.port());
        assertSameData(second, replica);
        assertEquals("0", second.info("sync_full"));
        assertEquals("1", second.info("rdb_last_load_keys_expired"));
        replica.run("SELECT 3");
        replica.expect("DBSIZE", 1);
    }

    @Test
    void aShutdownWaitsForALaggingReplicaUntilItIsAbortedOrTimesOut() {
        follow(replica, primaryServer.port());
        primary.expect("WAIT 1 0", 1);
        replica.run("CLIENT PAUSE 1000000 WRITE");
        Cli stopper = primaryServer.connect();
        stopper.run("SET k 1");
        stopper.send("SHUTDOWN");
        primary.awaitInfo("shutdown_in_milliseconds", 10_000);
        primary.run("SHUTDOWN ABORT", "SET k 2");
        assertTrue(stopper.read().isError());

        stopper.send("SHUTDOWN");
        primary.awaitInfo("shutdown_in_milliseconds", 10_000);
        primaryServer.advanceMillis(10_000);
        stopper.expectClosed();
    }

    @Test
    void aShutdownNamesTheLaggingReplicasBeforeItsLastLine(@TempDir Path elsewhere) {
        try (ServerProcess stopping = ServerProcess.tazza(elsewhere, "--repl-diskless-sync-delay", "0")) {
            follow(replica, stopping.port());
            Cli cli = stopping.connect();
            cli.expect("WAIT 1 0", 1);
            replica.run("CLIENT PAUSE 1000000 WRITE");
            cli.run("SET k 1");
            cli.send("SHUTDOWN NOW");
            Await.until("the server has stopped", () -> stopping.log().contains("bye bye"));
            assertTrue(stopping.log().matches("(?s).*Lagging replica.*0 of 1 replicas.*bye bye.*"), stopping.log());
        }
    }

    @Test
    void blockedClientsAreTurnedAwayByADemotion() {
        Cli blocked = replicaServer.connect();
        blocked.send("BLPOP l 0");
        replica.awaitInfo("blocked_clients", 1);
        follow(replica, primaryServer.port());
        assertTrue(blocked.read().text().startsWith("UNBLOCKED force unblock"));
        blocked.expectClosed();
    }

    @Test
    void waitaofCoversBothLogsAndTheLogHoldsTheSyncedData() {
        primary.run("SET synced 1", "CONFIG SET appendfsync always appendonly yes");
        replica.run("CONFIG SET appendonly yes");
        follow(replica, primaryServer.port());
        primary.run("SET streamed 1");
        primary.expect("WAITAOF 1 1 0", list(1, 1));
        replica.run("REPLICAOF NO ONE", "DEBUG LOADAOF");
        replica.expect("MGET synced streamed", list("1", "1"));
    }

    @Test
    void failoverSwapsRolesAndLosesNoWrite() {
        follow(replica, primaryServer.port());
        primary.expect("WAIT 1 0", 1);
        replica.run("CLIENT PAUSE 1000000 WRITE");
        primary.run("SET k last", "FAILOVER TO 127.0.0.1 " + replicaServer.port());
        Cli late = primaryServer.connect();
        late.send("SET k late");
        assertEquals("waiting-for-sync", primary.info("master_failover_state"));
        replica.run("CLIENT UNPAUSE");

        assertTrue(late.read().text().startsWith("READONLY"));
        replica.expect("SET k next GET", "last");
        assertSameData(replica, primary);
        assertEquals("0", replica.info("sync_full"));
    }

    @Test
    void aFailoverThatCannotFinishLeavesThePrimaryInCharge() {
        follow(replica, primaryServer.port());
        primary.expect("WAIT 1 0", 1);
        replica.run("ACL SETUSER default -psync");
        primary.run("FAILOVER", "SET refused 1");
        awaitLevel(primary, replica);
        replica.run("CLIENT PAUSE 1000000 WRITE");
        primary.run("SET k 1", "FAILOVER TIMEOUT 1", "SET timedout 1", "FAILOVER", "FAILOVER ABORT", "SET aborted 1");
        replica.run("CLIENT UNPAUSE");
        assertSameData(primary, replica);
        assertEquals("slave", replica.info("role"));
    }

    private TestServer start(String... more) {
        servers.push(new TestServer(Stream.concat(Stream.of(NO_DELAY, "repl-ping-replica-period 3600"), Stream.of(more))
                .toArray(String[]::new)));
        return servers.element();
    }
}
