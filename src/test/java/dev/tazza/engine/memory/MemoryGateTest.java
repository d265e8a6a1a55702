package dev.tazza.engine.memory;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.tazza.testing.Cli;
import dev.tazza.testing.Reply;
import dev.tazza.testing.ServerProcess;
import dev.tazza.testing.ServerTest;
import dev.tazza.testing.TestServer;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class MemoryGateTest {
    private static final String VALUE = "v".repeat(1000);

    /** With the default of five, a rare sample holds only keys that ought to stay. */
    private static final String SAMPLES = "maxmemory-samples 10";

    @ParameterizedTest
    @ValueSource(
            strings = {
                "allkeys-lru",
                "allkeys-lfu",
                "allkeys-random",
                "volatile-lru",
                "volatile-lfu",
                "volatile-random",
                "volatile-ttl"
            })
    void everyPolicyHoldsTheLimit(String policy) {
        try (TestServer server = new TestServer("maxmemory 500kb", "maxmemory-policy " + policy)) {
            Cli cli = server.connect();
            cli.run("SET lasting v");
            for (int i = 0; i < 1500; i++) {
                cli.run("SET k" + i + " " + VALUE + " EX 1000");
            }
            assertTrue(Long.parseLong(cli.info("used_memory")) < 510 << 10);
            // No key may go between the two counts.
            cli.run("CONFIG SET maxmemory 0");
            assertEquals(1501, cli.call("DBSIZE").integer() + Long.parseLong(cli.info("evicted_keys")));
            if (policy.startsWith("volatile")) {
                cli.expect("GET lasting", "v");
            }
        }
    }

    @ServerTest({"maxmemory 100kb", "maxmemory-policy volatile-lru"})
    void refusesWritesButNotReadsOrDeletesWhenNothingMayGo(Cli cli) {
        cli.run("SETRANGE big 199999 x");
        cli.expectError("SET k v", "OOM command not allowed when used memory > 'maxmemory'.");
        cli.expect("STRLEN big", 200_000);
        cli.expect("DEL big", 1);
        cli.expect("SET k v", "OK");
    }

    @ParameterizedTest
    @ValueSource(strings = {"allkeys-lru", "allkeys-lfu"})
    void keysInUseOutliveTheRest(String policy) {
        try (TestServer server = new TestServer("maxmemory 500kb", "maxmemory-policy " + policy, SAMPLES)) {
            Cli cli = server.connect();
            String hot = IntStream.range(0, 50).mapToObj(i -> "k" + i).collect(Collectors.joining(" "));
            for (int i = 0; i < 1500; i++) {
                cli.call("SET k" + i, VALUE);
                if (i % 20 == 0) {
                    server.advanceMillis(1000);
                    cli.run("TOUCH " + hot);
                }
            }
            cli.expect("EXISTS " + hot, 50);
        }
    }

    @ServerTest({"maxmemory 300kb", "maxmemory-policy allkeys-lru"})
    void repliesThatHaveLeftEvictNothing(TestServer server, Cli cli) {
        cli.run("SETRANGE k 9999 x");
        Stream.generate(server::connect).limit(20).forEach(reader -> reader.run("MGET k k k k"));
        cli.expect("EXISTS k", 1);
    }

    @ServerTest({"maxmemory 500kb", "maxmemory-policy volatile-ttl", SAMPLES})
    void keysNearestToExpiryGoFirst(Cli cli) {
        for (int i = 0; i < 1000; i++) {
            cli.run("SET k" + i + " " + VALUE + " EX " + (i % 10 == 0 ? 100_000 : 1000));
        }
        cli.expect(
                "EXISTS " + IntStream.range(0, 100).mapToObj(i -> "k" + i * 10).collect(Collectors.joining(" ")), 100);
    }

    @ParameterizedTest
    @ValueSource(ints = {5000, 600_000})
    void aFullHeapRefusesWritesAndTheServerLives(int valueBytes, @TempDir Path directory) {
        try (ServerProcess server = ServerProcess.tazza(List.of("-Xmx128m", "-XX:+UseG1GC"), directory)) {
            Cli cli = server.connect();
            String value = "v".repeat(valueBytes);
            int keys = 0;
            // The buffer that a request came in counts too, so at the ceiling the next one may still fit.
            Reply reply = cli.call("SET k0", value);
            while (!reply.isError()) {
                keys++;
                reply = cli.call("SET k" + keys, value);
            }
            assertTrue((long) keys * valueBytes > 30 << 20, keys + " keys");
            assertEquals("OOM command not allowed when the Java heap is nearly full.", reply.text());
            cli.expect("GET k0", value);
            server.connect()
                    .expect(
                            "DEL "
                                    + IntStream.range(0, keys / 2)
                                            .mapToObj(i -> "k" + i)
                                            .collect(Collectors.joining(" ")),
                            keys / 2);
            cli.await("SET k v", "OK");
        }
    }
}
