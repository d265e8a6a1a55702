package dev.tazza.metrics;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.tazza.http.HttpPort;
import dev.tazza.testing.Await;
import dev.tazza.testing.Cli;
import dev.tazza.testing.Programs;
import dev.tazza.testing.ServerProcess;
import dev.tazza.testing.TestServer;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class MetricsPortTest {
    private final int port = ServerProcess.freePort();

    @Test
    void figuresFollowTheServerAndPassPromtool() {
        try (TestServer server = start()) {
            Cli cli = server.connect();
            cli.run("SET private-key private-value EX 100", "GET private-key", "GET none", "SELECT 3", "SET b 1");
            cli.expectError("EVAL 'return redis.error_reply([[A\"B\\C text]])' 0", "A\"B\\C");

            Http.Response page = Http.get(port, "/metrics?ignored=1");
            Map<String, Double> samples = page.samples();
            assertEquals(1, samples.get("redis_up"));
            assertEquals(2, samples.get("redis_commands_total{cmd=\"get\"}"));
            assertEquals(1, samples.get("redis_keyspace_misses_total"));
            assertEquals(1, samples.get("redis_db_keys_expiring{db=\"db0\"}"));
            assertEquals(1, samples.get("redis_db_keys{db=\"db3\"}"));
            assertTrue(samples.get("jvm_memory_used_bytes{area=\"heap\"}") > 0);
            assertTrue(page.body().contains("jvm_gc_collection_seconds_sum{"));
            assertTrue(page.body().contains("redis_errors_total{err=\"A\\\"B\\\\C\"} 1"), page::body);
            assertFalse(page.body().contains("private"));

            ProcessBuilder promtool = new ProcessBuilder(Programs.require("promtool"), "check", "metrics");
            assertEquals(new Programs.Outcome(0, ""), Programs.run(promtool, page.body()));
        }
    }

    @Test
    void everythingElseIsRefused() {
        try (TestServer server = start()) {
            assertEquals(404, Http.get(port, "/").status());
            assertEquals(new Http.Response(200, ""), Http.send(port, "HEAD /metrics HTTP/1.1\r\n\r\n"));
            assertEquals(405, Http.send(port, "POST /metrics HTTP/1.1\r\n\r\n").status());
            assertEquals(400, Http.send(port, "SET a b\r\n").status());
            assertEquals(400, Http.get(port, "/" + "x".repeat(4200)).status());
            server.connect().expect("DBSIZE", 0);
        }
    }

    @Test
    void idleConnectionsDoNotShutOutAHealthCheck() {
        try (TestServer unused = start()) {
            List<Cli> idle = Stream.generate(() -> new Cli(port))
                    .limit(HttpPort.MAX_CONNECTIONS)
                    .toList();
            assertEquals(new Http.Response(200, "ok\n"), Http.get(port, "/healthz"));
            idle.get(0).expectClosed();
            idle.forEach(Cli::close);
        }
    }

    @Test
    void aReplicaThatHasDivergedIsNotHealthy() {
        try (TestServer primary = new TestServer("repl-diskless-sync-delay 0");
                TestServer server = start()) {
            Cli replica = server.connect();
            replica.run("REPLICAOF 127.0.0.1 " + primary.port());
            replica.awaitInfo("master_link_status", "up");
            primary.connect().run("DEBUG REPLICATE novelty secret");
            replica.awaitInfo("replica_diverged", 1);
            assertEquals(
                    new Http.Response(503, "diverged: the primary's \"novelty\" command is not known here\n"),
                    Http.get(port, "/healthz"));
            replica.run("REPLICAOF NO ONE");
            assertEquals(200, Http.get(port, "/healthz").status());
        }
    }

    @Test
    void followsTheBindSettingAndEndsWithTheServer() {
        try (TestServer server = start()) {
            assertFalse(Http.listens("127.0.0.2", port));
            server.connect().run("CONFIG SET bind '127.0.0.1 127.0.0.2'");
            assertTrue(Http.listens("127.0.0.2", port));
            assertEquals(200, Http.get(port, "/healthz").status());
            Exception taken = assertThrows(IllegalStateException.class, () -> start().close());
            assertTrue(taken.getMessage().contains(port + " (metrics)"), taken::getMessage);
        }
        assertFalse(Http.listens("127.0.0.1", port));
    }

    @Test
    void anEndlessScriptIsUnhealthyUntilItIsKilled() {
        try (TestServer server = start("busy-reply-threshold 1")) {
            Cli other = server.connect();
            server.connect().send("EVAL 'while true do end' 0");
            Await.until("the script to be busy", () -> other.call("PING").isError());

            Map<String, Double> samples = Http.get(port, "/metrics").samples();
            assertEquals(0, samples.get("redis_up"));
            assertTrue(samples.containsKey("jvm_memory_used_bytes{area=\"heap\"}"));
            assertEquals(new Http.Response(503, "stuck\n"), Http.get(port, "/healthz"));

            other.run("SCRIPT KILL");
            Await.until("health to return", () -> Http.get(port, "/healthz").status() == 200);
        }
    }

    @Test
    void theFirstLoadIsUnhealthy(@TempDir Path directory) throws Exception {
        try (TestServer server = start("dir " + directory, "enable-debug-command yes")) {
            server.connect().run("DEBUG POPULATE 10000", "SAVE");
        }
        int clientPort = ServerProcess.freePort();
        CompletableFuture<TestServer> slow = CompletableFuture.supplyAsync(() -> start(
                "dir " + directory,
                "port " + clientPort,
                "key-load-delay 10000",
                "loading-process-events-interval-bytes 1024"));
        Await.until(
                "the load to begin",
                () -> Http.listens("127.0.0.1", port)
                        && Http.get(port, "/healthz").body().equals("loading\n"));
        assertEquals(503, Http.get(port, "/healthz").status());
        assertEquals(1, Http.get(port, "/metrics").samples().get("redis_loading_dump_file"));
        try (Cli cli = new Cli(clientPort)) {
            cli.run("CONFIG SET key-load-delay 0");
        }
        try (TestServer unused = slow.get()) {
            Await.until("health to come", () -> Http.get(port, "/healthz").status() == 200);
        }
    }

    @Test
    void answersAClientThatHalfCloses() throws IOException {
        try (TestServer unused = start();
                Cli scraper = new Cli(port);
                Cli silent = new Cli(port)) {
            scraper.sendRaw("GET /metrics HTTP/1.0\r\n\r\n");
            scraper.socket().shutdownOutput();
            assertEquals("HTTP/1.1 200 OK", scraper.readLine());
            silent.socket().shutdownOutput();
            silent.expectClosed();
        }
    }

    private TestServer start(String... settings) {
        return new TestServer(Stream.concat(Stream.of("metrics-port " + port), Stream.of(settings))
                .toArray(String[]::new));
    }
}
