package dev.tazza.persistence;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.tazza.testing.Cli;
import dev.tazza.testing.Reply;
import dev.tazza.testing.ServerTest;
import dev.tazza.testing.TestServer;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What a release of Tazza stored loads whole: it equals what the commands that made it give today. */
class ReleasedFilesTest {
    private static final Path RELEASE = Path.of("src/test/resources/tazza-19ffedb");

    @TempDir
    Path directory;

    @ParameterizedTest
    @CsvSource({"version-10.rdb, commands.txt", "version-12.rdb, commands.txt later-commands.txt"})
    void dumpFiles(String file, String scripts) throws IOException {
        Files.copy(RELEASE.resolve(file), directory.resolve("dump.rdb"));
        try (TestServer server = Servers.in(directory)) {
            assertWhole(server.connect(), scripts.split(" ", -1));
        }
    }

    @Test
    void aMultiPartAof() throws IOException {
        Path log = Files.createDirectory(directory.resolve("appendonlydir"));
        for (String name : Datasets.names(RELEASE.resolve("log"))) {
            Files.copy(RELEASE.resolve("log").resolve(name), log.resolve(name));
        }
        try (TestServer server = Servers.in(directory, "appendonly yes")) {
            assertWhole(server.connect(), "commands.txt", "later-commands.txt");
        }
    }

    @ServerTest
    void payloads(Cli cli) throws IOException {
        for (String line : Files.readAllLines(RELEASE.resolve("payloads.txt"))) {
            String[] words = line.split(" ", -1);
            cli.call("RESTORE", words[0], 0, new String(HexFormat.of().parseHex(words[1]), ISO_8859_1));
        }
        cli.call("FUNCTION RESTORE", Files.readString(RELEASE.resolve("functions.payload"), ISO_8859_1));
        // A payload holds neither a key's expiry nor its database.
        cli.run("PEXPIREAT expiring " + Datasets.FAR_MILLIS, "SELECT 2", "SET elsewhere here");
        assertWhole(cli, "commands.txt", "later-commands.txt");
    }

    private static void assertWhole(Cli cli, String... scripts) throws IOException {
        try (TestServer model = new TestServer()) {
            Cli expected = model.connect();
            for (String script : scripts) {
                expected.run(Files.readAllLines(RELEASE.resolve(script)).toArray(String[]::new));
            }
            Datasets.assertContents(Datasets.contents(expected), cli);
        }
        cli.expect("FCALL brew 0", "ready");
        // Only the extras say that the second consumer has never been active.
        List<Reply> consumers = cli.call("XINFO CONSUMERS stream bar").items();
        assertEquals(-1, consumers.get(1).fields().get("inactive").integer());
    }
}
