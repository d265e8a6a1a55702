package dev.tazza.command.persistence;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.tazza.persistence.Servers;
import dev.tazza.testing.Cli;
import dev.tazza.testing.ServerTest;
import dev.tazza.testing.TestServer;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SaveCommandsTest {
    private static final String STALLED = "rdb-key-save-delay 1000000000";

    @TempDir
    Path directory;

    @ServerTest("rdb-key-save-delay 1000000")
    void aSaveCanBeCalledOff(Cli cli) {
        cli.expectError("BGSAVE CANCEL", "ERR Background saving is currently not in progress or scheduled");
        cli.run("DEBUG POPULATE 1000", "MULTI", "BGSAVE", "BGSAVE CANCEL");
        cli.expect("EXEC", Cli.list("Background saving scheduled", "Scheduled background saving cancelled"));
        cli.run("BGSAVE");
        cli.expect("BGSAVE CANCEL", "Background saving cancelled");
        cli.awaitInfo("rdb_bgsave_in_progress", 0);
        cli.awaitInfo("rdb_last_bgsave_status", "ok");
    }

    @ServerTest("save 60 2")
    void aSavePointNeedsBothItsTimeAndItsChanges(Cli cli, TestServer server) {
        cli.run("SET a 1");
        server.advanceMillis(61_000);
        cli.run("PING");
        assertEquals("1", cli.info("rdb_changes_since_last_save"));
        cli.run("SET b 1");
        cli.await("LASTSAVE", server.nowMillis() / 1000);
        cli.run("MSET a 2 b 2");
        assertEquals("1", cli.info("rdb_saves"));
    }

    @ServerTest(STALLED)
    void changesDuringASaveStillCount(Cli cli) {
        cli.run("SET a 1", "BGSAVE", "SET a 2");
        cli.expectError("BGSAVE", "ERR Background save already in progress");
        cli.expectError("SAVE", "ERR Background save already in progress");
        cli.run("CONFIG SET rdb-key-save-delay 0");
        cli.awaitInfo("rdb_bgsave_in_progress", 0);
        assertEquals("1", cli.info("rdb_changes_since_last_save"));
    }

    @ServerTest(STALLED)
    void aRewriteAndASaveTakeTurns(Cli cli) {
        cli.run("SET a 1", "BGREWRITEAOF");
        cli.expectError("BGREWRITEAOF", "ERR Background append only file rewriting already in progress");
        cli.expectError("BGSAVE", "ERR Another child process is active");
        cli.expectError("BGSAVE NOW", "ERR syntax error");
        cli.expect("BGSAVE SCHEDULE", "Background saving scheduled");
        cli.run("CONFIG SET rdb-key-save-delay 0");
        cli.awaitInfo("rdb_changes_since_last_save", 0);
        cli.awaitInfo("rdb_bgsave_in_progress", 0);
        cli.run("CONFIG SET " + STALLED, "BGSAVE");
        cli.expect("BGREWRITEAOF", "Background append only file rewriting scheduled");
        cli.run("CONFIG SET rdb-key-save-delay 0");
        cli.awaitInfo("aof_rewrites", 2);
    }

    @ServerTest("save 3600 1")
    void flushedDataDoesNotComeBack(Cli cli) {
        cli.run("SET a 1", "SAVE", "CONFIG SET " + STALLED, "BGSAVE", "FLUSHALL");
        assertEquals("0", cli.info("rdb_bgsave_in_progress"));
        cli.run("DEBUG RELOAD NOSAVE");
        cli.expect("DBSIZE", 0);
    }

    @ServerTest
    void reloadCanMerge(Cli cli) {
        cli.run("SET a saved", "SAVE", "MSET a changed b new");
        cli.expectError("DEBUG RELOAD NOSAVE NOFLUSH", "ERR Error trying to load");
        cli.run("DEBUG RELOAD NOSAVE NOFLUSH MERGE");
        cli.expect("MGET a b", List.of("saved", "new"));
        cli.run("FLUSHALL", "FUNCTION LOAD \"#!lua name=l\\nredis.register_function('f', function() return 7 end)\"");
        cli.expectError("DEBUG RELOAD NOFLUSH", "ERR Error trying to load");
        cli.run("DEBUG RELOAD NOFLUSH MERGE");
        cli.expect("FCALL f 0", 7);
    }

    @Test
    void clientsAreToldToWaitDuringALoadAndAShutdownThenSavesNothing() {
        try (TestServer server = start(
                "save 3600 1",
                "key-load-delay 100000",
                "loading-process-events-interval-bytes 1024",
                "rdbcompression no")) {
            Cli cli = server.connect();
            Cli other = server.connect();
            cli.run("DEBUG POPULATE 1000 key 1024");
            cli.send("DEBUG RELOAD");
            other.awaitInfo("loading", 1);
            other.expectError("GET key:1", "LOADING ");
            other.expectError("DEBUG RELOAD", "LOADING ");
            assertTrue(Long.parseLong(other.info("loading_loaded_bytes"))
                    < Long.parseLong(other.info("loading_total_bytes")));
            other.send("SHUTDOWN SAVE");
            other.expectClosed();
        }
        try (TestServer server = start()) {
            server.connect().expect("DBSIZE", 1000);
        }
    }

    @ParameterizedTest
    @CsvSource({"SHUTDOWN, 3600 1, 1", "SHUTDOWN NOSAVE, 3600 1, 0", "SHUTDOWN NOW FORCE, '', 0", "SHUTDOWN SAVE, '', 1"
    })
    void shutdownSavesAsAskedAndAcknowledgesNothingAfterwards(String line, String savePoints, int keys) {
        try (TestServer server = start("save " + savePoints)) {
            Cli cli = server.connect();
            cli.sendRaw("SET before 1\r\n" + line + "\r\nSET after 1\r\n");
            cli.expectNext("OK");
            cli.expectClosed();
        }
        try (TestServer server = start()) {
            server.connect().expect("DBSIZE", keys);
        }
    }

    @ServerTest
    void shutdownChecksItsOptions(Cli cli) {
        cli.expectError("SHUTDOWN SAVE NOSAVE", "ERR syntax error");
        cli.expectError("SHUTDOWN ABORT NOW", "ERR syntax error");
        cli.expectError("SHUTDOWN DEFAULT", "ERR syntax error");
        cli.expectError("SHUTDOWN ABORT", "ERR No shutdown in progress.");
    }

    private TestServer start(String... settings) {
        return Servers.in(directory, settings);
    }
}
