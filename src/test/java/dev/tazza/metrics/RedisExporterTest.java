package dev.tazza.metrics;

import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.tazza.testing.Await;
import dev.tazza.testing.Cli;
import dev.tazza.testing.Programs;
import dev.tazza.testing.ServerProcess;
import dev.tazza.testing.TestServer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Debian's redis_exporter scrapes a server, and its page is held against the server's own. */
class RedisExporterTest {
    /** Samples that a scrape does not itself move. */
    private static final Pattern STEADY = Pattern.compile(
            "redis_(db_|keyspace_|aof_|rdb_|config_|instance_info|errors_|master_link_up|commands.*cmd=\"[gs]et\").*");

    @TempDir
    Path directory;

    @Test
    void agreesOnAPrimary() throws Exception {
        int port = ServerProcess.freePort();
        try (TestServer server = new TestServer("metrics-port " + port, "appendonly yes", "appendfsync always")) {
            Cli cli = server.connect();
            cli.run("SET a 1", "GET a", "GET none", "SET b 2 EX 100");
            cli.expectError("LPUSH a 1", "WRONGTYPE");
            // The mean is first worked out at a tick, which must not fall between the two scrapes.
            cli.awaitInfo("db0", "keys=2,expires=1,avg_ttl=100000,subexpiry=0");
            compare(server, port);
        }
    }

    @Test
    void agreesOnBothEndsOfReplication() throws Exception {
        int primaryPort = ServerProcess.freePort();
        try (TestServer primary = new TestServer("metrics-port " + primaryPort, "repl-diskless-sync-delay 0")) {
            int replicaPort = ServerProcess.freePort();
            try (TestServer replica =
                    new TestServer("metrics-port " + replicaPort, "replicaof 127.0.0.1 " + primary.port())) {
                replica.connect().awaitInfo("master_link_status", "up");
                Cli cli = primary.connect();
                cli.run("SET a 1");
                cli.expect("WAIT 1 0", 1);
                compare(primary, primaryPort);
                compare(replica, replicaPort);
            }
        }
    }

    private void compare(TestServer server, int port) throws Exception {
        Map<String, Double> theirs = scrapeWithExporter(server.port());
        Map<String, Double> ours = Http.get(port, "/metrics").samples();
        assertEquals(1, theirs.get("redis_up"));
        assertEquals(0, theirs.get("redis_exporter_last_scrape_error{err=\"\"}"));

        // The exporter's own commands go on after it has read INFO, so only STEADY commands are compared.
        Set<String> known = theirs.keySet();
        assertEquals(
                List.of(),
                ours.keySet().stream()
                        .filter(series ->
                                series.startsWith("redis_") && !series.contains("cmd=") && !known.contains(series))
                        .toList());
        ours.forEach((series, value) -> {
            if (STEADY.matcher(series).matches()) {
                assertEquals(theirs.get(series), value, series);
            }
        });
    }

    private Map<String, Double> scrapeWithExporter(int serverPort) throws Exception {
        int port = ServerProcess.freePort();
        Path log = directory.resolve("exporter.log");
        Process exporter = new ProcessBuilder(
                        Programs.require("prometheus-redis-exporter"),
                        "-redis.addr=127.0.0.1:" + serverPort,
                        "-web.listen-address=127.0.0.1:" + port)
                .redirectErrorStream(true)
                .redirectOutput(log.toFile())
                .start();
        try {
            Await.until("the exporter to listen", () -> Http.listens("127.0.0.1", port));
            Map<String, Double> samples = Http.get(port, "/metrics").samples();
            assertEquals(
                    List.of(),
                    Files.readAllLines(log).stream()
                            .filter(line -> !line.contains("level=info"))
                            .toList());
            return samples;
        } finally {
            exporter.destroyForcibly().waitFor();
        }
    }
}
