package dev.tazza.command.persistence;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.tazza.persistence.Servers;
import dev.tazza.testing.Cli;
import dev.tazza.testing.Programs;
import dev.tazza.testing.ServerProcess;
import dev.tazza.testing.ServerTest;
import dev.tazza.testing.TestServer;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class DumpCommandsTest {
    @ServerTest
    void restoresWithEachKindOfExpiry(Cli cli, TestServer server) {
        cli.expect("DUMP k", null);
        cli.run("RPUSH k a b");
        String payload = cli.call("DUMP k").text();
        cli.call("RESTORE relative 500", payload, "IDLETIME", 40);
        cli.expect("OBJECT IDLETIME relative", 40);
        cli.expect("PTTL relative", 500);
        cli.call("RESTORE absolute", server.nowMillis() + 700, payload, "ABSTTL");
        cli.expect("PTTL absolute", 700);
        cli.call("RESTORE absolute 0", payload, "REPLACE");
        cli.expect("PTTL absolute", -1);
        assertEquals("OK", cli.call("RESTORE k 1", payload, "ABSTTL", "REPLACE").text());
        cli.expect("EXISTS k", 0);
    }

    @ServerTest
    void aRefusedRestoreChangesNothing(Cli cli) {
        cli.run("SET k kept");
        String payload = cli.call("DUMP k").text();
        cli.expectError("RESTORE k 0 x", "BUSYKEY Target key name already exists.");
        cli.expectError("RESTORE k -1 x REPLACE", "ERR Invalid TTL value, must be >= 0");
        cli.expectError("RESTORE k 0 x REPLACE", "ERR DUMP payload version or checksum are wrong");
        cli.expectError("RESTORE k 0 x IDLETIME -1", "ERR Invalid IDLETIME value");
        cli.expectError("RESTORE k 0 x FREQ 256", "ERR Invalid FREQ value");
        cli.expectError("RESTORE k 0 x FREQ 1 IDLETIME 1", "ERR syntax error");
        assertEquals(
                "ERR DUMP payload version or checksum are wrong",
                cli.call("RESTORE k 0", payload.replace("kept", "lost"), "REPLACE")
                        .text());
        assertTrue(
                cli.call("RESTORE k", Long.MAX_VALUE, payload, "REPLACE").text().startsWith("ERR invalid expire time"));
        cli.expect("GET k", "kept");
    }

    @ServerTest
    void aRestoredListWakesItsWaiter(Cli cli, Cli waiter) {
        cli.run("RPUSH source x");
        waiter.send("BLPOP k 0");
        cli.awaitInfo("blocked_clients", 1);
        cli.call("RESTORE k 0", cli.call("DUMP source").text());
        waiter.expectNext(List.of("k", "x"));
    }

    @ServerTest("appendonly yes")
    void migrateDeletesOnlyWhatTheTargetTook(Cli cli, TestServer server) {
        try (TestServer target = new TestServer()) {
            Cli other = target.connect();
            String migrate = "MIGRATE 127.0.0.1 " + target.port();
            cli.run("MSET a 1 b 2 c 3", "PEXPIRE a 900");
            other.run("SET b theirs");
            cli.expect(migrate + " missing 0 0", "NOKEY");
            cli.expectError(migrate + " a 0 60000 KEYS b", "ERR When using MIGRATE KEYS option");
            cli.expectError(
                    migrate + " a 99 60000", "ERR Target instance replied with error: ERR DB index is out of range");
            other.expect("EXISTS a", 0);
            cli.expectError(
                    migrate + " \"\" 0 60000 KEYS a b missing", "ERR Target instance replied with error: BUSYKEY");
            other.expect("PTTL a", 900);
            cli.run(migrate + " b 0 60000 COPY REPLACE", "DEBUG LOADAOF");
            cli.expect("KEYS *", Set.of("b", "c"));
            other.expect("GET b", "2");
            assertEquals("1", cli.info("migrate_cached_sockets"));
            server.advanceMillis(10_001);
            cli.awaitInfo("migrate_cached_sockets", 0);
        }
    }

    @ServerTest
    void migrateLendsNoOneAnAuthenticatedConnection(Cli cli) {
        try (TestServer target = new TestServer("requirepass secret")) {
            String migrate = "MIGRATE 127.0.0.1 " + target.port() + " k 0 60000 COPY REPLACE";
            cli.run("SET k v", migrate + " AUTH secret", migrate + " AUTH2 default secret");
            cli.expectError(migrate, "ERR Target instance replied with error: NOAUTH");
            cli.expectError(migrate + " AUTH wrong", "ERR Target instance replied with error: WRONGPASS");
        }
    }

    @Test
    void migrateUsesTlsAndTrustsOnlyItsAuthority(@TempDir Path directory) {
        for (String name : List.of("ours", "stranger")) {
            Programs.output(
                    "openssl",
                    "req",
                    "-x509",
                    "-nodes",
                    "-newkey",
                    "ec",
                    "-pkeyopt",
                    "ec_paramgen_curve:P-256",
                    "-subj",
                    "/CN=" + name,
                    "-keyout",
                    directory.resolve(name + ".key"),
                    "-out",
                    directory.resolve(name + ".crt"));
        }
        int port = ServerProcess.freePort();
        String migrate = "MIGRATE 127.0.0.1 " + port + " k 0 60000 COPY REPLACE";
        try (TestServer source = withCertificate(directory, "tls-cluster yes");
                TestServer target = withCertificate(directory, "tls-port " + port)) {
            Cli cli = source.connect();
            cli.run("SET k first", migrate, "SET k second", migrate, "CONFIG SET tls-ca-cert-file stranger.crt");
            target.connect().expect("GET k", "second");
            source.advanceMillis(10_001);
            cli.awaitInfo("migrate_cached_sockets", 0);
            cli.expectError(migrate, "IOERR error or timeout connecting");
        }
    }

    @ServerTest
    void migrateKeepsTheKeyWhenTheTargetIsSilent(Cli cli) throws IOException {
        cli.run("SET k v");
        try (ServerSocket silent = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            cli.expectError("MIGRATE 127.0.0.1 " + silent.getLocalPort() + " k 0 20", "IOERR error or timeout");
        }
        cli.expect("GET k", "v");
        cli.expect("COMMAND GETKEYS MIGRATE host 1 \"\" 0 0 AUTH KEYS KEYS a b", List.of("a", "b"));
    }

    private static TestServer withCertificate(Path directory, String setting) {
        return Servers.in(
                directory, "tls-cert-file ours.crt", "tls-key-file ours.key", "tls-ca-cert-file ours.crt", setting);
    }
}
