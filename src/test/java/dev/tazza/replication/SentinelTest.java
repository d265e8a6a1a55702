package dev.tazza.replication;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.tazza.testing.Await;
import dev.tazza.testing.Cli;
import dev.tazza.testing.Programs;
import dev.tazza.testing.ServerProcess;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import redis.clients.jedis.DefaultJedisClientConfig;
import redis.clients.jedis.HostAndPort;
import redis.clients.jedis.RedisSentinelClient;
import redis.clients.jedis.exceptions.JedisException;

class SentinelTest {
    @TempDir
    Path directory;

    private final List<Companion> companions = new ArrayList<>();

    @AfterEach
    void stop() {
        companions.forEach(Companion::kill);
    }

    @Test
    void aClientCarriesOnWhenThePrimaryIsKilledAndThePrimaryRejoinsAsAReplica() throws IOException {
        String program = Programs.require("redis-sentinel");
        try (ServerProcess primary = ServerProcess.tazza(directory, "--repl-diskless-sync-delay", "0")) {
            Companion replica = startReplica(primary.port());
            replica.connect().close();
            awaitReply(replica.port, "ROLE", "connected");
            Set<HostAndPort> sentinels = startSentinels(program, primary.port());
            try (RedisSentinelClient client = RedisSentinelClient.builder()
                    .masterName("tazza")
                    .sentinels(sentinels)
                    .clientConfig(DefaultJedisClientConfig.builder()
                            .timeoutMillis(30_000)
                            .build())
                    .build()) {
                IntStream.range(0, 100).forEach(i -> client.incr("count"));
                awaitReply(replica.port, "GET count", "100");

                primary.kill();
                Await.until("a write to succeed", () -> write(client));
                awaitReply(replica.port, "ROLE", "master");
                assertEquals(101, client.incr("count"));

                primary.start();
                awaitReply(primary.port(), "ROLE", "connected");
                awaitReply(primary.port(), "GET count", "101");
            }
            String rewritten = Files.readString(directory.resolve(replica.port + "replica.conf"));
            assertTrue(rewritten.lines().noneMatch(line -> line.startsWith("replicaof")), rewritten);
        }
    }

    private Companion startReplica(int primaryPort) throws IOException {
        int port = ServerProcess.freePort();
        Map<String, String> changes = Map.of(
                "port 6380", "port " + port + "\nrepl-diskless-sync-delay 0",
                "127.0.0.1 6379", "127.0.0.1 " + primaryPort);
        String[] command = ServerProcess.tazzaCommand(List.of()).toArray(String[]::new);
        companions.add(new Companion(directory, port, "replica.conf", changes, command));
        return companions.get(0);
    }

    private Set<HostAndPort> startSentinels(String program, int primaryPort) throws IOException {
        for (int i = 0; i < 3; i++) {
            int port = ServerProcess.freePort();
            Map<String, String> changes = Map.of(
                    "port 26379",
                    "port " + port,
                    "127.0.0.1 6379",
                    "127.0.0.1 " + primaryPort,
                    "down-after-milliseconds tazza 5000",
                    "down-after-milliseconds tazza 3000",
                    "failover-timeout tazza 60000",
                    "failover-timeout tazza 5000");
            companions.add(new Companion(directory, port, "sentinel.conf", changes, program));
        }
        Set<HostAndPort> addresses = new HashSet<>();
        for (Companion sentinel : companions.subList(1, companions.size())) {
            try (Cli cli = sentinel.connect()) {
                Await.until(
                        "Sentinel to find the others", () -> cli.info("master0").endsWith("slaves=1,sentinels=3"));
            }
            addresses.add(new HostAndPort("127.0.0.1", sentinel.port));
        }
        return addresses;
    }

    /** Asks on a new connection each time, because Sentinel drops a server's clients when it changes its role. */
    private static void awaitReply(int port, String line, String part) {
        Await.until(line + " to answer " + part, () -> {
            try (Cli cli = new Cli(port)) {
                return String.valueOf(cli.call(line).plain()).contains(part);
            } catch (UncheckedIOException dropped) {
                return false;
            }
        });
    }

    private static boolean write(RedisSentinelClient client) {
        try {
            return client.set("after", "failover").equals("OK");
        } catch (JedisException noPrimaryYet) {
            return false;
        }
    }
}
