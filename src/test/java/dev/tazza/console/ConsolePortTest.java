package dev.tazza.console;

import static dev.tazza.console.Visitor.at;
import static dev.tazza.console.Visitor.each;
import static dev.tazza.console.Visitor.items;
import static dev.tazza.console.Visitor.number;
import static dev.tazza.console.Visitor.text;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNotNull;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.google.gson.JsonObject;
import dev.tazza.console.access.Refusal;
import dev.tazza.engine.Scheduler;
import dev.tazza.testing.Await;
import dev.tazza.testing.Programs;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ConsolePortTest {
    private static final String OWN = "Host: localhost";

    @Test
    void servesItsOwnFilesUnderAStrictPolicyAndNoOthers() {
        try (Visitor visitor = new Visitor()) {
            for (String path : List.of("/", "/main.js", "/lib/uplot.js", "/lib/uplot.css", "/lib/d3-hierarchy.js")) {
                Visitor.Response file = visitor.send("GET " + path, OWN);
                assertEquals(200, file.status(), path);
                assertTrue(file.head().contains("content-security-policy: default-src 'none'"), file::head);
            }
            for (String path : List.of("/../Api.class", "/%2e%2e/Api.class", "/none.js", "/api/none", "//main.js")) {
                assertEquals(404, visitor.send("GET " + path, OWN).status(), path);
            }
            assertEquals("", visitor.send("HEAD /", OWN).body());
            assertEquals(404, visitor.send("PUT /", OWN).status());
            assertEquals(400, visitor.send("SET a b").status());
            assertEquals(400, visitor.send("GET /api/keys?match=%zz", OWN).status());
            String huge = "Content-Length: 1000000";
            assertEquals(
                    413,
                    visitor.send("POST /api/session", OWN, huge, "Connection: close")
                            .status());
        }
    }

    @Test
    void refusesForeignHostsAndOrigins() {
        try (Visitor visitor = new Visitor("console-hosts Cache.internal other")) {
            for (String host : List.of("localhost:1", "127.0.0.1", "[::1]:8080", "cache.INTERNAL:80", "other")) {
                assertEquals(200, status(visitor, "Host: " + host, "Origin: http://" + host), host);
            }
            for (String host :
                    List.of("evil.example", "localhost.evil.example", "127.0.0.1.example", "a@localhost", "")) {
                assertEquals(403, status(visitor, "Host: " + host), host);
                assertEquals(403, visitor.send("GET /", "Host: " + host).status(), host);
            }
            assertEquals(403, status(visitor, "Accept: */*"));
            for (String origin : List.of("http://evil.example", "null", "http://localhost:81")) {
                assertEquals(403, status(visitor, OWN, "Origin: " + origin), origin);
            }
            assertEquals(403, status(visitor, OWN, "Sec-Fetch-Site: same-site"));
            assertEquals(
                    200,
                    visitor.send("GET /", OWN, "Sec-Fetch-Site: cross-site").status());
        }
        assertThrows(RuntimeException.class, () -> new Visitor("console-hosts http://cache:8080"));
    }

    @Test
    void speaksTlsWhenAskedTo(@TempDir Path directory) {
        Path key = directory.resolve("key");
        Path certificate = directory.resolve("certificate");
        String request = "req -x509 -nodes -newkey ec -pkeyopt ec_paramgen_curve:P-256 -subj /CN=localhost";
        Programs.output("openssl", (Object[]) (request + " -keyout " + key + " -out " + certificate).split(" ", -1));
        try (Visitor visitor = new Visitor(
                "console-tls yes", "tls-auth-clients no", "tls-cert-file " + certificate, "tls-key-file " + key)) {
            ProcessBuilder client = new ProcessBuilder(
                    Programs.require("openssl"), "s_client", "-quiet", "-connect", "127.0.0.1:" + visitor.port);
            String call = "GET /api/session HTTP/1.1\r\nHost: localhost\r\nOrigin: ";
            assertTrue(Programs.run(client, call + "https://localhost\r\n\r\n")
                    .output()
                    .contains("\"user\":\"default\""));
            assertTrue(Programs.run(client, call + "http://localhost\r\n\r\n")
                    .output()
                    .contains("403 Forbidden"));
        }
        assertThrows(RuntimeException.class, () -> new Visitor("console-tls yes"));
    }

    @Test
    void noParametersMakeARequestFail() {
        List<String> routes = List.of("GET key", "GET keys", "GET overview", "GET analysis", "DELETE analysis");
        List<String> names = List.of("db", "key", "from", "match", "type", "cursor", "count");
        List<String> values = List.of(
                "",
                "0",
                "1",
                "-1",
                "70",
                "5-",
                "-",
                "1-1",
                "2147483648",
                "9223372036854775807",
                "18446744073709551615",
                "18446744073709551614",
                "\\",
                "\\x",
                "\\xf",
                "[",
                "*",
                "é",
                "hash",
                "x".repeat(5000));
        Random random = new Random(22);
        try (Visitor visitor = new Visitor()) {
            List<String> keys = KeyPageTest.storeEveryKind(visitor);
            for (int i = 0; i < 600; i++) {
                List<Object> parameters = new ArrayList<>();
                for (String name : names) {
                    if (random.nextInt(name.equals("from") ? 1 : 5) == 0) {
                        parameters.addAll(List.of(name, values.get(random.nextInt(values.size()))));
                    }
                }
                parameters.addAll(List.of("key", keys.get(random.nextInt(keys.size()))));
                String route = routes.get(random.nextBoolean() ? 0 : random.nextInt(routes.size()));
                int status = visitor.request(route, parameters.toArray()).status();
                assertTrue(List.of(200, 400, 404).contains(status), () -> route + parameters + status);
            }
        }
    }

    @Test
    void onlySoManyQueriesWaitAndThoseGivenUpAreNotRun() {
        Scheduler scheduler = new Scheduler();
        QueryQueue queue = new QueryQueue(scheduler, 1);
        List<Integer> run = new ArrayList<>();
        List<CompletableFuture<Object>> answers = new ArrayList<>();
        for (int i = 0; i < QueryQueue.MAX_WAITING; i++) {
            int number = i;
            answers.add(queue.ask(() -> Query.answered(run.add(number))));
        }
        assertEquals(
                503, assertThrows(Refusal.class, () -> queue.ask(() -> null)).status());
        answers.get(0).cancel(false);
        scheduler.runPosted();
        while (scheduler.hasWork()) {
            scheduler.runSlice();
        }
        assertEquals(QueryQueue.MAX_WAITING - 1, run.size());
        assertFalse(run.contains(0));
        assertNotNull(queue.ask(() -> null));
    }

    @Test
    void theOverviewHasTheServersFigures() {
        try (Visitor visitor = new Visitor("slowlog-log-slower-than 0")) {
            visitor.cli.run("SET a 1", "GET a", "GET b");
            JsonObject reading = visitor.call("GET overview");
            assertEquals("1", text(reading, "info.keyspace_misses"));
            assertEquals(3, number(reading, "latencies.calls"));
            assertEquals(
                    3,
                    items(reading, "latencies.buckets").stream()
                            .mapToLong(bucket -> number(bucket, "calls"))
                            .sum());
            assertEquals(List.of("GET", "b"), each(reading, "slowLog.0.words", "text"));
        }
    }

    @Test
    void theOverviewHasTheSlotsOfACluster() {
        try (Visitor visitor = new Visitor("cluster-enabled yes")) {
            assertEquals(List.of(), items(visitor.call("GET overview"), "shards"));
            visitor.cli.run("CLUSTER ADDSLOTSRANGE 0 99 200 200");
            JsonObject reading = visitor.call("GET overview");
            assertEquals("[0,99,200,200]", at(reading, "shards.0.ranges").toString());
            assertTrue(text(reading, "shards.0.address").endsWith(":" + visitor.server.port()));
            visitor.cli.run("ACL SETUSER default -cluster|nodes");
            assertFalse(visitor.call("GET overview").has("shards"));
        }
    }

    @Test
    void hotKeysComeFromTheLaterOfAWatchAndTheCommand() {
        try (Visitor visitor = new Visitor()) {
            visitor.cli.run("HOTKEYS START METRICS 1 NET", "SET first 1", "HOTKEYS STOP");
            assertEquals(List.of("first"), each(visitor.call("GET overview"), "hotKeys.keys", "key.text"));
            visitor.call("POST hotkeys");
            visitor.cli.run("SET second 1");
            visitor.server.advanceMillis(10_000);
            Await.until(
                    "the watch ends",
                    () -> at(visitor.call("GET overview"), "hotKeys.watchingMillis")
                                    .getAsLong()
                            == 0);
            visitor.cli.run("SET third 1");
            assertEquals(List.of("second"), each(visitor.call("GET overview"), "hotKeys.keys", "key.text"));
            assertTrue(visitor.cli.call("HOTKEYS GET").toString().contains("first"));
        }
    }

    private static int status(Visitor visitor, String... headers) {
        return visitor.send("GET /api/session", headers).status();
    }
}
