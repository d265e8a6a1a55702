package dev.tazza.persistence.aof;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.tazza.persistence.Datasets;
import dev.tazza.persistence.Servers;
import dev.tazza.testing.Await;
import dev.tazza.testing.Cli;
import dev.tazza.testing.TestServer;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class AofWritingTest {
    private static final String STALL = "CONFIG SET rdb-key-save-delay 1000000000";
    private static final String PROCEED = "CONFIG SET rdb-key-save-delay 0";

    @TempDir
    Path directory;

    private TestServer server;
    private Cli cli;

    @BeforeEach
    void start() {
        server = Servers.in(directory, "appendonly yes", "appendfilename log");
        cli = server.connect();
    }

    @AfterEach
    void stop() {
        server.close();
    }

    @Test
    void logsEffectsWithAbsoluteTimesBeforeItReplies() throws IOException {
        cli.run("CONFIG SET aof-timestamp-enabled yes", "SET k v EX 10", "GET k", "DEL nothing");
        String payload = cli.call("DUMP k").text();
        cli.call("RESTORE copy 500", payload);
        long now = server.nowMillis();
        assertEquals(
                "#TS:" + now / 1000 + "\r\n" + Cli.encodeLines("SELECT 0", "SET k v PXAT " + (now + 10_000))
                        + Cli.encode(List.of("RESTORE", "copy", Long.toString(now + 500), payload, "ABSTTL")),
                read("log.1.incr.aof"));
    }

    @ParameterizedTest
    @ValueSource(strings = {"yes", "no"})
    void aRewriteKeepsEverythingAndDropsTheOldFiles(String preamble) throws IOException {
        Datasets.fill(cli, 3000);
        Datasets.addFieldExpiry(cli);
        cli.run(
                "FUNCTION LOAD \"#!lua name=l\\nredis.register_function('f', function() return 7 end)\"",
                "CONFIG SET aof-use-rdb-preamble " + preamble);
        cli.run(STALL, "BGREWRITEAOF", "INCR n", "LPOP list:large", PROCEED);
        cli.awaitInfo("aof_rewrite_in_progress", 0);
        Map<String, Object> expected = Datasets.contents(cli);
        cli.run("DEBUG LOADAOF");
        Datasets.assertContents(expected, cli);
        cli.expect("FCALL f 0", 7);
        cli.expect("HPEXPIRETIME timed:small FIELDS 2 a b", List.of(Datasets.FAR_MILLIS, -1));
        String base = "log.2.base." + (preamble.equals("yes") ? "rdb" : "aof");
        assertEquals(
                "file " + base + " seq 2 type b\nfile log.2.incr.aof seq 2 type i startoffset 0\n",
                read("log.manifest"));
        assertEquals(
                Integer.toString(read(base).length() + read("log.2.incr.aof").length()), cli.info("aof_current_size"));
        Await.until(
                "the old files to go",
                () -> Datasets.names(directory.resolve("appendonlydir"))
                        .equals(Set.of("log.manifest", base, "log.2.incr.aof")));
    }

    @Test
    void rewritesItselfWhenItHasGrown() {
        cli.run("CONFIG SET auto-aof-rewrite-min-size 2kb", "SET k " + "v".repeat(1500));
        assertEquals("0", cli.info("aof_rewrites"));
        cli.run("SET k " + "w".repeat(1500));
        cli.awaitInfo("aof_rewrites", 1);
    }

    @Test
    void theOldFilesStandUntilALogThatWasSwitchedOnIsWhole() throws IOException {
        String manifest = read("log.manifest");
        cli.run("INCR n", "CONFIG SET appendonly no", "INCR n", STALL, "CONFIG SET appendonly yes", "INCR n");
        assertEquals(manifest, read("log.manifest"));
        cli.expectError("SHUTDOWN", "ERR Errors trying to SHUTDOWN");
        cli.run("CONFIG SET appendonly no", "INCR n", "CONFIG SET appendonly yes", "INCR n", PROCEED);
        cli.awaitInfo("aof_rewrite_in_progress", 0);
        cli.run("INCR n", "DEBUG LOADAOF");
        cli.expect("GET n", "6");
    }

    @ParameterizedTest
    @ValueSource(strings = {"BGREWRITEAOF", "CONFIG SET appendonly yes"})
    void aRewriteNeverStartsInsideATransaction(String trigger) {
        cli.run(
                "CONFIG SET appendonly " + (trigger.startsWith("BG") ? "yes" : "no"),
                "MULTI",
                "INCR n",
                trigger,
                "INCR n",
                "INFO persistence");
        assertTrue(cli.call("EXEC").item(3).text().contains("aof_rewrite_scheduled:1"));
        cli.awaitInfo("aof_rewrites", 1);
        cli.awaitInfo("aof_rewrite_in_progress", 0);
        cli.run("DEBUG LOADAOF");
        cli.expect("GET n", "2");
    }

    private String read(String name) throws IOException {
        return Files.readString(directory.resolve("appendonlydir").resolve(name), ISO_8859_1);
    }
}
