package dev.tazza.replication;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNotEquals;

import dev.tazza.bytes.Doubles;
import dev.tazza.bytes.Slice;
import dev.tazza.testing.Cli;
import dev.tazza.testing.ServerProcess;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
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
            Traffic.send(primary, replica, 1, 150);
            primary.run("SELECT 15", "DEBUG POPULATE 5000");
            replica.run("REPLICAOF 127.0.0.1 " + first.port());
            for (long seed = 2; seed < 5; seed++) {
                Traffic.send(primary, replica, seed, 150);
                awaitSameData(primary, replica);
                if (seed == 2) {
                    // Redis begins the first sync again if a FLUSHALL meets it.
                    primary.run("CONFIG RESETSTAT");
                }
                replica.run("CLIENT KILL TYPE master");
            }
            popWhileBlocked(primary, first.connect());
            expire(primary);
            awaitSameData(primary, replica);
            evict(primary);
            awaitSameData(primary, replica);
            assertEquals("0", primary.info("sync_full"));
            assertEquals(
                    "0",
                    replica.info("unexpected_error_replies"),
                    () -> second.log()
                            .lines()
                            .filter(line -> line.contains("CRITICAL"))
                            .collect(Collectors.joining("\n")));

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

    /** Keys may expire between one look and the other, so a difference counts only if it lasts. */
    private static void awaitSameData(Cli primary, Cli replica) {
        Set<String> differing = Set.of();
        for (int look = 0; look == 0 || (look < 5 && !differing.isEmpty()); look++) {
            Set<String> expected = digests(primary);
            Links.awaitLevel(primary, replica);
            Set<String> actual = digests(replica);
            differing = Stream.concat(expected.stream(), actual.stream())
                    .filter(key -> expected.contains(key) != actual.contains(key))
                    .collect(Collectors.toCollection(TreeSet::new));
        }
        assertEquals(Set.of(), differing);
    }

    private static Set<String> digests(Cli cli) {
        Set<String> all = new HashSet<>();
        for (int db = 15; db >= 0; db--) {
            cli.run("SELECT " + db);
            List<String> keys = cli.call("KEYS *").texts();
            List<String> values = cli.call("DEBUG DIGEST-VALUE", keys.toArray()).texts();
            for (int i = 0; i < keys.size(); i++) {
                all.add(db + " " + keys.get(i) + " "
                        + (db == 15 ? values.get(i) : detail(cli, keys.get(i), values.get(i))));
            }
        }
        return all;
    }

    /** Adds the time of expiry. Redis before 7.2 digests a score with more digits, so sorted sets are spelt out. */
    private static String detail(Cli cli, String key, String digest) {
        String expiry = cli.call("PEXPIRETIME", key).toString();
        if (!cli.call("TYPE", key).text().equals("zset")) {
            return digest + " " + expiry;
        }
        List<String> pairs = cli.call("ZRANGE", key, 0, -1, "WITHSCORES").texts();
        return IntStream.range(0, pairs.size() / 2)
                .mapToObj(i -> pairs.get(2 * i) + "=" + (Doubles.parse(Slice.of(pairs.get(2 * i + 1))) + 0.0))
                .collect(Collectors.joining(" ", "", " " + expiry));
    }
}
