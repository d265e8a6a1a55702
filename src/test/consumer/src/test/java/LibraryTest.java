import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.tazza.TazzaServer;
import java.net.URISyntaxException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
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

    @ParameterizedTest
    @ValueSource(
            strings = {
                "META-INF/services/org.slf4j.spi.SLF4JServiceProvider",
                "logback.xml",
                "picocli/CommandLine.class",
                "io/netty/handler/codec/quic/Quic.class"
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
