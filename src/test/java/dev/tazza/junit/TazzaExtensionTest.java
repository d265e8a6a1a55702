package dev.tazza.junit;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertSame;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.tazza.MovableClock;
import dev.tazza.TazzaServer;
import dev.tazza.testing.Cli;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.RepeatedTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;

@ExtendWith(TazzaExtension.class)
class TazzaExtensionTest {
    private static Cli cli;

    private final TazzaServer server;

    TazzaExtensionTest(TazzaServer server) {
        this.server = server;
    }

    @BeforeAll
    static void connect(TazzaServer server) {
        cli = new Cli(server.port());
    }

    @AfterAll
    static void disconnect() {
        cli.close();
    }

    @BeforeEach
    void seed() {
        cli.expect("INCR seeded", 1);
    }

    @RepeatedTest(2)
    void eachTestStartsEmptyAndOnTime(MovableClock clock) {
        cli.expect("KEYS *", List.of("seeded"));
        assertTrue(clock.millis() <= System.currentTimeMillis());
        cli.run("SET left over", "SET brief 1 EX 3600");
        clock.advance(Duration.ofHours(2));
        cli.expect("EXISTS left brief", 1);
    }

    @Nested
    class NestedClass {
        @Test
        void sharesTheServer(TazzaServer given) {
            assertSame(server, given);
            assertEquals(cli.socket().getPort(), given.port());
        }
    }
}
