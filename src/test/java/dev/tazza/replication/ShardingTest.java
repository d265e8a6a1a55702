package dev.tazza.replication;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.tazza.testing.Cli;
import dev.tazza.testing.Programs;
import dev.tazza.testing.ServerProcess;
import dev.tazza.testing.TestServer;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.LongSummaryStatistics;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ShardingTest {
    @Test
    void twemproxySpreadsKeysOverThreeServers(@TempDir Path directory) throws IOException {
        String program = Programs.require("nutcracker");
        int port = ServerProcess.freePort();
        try (TestServer one = new TestServer();
                TestServer two = new TestServer();
                TestServer three = new TestServer();
                Companion proxy = new Companion(
                        directory,
                        port,
                        "nutcracker.yml",
                        Map.of(
                                ":22121",
                                ":" + port,
                                ":6379:",
                                ":" + one.port() + ":",
                                ":6380:",
                                ":" + two.port() + ":",
                                ":6381:",
                                ":" + three.port() + ":"),
                        program,
                        "--stats-addr=127.0.0.1",
                        "--stats-port=" + ServerProcess.freePort(),
                        "--conf-file");
                Cli cli = proxy.connect()) {
            List<String> keys =
                    IntStream.range(0, 300).mapToObj(i -> i + ":key").toList();
            keys.forEach(key -> cli.expect("SET " + key + " " + key, "OK"));
            cli.expect("MGET " + String.join(" ", keys), keys);
            LongSummaryStatistics shares = Stream.of(one, two, three)
                    .mapToLong(shard -> shard.connect().call("DBSIZE").integer())
                    .summaryStatistics();
            assertEquals(keys.size(), shares.getSum());
            assertTrue(shares.getMin() > 0, shares::toString);

            cli.run("SADD {u}a x y", "SADD {u}b y z");
            cli.expect("SINTER {u}a {u}b", List.of("y"));
            cli.expect("EVAL \"return redis.call('scard', KEYS[1])\" 1 {u}a", 2);
            cli.expect("DEL " + String.join(" ", keys), keys.size());
        }
    }
}
