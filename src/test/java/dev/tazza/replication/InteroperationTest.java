package dev.tazza.replication;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNotEquals;

import dev.tazza.testing.Await;
import dev.tazza.testing.Cli;
import dev.tazza.testing.ServerProcess;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Real processes, with Redis at either end or at neither. */
class InteroperationTest {
    @ParameterizedTest(name = "{0} to {1}")
    @CsvSource({"redis, tazza", "tazza, redis", "tazza, tazza"})
    void aReplicaEndsWithThePrimarysData(String from, String to, @TempDir Path one, @TempDir Path other) {
        try (ServerProcess first = start(from, one);
                ServerProcess second = start(to, other)) {
            Cli primary = first.connect();
            Cli replica = second.connect();
            primary.run("SELECT 15", "DEBUG POPULATE 20000");
            Traffic.send(primary, 1, 150);
            replica.run("REPLICAOF 127.0.0.1 " + first.port());
            for (long seed = 2; seed < 5; seed++) {
                Traffic.send(primary, seed, 150);
                awaitSameData(primary, replica);
                replica.run("CLIENT KILL TYPE master");
            }
            popWhileBlocked(primary, first.connect());
            expire(primary);
            awaitSameData(primary, replica);
            evict(primary);
            awaitSameData(primary, replica);
            assertEquals("1", primary.info("sync_full"));
            assertEquals("0", replica.info("unexpected_error_replies"), second::log);

            primary.run("SET last write", "FAILOVER");
            primary.awaitInfo("master_link_status", "up");
            replica.expect("SET last word GET", "write");
            replica.expect("WAIT 1 0", 1);
            primary.expect("GET last", "word");
            assertEquals("0", replica.info("sync_full"));
        }
    }

    private static ServerProcess start(String program, Path directory) {
        String[] options = {"--repl-diskless-sync-delay", "0", "--repl-backlog-size", "16mb"};
        return program.equals("redis")
                ? ServerProcess.redis(directory, options)
                : ServerProcess.tazza(directory, options);
    }

    private static void popWhileBlocked(Cli primary, Cli blocked) {
        primary.run("XGROUP CREATE {b}stream g $ MKSTREAM");
        Map.of(
                        "BLMOVE {b}list {b}moved LEFT RIGHT 0", "RPUSH {b}list a b",
                        "BZPOPMIN {b}scores 0", "ZADD {b}scores 1 a 2 b",
                        "XREADGROUP GROUP g c BLOCK 0 STREAMS {b}stream >", "XADD {b}stream * f v")
                .forEach((pop, push) -> {
                    blocked.send(pop);
                    primary.awaitInfo("blocked_clients", 1);
                    primary.run(push);
                    assertFalse(blocked.read().isError());
                });
    }

    private static void expire(Cli primary) {
        for (int i = 0; i < 100; i++) {
            primary.run("SET brief:" + i + " v PX " + (i + 1));
        }
        primary.await("KEYS brief:*", List.of());
    }

    private static void evict(Cli primary) {
        primary.run("CONFIG SET maxmemory-policy allkeys-random");
        primary.run("CONFIG SET maxmemory " + (Long.parseLong(primary.info("used_memory")) + 100_000));
        for (int i = 0; i < 200; i++) {
            primary.call("SET filler:" + i, "x".repeat(2000));
        }
        primary.run("CONFIG SET maxmemory 0");
        assertNotEquals("0", primary.info("evicted_keys"));
    }

    /** Keys may expire between one digest and the other, so a difference counts only if it lasts. */
    private static void awaitSameData(Cli primary, Cli replica) {
        Links.awaitLevel(primary, replica);
        Await.until("equal digests", () -> primary.call("DEBUG DIGEST").equals(replica.call("DEBUG DIGEST")));
    }
}
