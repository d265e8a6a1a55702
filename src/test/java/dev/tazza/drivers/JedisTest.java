package dev.tazza.drivers;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import dev.tazza.testing.Await;
import dev.tazza.testing.Cli;
import dev.tazza.testing.ServerTest;
import dev.tazza.testing.TestServer;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import redis.clients.jedis.AbstractTransaction;
import redis.clients.jedis.DefaultJedisClientConfig;
import redis.clients.jedis.HostAndPort;
import redis.clients.jedis.Jedis;
import redis.clients.jedis.JedisPubSub;
import redis.clients.jedis.Pipeline;
import redis.clients.jedis.RedisClient;
import redis.clients.jedis.RedisProtocol;
import redis.clients.jedis.Response;
import redis.clients.jedis.builders.StandaloneClientBuilder;
import redis.clients.jedis.csc.CacheConfig;
import redis.clients.jedis.exceptions.JedisDataException;
import redis.clients.jedis.params.ScanParams;
import redis.clients.jedis.params.SetParams;

class JedisTest {
    private static final String HOST = "127.0.0.1";

    @ServerTest
    void speaksBothProtocols(TestServer server) {
        for (RedisProtocol protocol : RedisProtocol.values()) {
            try (Jedis jedis = new Jedis(
                    new HostAndPort(HOST, server.port()),
                    patient()
                            .protocol(protocol)
                            .database(protocol == RedisProtocol.RESP2 ? 2 : 3)
                            .build())) {
                useStrings(jedis);
                usePipeline(jedis);
            }
        }
    }

    @ServerTest
    void pooledThreadsLoseNoOptimisticUpdate(TestServer server) throws Exception {
        ExecutorService threads = Executors.newFixedThreadPool(4);
        try (RedisClient pool = builder(server).build()) {
            pool.set("n", "0");
            Callable<Void> increments = () -> {
                for (int done = 0; done < 100; ) {
                    done += tryToIncrement(pool) ? 1 : 0;
                }
                return null;
            };
            for (Future<Void> result : threads.invokeAll(Collections.nCopies(4, increments))) {
                result.get();
            }
            assertEquals("400", pool.get("n"));
        } finally {
            threads.shutdown();
        }
    }

    @ServerTest
    void aLongPipelineKeepsItsOrder(TestServer server) {
        try (RedisClient jedis = builder(server).build();
                Pipeline pipeline = jedis.pipelined()) {
            List<Response<Long>> counts =
                    Stream.generate(() -> pipeline.incr("n")).limit(20_000).toList();
            pipeline.sync();
            assertEquals(
                    LongStream.rangeClosed(1, 20_000).boxed().toList(),
                    counts.stream().map(Response::get).toList());
        }
    }

    @ServerTest
    void aTransactionGivesEachResult(TestServer server) {
        try (RedisClient jedis = builder(server).build();
                AbstractTransaction transaction = jedis.multi()) {
            transaction.set("k", "1");
            transaction.incr("k");
            transaction.get("k");
            assertEquals(List.of("OK", 2L, "2"), transaction.exec());
        }
    }

    @ServerTest
    void theClientSideCacheServesReadsUntilTheKeyChanges(TestServer server, Cli writer) {
        writer.run("SET k old");
        try (RedisClient jedis = builder(server)
                .clientConfig(patient().resp3().build())
                .cacheConfig(CacheConfig.builder().maxSize(100).build())
                .build()) {
            assertEquals("old", jedis.get("k"));
            assertEquals("old", jedis.get("k"));
            assertEquals("1", writer.info("keyspace_hits"), "reads that reached the server");
            writer.run("SET k new");
            Await.until("the cached value to be dropped", () -> "new".equals(jedis.get("k")));
            writer.run("FLUSHALL");
            Await.until("the cache to be emptied", () -> jedis.get("k") == null);
        }
    }

    @ServerTest
    void aSubscriberHearsAndLeaves(TestServer server, Cli publisher) {
        List<String> heard = new ArrayList<>();
        JedisPubSub listener = new JedisPubSub() {
            @Override
            public void onPSubscribe(String pattern, int subscriptions) {
                publisher.expect("PUBLISH news.today hello", 1);
            }

            @Override
            public void onPMessage(String pattern, String channel, String message) {
                heard.add(channel + " " + message);
                punsubscribe();
            }
        };
        try (RedisClient jedis = builder(server).build()) {
            jedis.psubscribe(listener, "news.*");
            assertEquals(List.of("news.today hello"), heard);
            assertEquals("PONG", jedis.ping());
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

    private static boolean tryToIncrement(RedisClient pool) {
        try (Jedis jedis = new Jedis(pool.getPool().getResource())) {
            jedis.watch("n");
            long value = Long.parseLong(jedis.get("n"));
            AbstractTransaction transaction = jedis.multi();
            transaction.set("n", Long.toString(value + 1));
            return transaction.exec() != null;
        }
    }

    private static StandaloneClientBuilder<RedisClient> builder(TestServer server) {
        return RedisClient.builder()
                .hostAndPort(HOST, server.port())
                .clientConfig(patient().build());
    }

    /** The default of two seconds is too short for a busy machine. */
    private static DefaultJedisClientConfig.Builder patient() {
        return DefaultJedisClientConfig.builder().timeoutMillis(60_000);
    }
}
