package dev.tazza;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import dev.tazza.testing.Cli;
import dev.tazza.testing.Reply;
import java.net.URI;
import java.nio.file.Path;
import java.time.Instant;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RestartTest {
    @ParameterizedTest
    @CsvSource({"maxclients, 100", "appendonly, yes", "save, 3600 1"})
    void keepsOrDropsTheDataWhateverIsPersisted(String setting, String value, @TempDir Path directory) {
        TazzaServer.Builder builder = TazzaServer.builder()
                .clock(MovableClock.stoppedAt(Instant.now()))
                .set("enable-debug-command", "yes")
                .set(setting, value);
        if (!setting.equals("maxclients")) {
            builder.set("dir", directory.toString());
        }
        try (TazzaServer server = builder.start()) {
            URI uri = server.uri();
            assertEquals("redis://127.0.0.1:" + server.port(), uri.toString());
            Reply digest;
            try (Cli cli = new Cli(uri.getPort())) {
                cli.run("SET k v EX 100", "SELECT 3", "RPUSH l a b", "XADD s 1 f v", "XGROUP CREATE s g 0");
                cli.run("FUNCTION LOAD \"#!lua name=l\\nredis.register_function('f', function() return 7 end)\"");
                digest = cli.call("DEBUG DIGEST");
            }

            server.restart();
            try (Cli cli = new Cli(uri.getPort())) {
                assertEquals(digest, cli.call("DEBUG DIGEST"));
                cli.expect("TTL k", 100);
                cli.expect("FCALL f 0", 7);
            }

            server.restartEmpty();
            try (Cli cli = new Cli(uri.getPort())) {
                cli.expect("EXISTS k", 0);
                cli.expectError("FCALL f 0", "ERR Function not found");
            }
            assertEquals(uri, server.uri());
        }
    }

    @Test
    void aStoppedServerComesBackOnlyEmpty() {
        try (TazzaServer server = TazzaServer.builder().start()) {
            int port = server.port();
            server.close();
            assertThrows(IllegalStateException.class, server::restart);
            server.restartEmpty();
            try (Cli cli = new Cli(port)) {
                cli.expect("PING", "PONG");
            }
        }
    }
}
