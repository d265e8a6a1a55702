package dev.tazza;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.tazza.testing.Cli;
import dev.tazza.testing.Programs;
import dev.tazza.testing.ServerTest;
import dev.tazza.testing.TestServer;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import redis.clients.jedis.DefaultJedisClientConfig;
import redis.clients.jedis.HostAndPort;
import redis.clients.jedis.Jedis;
import redis.clients.jedis.Pipeline;
import redis.clients.jedis.RedisProtocol;
import redis.clients.jedis.exceptions.JedisDataException;
import redis.clients.jedis.params.ScanParams;
import redis.clients.jedis.params.SetParams;

/** Unmodified clients, over real sockets. */
class StockClientsTest {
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
    void jedisSpeaksBothProtocols(TestServer server) {
        for (RedisProtocol protocol : RedisProtocol.values()) {
            try (Jedis jedis = new Jedis(
                    new HostAndPort("127.0.0.1", server.port()),
                    DefaultJedisClientConfig.builder()
                            .protocol(protocol)
                            .database(protocol == RedisProtocol.RESP2 ? 2 : 3)
                            .timeoutMillis(60_000)
                            .build())) {
                useStrings(jedis);
                usePipeline(jedis);
            }
        }
    }

    private static void useStrings(Jedis jedis) {
        byte[] binary = {0, '\r', '\n', -1};
        assertEquals("OK", jedis.set(binary, binary, SetParams.setParams().nx().ex(100)));
        assertArrayEquals(binary, jedis.get(binary));
        assertEquals(100, jedis.ttl(binary));
        assertEquals(1.5, jedis.incrByFloat("größe", 1.5));
        assertEquals(
                List.of("größe"), jedis.scan("0", new ScanParams().match("gr*")).getResult());
        assertThrows(JedisDataException.class, () -> jedis.incr("größe"));
    }

    private static void usePipeline(Jedis jedis) {
        try (Pipeline pipeline = jedis.pipelined()) {
            IntStream.range(0, 5000).forEach(i -> pipeline.incr("counter"));
            assertEquals(LongStream.rangeClosed(1, 5000).boxed().toList(), pipeline.syncAndReturnAll());
        }
    }

    private static String redisCli(TestServer server, Object... arguments) {
        return Programs.output(
                "redis-cli",
                Stream.concat(Stream.of("-p", server.port()), Stream.of(arguments))
                        .toArray());
    }
}
