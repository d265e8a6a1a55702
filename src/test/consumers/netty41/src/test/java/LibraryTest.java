import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.tazza.TazzaServer;
import java.net.URISyntaxException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.redisson.Redisson;
import org.redisson.api.RedissonClient;
import org.redisson.config.Config;
import redis.clients.jedis.Jedis;

class LibraryTest {
    private static final int TIMEOUT_MILLIS = 60_000;

    @Test
    void bringsLua() {
        try (TazzaServer server = TazzaServer.builder().start();
                Jedis redis = new Jedis("127.0.0.1", server.port(), TIMEOUT_MILLIS)) {
            assertEquals(42L, redis.eval("return 6 * 7"));
        }
    }

    @Test
    void servesAClientOnItsHostsNettyWithItsOwnEpoll() {
        try (TazzaServer server = TazzaServer.builder().start();
                Jedis jedis = new Jedis(server.uri())) {
            Config config = new Config();
            config.useSingleServer().setAddress(server.uri().toString()).setTimeout(TIMEOUT_MILLIS);
            RedissonClient redisson = Redisson.create(config);
            try {
                assertEquals(1, redisson.getAtomicLong("n").incrementAndGet());
            } finally {
                redisson.shutdown();
            }
            assertEquals(OS.LINUX.isCurrentOs(), jedis.info("server").contains("multiplexing_api:epoll"));
        }
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "META-INF/services/org.slf4j.spi.SLF4JServiceProvider",
                "logback.xml",
                "picocli/CommandLine.class",
                "io/netty/channel/IoEventLoop.class",
                "io/prometheus/metrics/model/registry/PrometheusRegistry.class",
                "org/springframework/test/context/ContextCustomizer.class"
            })
    void forcesNothingElseOnItsHost(String resource) {
        assertNull(getClass().getClassLoader().getResource(resource));
    }

    @ParameterizedTest
    @ValueSource(strings = {"-sources.jar", "-javadoc.jar"})
    void isInstalledWith(String ending) throws URISyntaxException {
        Path library = Path.of(TazzaServer.class.getProtectionDomain().getCodeSource().getLocation().toURI());
        assertTrue(Files.exists(Path.of(library.toString().replaceFirst("\\.jar$", ending))));
    }
}
