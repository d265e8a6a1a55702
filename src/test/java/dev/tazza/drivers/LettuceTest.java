package dev.tazza.drivers;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.tazza.testing.Cli;
import dev.tazza.testing.ServerTest;
import dev.tazza.testing.TestServer;
import io.lettuce.core.ClientOptions;
import io.lettuce.core.RedisClient;
import io.lettuce.core.RedisURI;
import io.lettuce.core.TrackingArgs;
import io.lettuce.core.api.StatefulRedisConnection;
import io.lettuce.core.api.sync.RedisCommands;
import io.lettuce.core.codec.StringCodec;
import io.lettuce.core.protocol.ProtocolVersion;
import io.lettuce.core.pubsub.RedisPubSubAdapter;
import io.lettuce.core.pubsub.StatefulRedisPubSubConnection;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;

class LettuceTest {
    private static final RedisClient LETTUCE = RedisClient.create();

    @BeforeAll
    static void insistOnResp3() {
        LETTUCE.setOptions(
                ClientOptions.builder().protocolVersion(ProtocolVersion.RESP3).build());
    }

    @AfterAll
    static void shutDown() {
        LETTUCE.shutdown();
    }

    @ServerTest
    void theHandshakeSetsUpTheConnection(TestServer server) {
        RedisURI uri = RedisURI.builder(address(server))
                .withDatabase(3)
                .withClientName("app")
                .build();
        try (StatefulRedisConnection<String, String> connection = LETTUCE.connect(uri)) {
            List<String> fields = List.of(connection.sync().clientInfo().split(" ", -1));
            assertTrue(fields.containsAll(List.of("name=app", "db=3", "resp=3", "lib-name=Lettuce")), fields::toString);
        }
    }

    @ServerTest
    void aTransactionCommitsUnlessItsWatchBreaks(TestServer server, Cli other) {
        try (StatefulRedisConnection<String, String> connection = LETTUCE.connect(address(server))) {
            RedisCommands<String, String> redis = connection.sync();
            redis.watch("n");
            other.run("SET n 5");
            redis.multi();
            redis.incr("n");
            assertTrue(redis.exec().wasDiscarded());
            redis.multi();
            redis.incr("n");
            redis.get("missing");
            assertEquals(Arrays.asList(6L, null), redis.exec().stream().toList());
        }
    }

    @ServerTest
    void aSubscriberStillRunsCommands(TestServer server) {
        List<String> heard = new CopyOnWriteArrayList<>();
        try (StatefulRedisPubSubConnection<String, String> connection = LETTUCE.connectPubSub(address(server))) {
            connection.addListener(new RedisPubSubAdapter<>() {
                @Override
                public void message(String channel, String message) {
                    heard.add(channel + " " + message);
                }
            });
            connection.sync().subscribe("news");
            assertEquals(1, connection.sync().publish("news", "hello"));
            assertEquals(1, connection.sync().incr("n"));
            assertEquals(List.of("news hello"), heard);
        }
    }

    @ServerTest
    void anInvalidationArrivesAsAPush(TestServer server, Cli writer) {
        List<List<Object>> pushes = new CopyOnWriteArrayList<>();
        try (StatefulRedisConnection<String, String> connection = LETTUCE.connect(address(server))) {
            connection.addListener(push -> pushes.add(push.getContent(StringCodec.UTF8::decodeKey)));
            connection.sync().clientTracking(TrackingArgs.Builder.enabled());
            assertNull(connection.sync().get("k"));
            writer.run("SET k new");
            assertEquals("new", connection.sync().get("k"));
            assertEquals(List.of(List.of("invalidate", List.of("k"))), pushes);
        }
    }

    private static RedisURI address(TestServer server) {
        return RedisURI.create("127.0.0.1", server.port());
    }
}
