package dev.tazza.keyspace;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.tazza.testing.Cli;
import dev.tazza.testing.ServerTest;
import dev.tazza.testing.TestServer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class EvictionTest {
    private static final String VALUE = "v".repeat(1000);

    @Test
    void underLrmOnlyAChangeCountsAsUse() {
        try (TestServer server = new TestServer("maxmemory-policy allkeys-lrm")) {
            Cli cli = server.connect();
            cli.run("SADD s a");
            server.advanceMillis(5000);
            cli.run("SMEMBERS s");
            cli.run("TOUCH s");
            cli.expect("SADD s a", 0);
            cli.expect("OBJECT IDLETIME s", 5);
            cli.run("CLIENT NO-TOUCH on");
            cli.expect("SADD s b", 1);
            cli.expect("OBJECT IDLETIME s", 0);
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"allkeys-lrm", "volatile-lrm"})
    void underLrmKeysThatAreWrittenOutliveThoseThatAreRead(String policy) {
        try (TestServer server = new TestServer("maxmemory-policy " + policy, "maxmemory-samples 20")) {
            Cli cli = server.connect();
            cli.run("SET lasting v");
            IntStream.range(0, 200).forEach(i -> cli.run("SET k" + i + " " + VALUE + " EX 1000"));
            server.advanceMillis(5000);
            IntStream.range(0, 50).forEach(i -> cli.run("SETRANGE k" + i + " 0 w"));
            server.advanceMillis(5000);
            cli.run("MGET " + keys(50, 200));

            cli.run("CONFIG SET maxmemory " + (Long.parseLong(cli.info("used_memory")) - 50_000));
            cli.expect("EXISTS " + keys(0, 50), 50);
            assertTrue(cli.call("EXISTS " + keys(50, 200)).integer() < 120);
            if (policy.startsWith("volatile")) {
                cli.expect("EXISTS lasting", 1);
            }
        }
    }

    @ServerTest("maxmemory-policy volatile-ttl")
    void findsTheSoonestOfAFewTtlsAmongManyKeys(Cli cli) {
        for (int first = 0; first < 20_000; first += 1000) {
            cli.run("MSET " + keys(first, first + 1000).replace(" ", " v ") + " v");
        }
        IntStream.range(0, 4).forEach(i -> cli.call("SETEX ttl" + i + " " + (100 + i), VALUE.repeat(200)));

        cli.run("CONFIG SET maxmemory " + (Long.parseLong(cli.info("used_memory")) - 300_000));
        cli.expect("EXISTS ttl2 ttl3", 2);
        assertEquals(20_002, cli.call("DBSIZE").integer());
    }

    @ParameterizedTest
    @ValueSource(strings = {"volatile-lru", "volatile-lfu", "volatile-lrm"})
    void takesTheColdHalfOfAFewTtlsAmongManyKeys(String policy) {
        try (TestServer server = new TestServer("maxmemory-policy " + policy, "maxmemory-samples 40")) {
            Cli cli = server.connect();
            for (int first = 40; first < 20_040; first += 1000) {
                cli.run("MSET " + keys(first, first + 1000).replace(" ", " v ") + " v");
            }
            IntStream.range(0, 40).forEach(i -> cli.call("SETEX k" + i + " 1000", VALUE.repeat(20)));
            server.advanceMillis(5000);
            IntStream.range(0, 20).forEach(i -> cli.run("SETRANGE k" + i + " 0 w"));

            cli.run("CONFIG SET maxmemory " + (Long.parseLong(cli.info("used_memory")) - 200_000));
            cli.expect("EXISTS " + keys(0, 20), 20);
            long cold = cli.call("EXISTS " + keys(20, 40)).integer();
            assertTrue(cold <= 12);
            assertEquals(20_020 + cold, cli.call("DBSIZE").integer());
        }
    }

    private static String keys(int from, int to) {
        return IntStream.range(from, to).mapToObj(i -> "k" + i).collect(Collectors.joining(" "));
    }
}
