package dev.tazza.command.config;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotNull;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.tazza.config.Settings;
import dev.tazza.testing.Cli;
import dev.tazza.testing.ServerProcess;
import dev.tazza.testing.ServerTest;
import dev.tazza.testing.TestServer;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Path;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ConfigCommandsTest {
    private static final String FAILED = "ERR CONFIG SET failed (possibly related to argument ";

    @ServerTest
    void getsByNameAliasAndPattern(Cli cli) {
        cli.expect("CONFIG SET MaxMemory 1gb lua-time-limit 7 notify-keyspace-events KEA hz 9999", "OK");
        cli.expect(
                "CONFIG GET maxmemory maxmemor? busy-* notify-* hz nothing",
                Cli.list(
                        "maxmemory",
                        "1073741824",
                        "busy-reply-threshold",
                        "7",
                        "notify-keyspace-events",
                        "AKE",
                        "hz",
                        "500"));
        cli.expect("CONFIG GET key-load-*", Cli.list());
        cli.expect("CONFIG GET key-load-delay", Cli.list("key-load-delay", "0"));
    }

    @ServerTest
    void aFailedSetChangesNothing(TestServer server, Cli cli) throws IOException {
        cli.expectError(
                "CONFIG SET timeout 5 maxmemory lots", FAILED + "'maxmemory') - argument must be a memory value");
        cli.expectError("CONFIG SET timeout 5 TIMEOUT 6", FAILED + "'TIMEOUT') - duplicate parameter");
        cli.expectError("CONFIG SET timeout 5 databases 2", FAILED + "'databases') - can't set immutable config");
        cli.expectError(
                "CONFIG SET timeout 5 what 2", "ERR Unknown option or number of arguments for CONFIG SET - 'what'");
        try (ServerSocket taken = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            cli.expectError(
                    "CONFIG SET timeout 5 requirepass x port " + taken.getLocalPort(),
                    FAILED + "'port') - Unable to listen");
        }
        server.connect().expect("CONFIG GET timeout", Cli.list("timeout", "0"));
    }

    @ServerTest("enable-protected-configs no")
    void filesStayWhereTheyAre(Cli cli) {
        cli.expectError("CONFIG SET dir /", FAILED + "'dir') - can't set protected config");
        cli.expectError("CONFIG SET dbfilename x", FAILED + "'dbfilename') - can't set protected config");
        cli.expectError("CONFIG REWRITE", "ERR The server is running without a config file");
    }

    @ServerTest
    void resetStatZeroesTheCounts(Cli cli) {
        cli.expectError("AUTH nobody x", "WRONGPASS");
        assertEquals("1", cli.info("acl_access_denied_auth"));
        cli.run("CONFIG RESETSTAT");
        assertEquals("0", cli.info("acl_access_denied_auth"));
    }

    @Test
    void hasEverySettingOfRedisWithItsDefault(@TempDir Path directory) {
        Set<String> chosenByTheTest = Set.of("port", "bind", "save", "dir", "enable-debug-command");
        Settings ours = new Settings();
        try (ServerProcess redis = ServerProcess.oldRedis(directory)) {
            redis.connect().call("CONFIG GET *").fields().forEach((name, value) -> {
                assertNotNull(ours.find(name), name);
                assertTrue(
                        chosenByTheTest.contains(name)
                                || ours.find(name).format().equals(value.text()),
                        name + " " + value);
            });
        }
    }
}
