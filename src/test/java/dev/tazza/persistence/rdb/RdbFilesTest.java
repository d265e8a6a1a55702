package dev.tazza.persistence.rdb;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.tazza.engine.StartupException;
import dev.tazza.persistence.Datasets;
import dev.tazza.persistence.Fixtures;
import dev.tazza.persistence.Servers;
import dev.tazza.testing.Cli;
import dev.tazza.testing.ServerProcess;
import dev.tazza.testing.ServerTest;
import dev.tazza.testing.TestServer;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class RdbFilesTest {
    @TempDir
    Path directory;

    @ParameterizedTest
    @ValueSource(strings = {"no", "yes"})
    void readsTheFilesOfRedis74(String appendonly) throws IOException {
        Files.createDirectory(directory.resolve("log"));
        for (String name : List.of(
                "dump.rdb",
                "log/appendonly.aof.manifest",
                "log/appendonly.aof.1.base.rdb",
                "log/appendonly.aof.1.incr.aof")) {
            Files.write(directory.resolve(name), Fixtures.read(name));
        }
        try (TestServer model = new TestServer();
                TestServer server = start("appendonly " + appendonly, "appenddirname log")) {
            Cli expected = model.connect();
            Cli cli = server.connect();
            Fixtures.runCommands(expected);
            Datasets.assertContents(Datasets.contents(expected), cli);
            cli.expect(
                    "HPEXPIRETIME timed:listpackex FIELDS 3 a b c",
                    List.of(Datasets.FAR_MILLIS, -1, Datasets.FAR_MILLIS));
            cli.expect(
                    "HPEXPIRETIME timed:hashtable FIELDS 3 a b c",
                    List.of(Datasets.FAR_MILLIS, -1, Datasets.FAR_MILLIS + 7));
            cli.expect("FCALL brew 0", "ready");
            for (String key : cli.call("KEYS [hstz]*:*").texts()) {
                cli.expect("OBJECT ENCODING " + key, key.substring(key.indexOf(':') + 1));
            }
        }
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 9})
    void readsLegacyLayoutsAsRedisDoes(int version) throws IOException {
        String expiringInSeconds =
                "\u00FD\u00FF\u00FF\u00FF\u007F\0" + LegacyValues.string("seconds") + LegacyValues.string("v");
        write(LegacyValues.file(version, "\u00FE\1" + LegacyValues.asKeys() + expiringInSeconds));
        try (ServerProcess redis = ServerProcess.oldRedis(directory);
                TestServer server = start()) {
            Map<String, Object> expected = Datasets.contents(redis.connect());
            assertEquals(LegacyValues.ALL.size() + 1, expected.size());
            Datasets.assertContents(expected, server.connect());
        }
    }

    @Test
    void writesVersion12OnlyForFieldExpiry() throws IOException {
        try (TestServer server = start()) {
            Cli cli = server.connect();
            Datasets.fill(cli, 8);
            cli.run("SAVE");
            assertEquals("REDIS0010", signature());
            assertEquals(10, payloadVersion(cli, "set:small"));
            Datasets.addFieldExpiry(cli);
            cli.run("DEBUG RELOAD");
            assertEquals("REDIS0012", signature());
            assertEquals(12, payloadVersion(cli, "timed:long"));
            cli.expect(
                    "HPEXPIRETIME timed:long FIELDS 3 a b c",
                    List.of(Datasets.FAR_MILLIS, Datasets.FAR_MILLIS + 5, -1));
            cli.run("HPERSIST timed:long FIELDS 2 a b", "HPERSIST timed:small FIELDS 2 a c", "SAVE");
            assertEquals("REDIS0010", signature());
        }
    }

    @ServerTest
    void keepsWhatVersion10CannotSay(Cli cli, TestServer server) {
        cli.run("XADD s 1-0 f v", "XGROUP CREATE s g 0", "XREADGROUP GROUP g ann STREAMS s >");
        server.advanceMillis(500);
        cli.run("XREADGROUP GROUP g ann STREAMS s >", "XGROUP CREATECONSUMER s g bob");
        Object consumers = cli.call("XINFO CONSUMERS s g").plain();
        cli.run("DEBUG RELOAD");
        cli.call("RESTORE copy 0", cli.call("DUMP s").text());
        cli.expect("XINFO CONSUMERS copy g", consumers);
    }

    @ServerTest("maxmemory-policy allkeys-lru")
    void keepsTheHistoryOfUse(Cli cli, TestServer server) {
        cli.run("SET k v");
        server.advanceMillis(90_000);
        cli.run("DEBUG RELOAD");
        cli.expect("OBJECT IDLETIME k", 90);
        cli.run("CONFIG SET maxmemory-policy allkeys-lfu");
        cli.call("RESTORE k 0", cli.call("DUMP k").text(), "REPLACE", "FREQ", 77);
        cli.run("DEBUG RELOAD");
        cli.expect("OBJECT FREQ k", 77);
    }

    @ServerTest
    void longStringsDoNotShareBytesAfterALoad(Cli cli) {
        for (int length : new int[] {9000, 70_000, 300_000}) {
            cli.call("MSET", "a", Datasets.noise(length, 1), "b", Datasets.noise(length, 2));
            Map<String, Object> expected = Datasets.contents(cli);
            cli.run("DEBUG RELOAD");
            Datasets.assertContents(expected, cli);
        }
    }

    @ServerTest
    void dropsKeysThatExpiredOnDisk(Cli cli, TestServer server) {
        cli.run("SET brief v PX 10", "SET lasting v PX 1000", "SAVE");
        server.advanceMillis(11);
        cli.run("DEBUG RELOAD NOSAVE");
        cli.expect("KEYS *", List.of("lasting"));
        assertEquals("1", cli.info("rdb_last_load_keys_expired"));
    }

    @Test
    void refusesBadFilesWithTheCauseAndLeavesThemAlone() throws IOException {
        String key = "\0\1k\1v";
        byte[] flipped = Fixtures.read("dump.rdb");
        flipped[flipped.length - 1] ^= 1;
        assertRefused(flipped, "RDB CRC error: the checksum does not match the content at offset " + flipped.length);
        assertRefused(Arrays.copyOf(flipped, flipped.length - 3), "Unexpected end of data");
        assertRefused(new byte[0], "Unexpected end of data at offset 0");
        assertRefused("SET k v\r\n".getBytes(ISO_8859_1), "not an RDB file");
        assertRefused(LegacyValues.file(16, ""), "Can't handle RDB format version 16");
        assertRefused(LegacyValues.file(80, ""), "Can't handle RDB format version 80");
        assertRefused("VALKEY081".getBytes(ISO_8859_1), "Can't handle RDB format version 81 of Valkey");
        assertRefused("VALKEY012".getBytes(ISO_8859_1), "Can't handle RDB format version 12 of Valkey");
        assertRefused("VALKEY080\30\1k".getBytes(ISO_8859_1), "Unknown RDB type 24 in the key \"k\"");
        assertRefused(LegacyValues.file(14, "\35\1k"), "Unknown RDB type 29 in the key \"k\"");
        assertRefused(LegacyValues.file(15, "\36\1k"), "there is one (RDB type 30) in the key \"k\"");
        assertRefused(LegacyValues.file(15, "\u00F2\0"), "hash templates of Redis 8.10 are not supported");
        assertRefused(LegacyValues.file(14, "\u00F3\1\0\u0083\20\0\0" + key), "metadata of the class 'ABCD'");
        assertRefused(LegacyValues.file(9, key + key), "Duplicate key \"k\" at offset 19");
        assertRefused(LegacyValues.file(9, "\u00FE\20" + key), "the setting 'databases' is 16");
        assertRefused(
                LegacyValues.file(9, "\7\1k\u0081M\040\u00C1\u00F96\017\020\000"), "'TSDB-TYPE' in the key \"k\"");
        assertRefused(LegacyValues.file(9, "\0\1k\u0080\u007F\0\0\0"), "Unexpected end of data in the key \"k\"");
        assertRefused(LegacyValues.file(10, "\u00F5\3lua"), "A function library does not load");
    }

    @Test
    void passesOverWhatBelongsToNoValue() throws IOException {
        String dispensableMetadata = "\u00F3\1\1\u0083\20\0" + "\2\7" + "\5\2xy" + "\3abcd" + "\4abcdefgh" + "\0";
        String slotImport = "\u00F3\3job\2\0\5\7\11";
        for (byte[] file : List.of(
                LegacyValues.file(15, dispensableMetadata + "\0\1k\1v"),
                ("VALKEY080" + slotImport + "\0\1k\1v\u00FF" + "\0".repeat(8)).getBytes(ISO_8859_1))) {
            write(file);
            try (TestServer server = start()) {
                server.connect().expect("GET k", "v");
            }
        }
    }

    @Test
    void hidesTheKeyWhenUserDataIsKeptOutOfTheLog() throws IOException {
        write(LegacyValues.file(14, "\77\4cups\0"));
        String message = assertThrows(StartupException.class, () -> start("hide-user-data-from-log yes"))
                .getMessage();
        assertTrue(message.contains("Unknown RDB type 63 in the key *redacted*"), message);
    }

    @Test
    void namesTheKeyOfATypeThatItLacks() throws IOException {
        assertRefused(LegacyValues.file(14, "\77\4cups\0"), "Unknown RDB type 63 in the key \"cups\"");
        assertRefused(LegacyValues.file(15, "\35\4cups\0"), "hash templates of Redis 8.10");
        // The ID of a module's type spells its name in six bits a letter, before ten bits of version.
        assertRefused(
                LegacyValues.file(14, "\7\4cups\u0081\u00BD\u00E7-\u00A2\u00BB\u001E\u00B4\0"),
                "'vectorset' in the key \"cups\"");
    }

    @Test
    void aFailedReloadKeepsTheDataset() throws IOException {
        try (TestServer server = start()) {
            Cli cli = server.connect();
            cli.run("SET k kept");
            write(LegacyValues.file(9, "\0\1k\4lost\77"));
            cli.expectError("DEBUG RELOAD NOSAVE", "ERR Error trying to load the RDB dump");
            cli.expect("GET k", "kept");
        }
    }

    private void assertRefused(byte[] content, String cause) throws IOException {
        write(content);
        String message =
                assertThrows(StartupException.class, () -> start("save 1 1")).getMessage();
        assertTrue(message.contains(cause) && message.contains("dump.rdb"), message);
        assertArrayEquals(content, Files.readAllBytes(directory.resolve("dump.rdb")));
    }

    private static int payloadVersion(Cli cli, String key) {
        String payload = cli.call("DUMP", key).text();
        return payload.charAt(payload.length() - 10);
    }

    private String signature() throws IOException {
        return Files.readString(directory.resolve("dump.rdb"), ISO_8859_1).substring(0, 9);
    }

    private void write(byte[] content) throws IOException {
        Files.write(directory.resolve("dump.rdb"), content);
    }

    private TestServer start(String... settings) {
        return Servers.in(directory, settings);
    }
}
