package example;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.tazza.TazzaServer;
import dev.tazza.junit.SharedTazza;
import java.io.IOException;
import java.io.InputStream;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.URI;
import java.nio.charset.StandardCharsets;
import org.junit.jupiter.api.RepeatedTest;
import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.boot.test.context.SpringBootTest;
import org.springframework.data.redis.core.StringRedisTemplate;

/** It shares a cached context with CartTest, the example in the manual. */
@SpringBootTest
@SharedTazza
class CachedContextTest {
    @Autowired
    StringRedisTemplate redis;

    @RepeatedTest(2)
    void eachTestBeginsEmpty() {
        assertFalse(redis.hasKey("cart:1"));
        assertEquals(1, redis.opsForValue().increment("cart:1"));
    }

    @Test
    void metricsAreServedBesideBootsOwnPrometheus() throws IOException {
        int port;
        try (ServerSocket probe = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            port = probe.getLocalPort();
        }
        try (TazzaServer server = TazzaServer.builder().set("metrics-port", Integer.toString(port)).start();
                InputStream page = URI.create("http://127.0.0.1:" + port + "/metrics").toURL().openStream()) {
            assertTrue(new String(page.readAllBytes(), StandardCharsets.UTF_8).contains("redis_up 1"));
        }
    }
}
