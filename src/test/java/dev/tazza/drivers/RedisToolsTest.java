package dev.tazza.drivers;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.tazza.testing.Cli;
import dev.tazza.testing.Programs;
import dev.tazza.testing.ServerTest;
import dev.tazza.testing.TestServer;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Unmodified redis-cli and redis-benchmark. */
class RedisToolsTest {
    @ServerTest
    void redisCliSpeaksBothProtocols(TestServer server) {
        assertEquals("OK\n", redisCli(server, "SET", "k", "two words"));
        assertEquals("1) \"two words\"\n2) (nil)\n", redisCli(server, "--no-raw", "MGET", "k", "missing"));
        assertEquals(
                "1# \"matches\" => (empty array)\n2# \"len\" => (integer) 0\n",
                redisCli(server, "-3", "--no-raw", "LCS", "k", "missing", "IDX"));
    }

    @ServerTest
    void redisCliLoadsThroughAPipeAndScans(TestServer server) {
        List<String> keys = IntStream.range(0, 20_000).mapToObj(i -> "key:" + i).toList();
        String requests =
                keys.stream().map(key -> Cli.encode(List.of("SET", key, "v"))).collect(Collectors.joining());
        Programs.Outcome loaded = Programs.run(
                new ProcessBuilder(Programs.require("redis-cli"), "-p", Integer.toString(server.port()), "--pipe"),
                requests);
        assertTrue(loaded.output().contains("errors: 0, replies: 20000"), loaded::output);
        assertEquals(
                keys.stream().filter(key -> key.endsWith("7")).collect(Collectors.toSet()),
                redisCli(server, "--scan", "--pattern", "*7").lines().collect(Collectors.toSet()));
    }

    @ServerTest
    void bigkeysFindsTheLongestOfEachType(TestServer server, Cli cli) {
        fill(cli);
        String report = redisCli(server, "--bigkeys");
        assertEquals(
                Set.of(
                        "string \"long\" 5000 bytes",
                        "list \"list\" 3 items",
                        "set \"set\" 2 members",
                        "hash \"hash\" 2 fields",
                        "zset \"zset\" 1 members",
                        "stream \"stream\" 1 entries"),
                biggest(report));
    }

    @ServerTest
    void memkeysFindsTheHeaviestOfEachType(TestServer server, Cli cli) {
        fill(cli);
        String report = redisCli(server, "--memkeys");
        assertEquals(
                Stream.of("long", "list", "set", "hash", "zset", "stream")
                        .map(key -> cli.call("TYPE", key).text() + " \"" + key + "\" "
                                + cli.call("MEMORY USAGE", key).plain() + " bytes")
                        .collect(Collectors.toSet()),
                biggest(report));
    }

    @ServerTest({"maxmemory-policy allkeys-lfu", "lfu-log-factor 0"})
    void hotkeysRanksKeysByUse(TestServer server, Cli cli) {
        cli.run("MSET cold v warm v hot v");
        IntStream.range(0, 10).forEach(i -> cli.run("GET warm", "GET hot", "GET hot"));
        String report = redisCli(server, "--hotkeys");
        assertEquals(
                List.of("hot 25", "warm 15", "cold 5"),
                Pattern.compile("hot key found with counter: (\\d+)\\s+keyname: '?\"(\\w+)\"")
                        .matcher(report)
                        .results()
                        .map(match -> match.group(2) + " " + match.group(1))
                        .toList());
    }

    @ServerTest
    void everyDefaultBenchmarkRuns(TestServer server, Cli cli) {
        String report =
                Programs.output("redis-benchmark", "-p", server.port(), "-n", 200, "-c", 4, "-r", 1000, "--csv");
        List<String> tests =
                report.lines().skip(1).map(line -> line.split("[\" ]", -1)[1]).toList();
        assertTrue(
                tests.containsAll(List.of(
                        "PING_INLINE",
                        "PING_MBULK",
                        "SET",
                        "GET",
                        "INCR",
                        "LPUSH",
                        "RPUSH",
                        "LPOP",
                        "RPOP",
                        "SADD",
                        "HSET",
                        "SPOP",
                        "ZADD",
                        "ZPOPMIN",
                        "LRANGE_100",
                        "LRANGE_300",
                        "LRANGE_500",
                        "LRANGE_600",
                        "MSET")),
                report);
        assertFalse(report.contains("WARN"), report);
        assertEquals("0", cli.info("total_error_replies"));
    }

    private static void fill(Cli cli) {
        cli.run(
                "SET short v",
                "SET long " + "v".repeat(5000),
                "RPUSH list a b c",
                "SADD set a b",
                "HSET hash a 1 b 2",
                "ZADD zset 1 a",
                "XADD stream * a 1");
    }

    /** The summary's lines, each as type, quoted key, size and unit. Versions of redis-cli differ in their quotes. */
    private static Set<String> biggest(String report) {
        return Pattern.compile("(?m)^Biggest +(\\w+) found '?(\"\\w+\")'? has (.*)$")
                .matcher(report)
                .results()
                .map(match -> match.group(1) + " " + match.group(2) + " " + match.group(3))
                .collect(Collectors.toSet());
    }

    private static String redisCli(TestServer server, Object... arguments) {
        return Programs.output(
                "redis-cli",
                Stream.concat(Stream.of("-p", server.port()), Stream.of(arguments))
                        .toArray());
    }
}
