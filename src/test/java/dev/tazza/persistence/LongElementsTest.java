package dev.tazza.persistence;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.tazza.testing.Cli;
import dev.tazza.testing.ServerProcess;
import dev.tazza.testing.TestServer;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Elements and values that are too long to be copied on their way out. */
class LongElementsTest {
    private static final int LONG_BYTES = (2 << 20) + 100;

    /** This collector moves large arrays, so what fits does not depend on where they happen to lie. */
    private static final List<String> SMALL_HEAP = List.of("-Xmx64m", "-Xmn4m", "-XX:+UseSerialGC");

    @TempDir
    Path directory;

    @ParameterizedTest
    @ValueSource(strings = {"yes", "no"})
    void everyTypeSurvivesEveryWayOut(String compactFiles) {
        String noise = Datasets.noise(LONG_BYTES, 1);
        // It compresses, yet to more than the reader's buffer.
        String echoing = Datasets.noise(LONG_BYTES / 4, 2).replace("a", "a".repeat(800));
        try (TestServer server = Servers.in(
                        directory,
                        "rdbcompression " + compactFiles,
                        "aof-use-rdb-preamble " + compactFiles,
                        "list-compress-depth 1");
                TestServer target = new TestServer()) {
            Cli cli = server.connect();
            cli.call("SET", noise, echoing);
            cli.call("RPUSH list a", echoing, noise, "z");
            cli.call("SADD set a", noise, echoing);
            cli.call("HSET hash a 1", noise, echoing);
            cli.call("ZADD zset 0 a 1", noise, 2, echoing);
            cli.call("XADD stream 1-1 field", echoing);
            cli.expect("DBSIZE", 6);
            String digest = cli.call("DEBUG DIGEST").text();

            Datasets.saveInBackground(cli);
            cli.run("DEBUG RELOAD NOSAVE", "DEBUG RELOAD");
            cli.expect("DEBUG DIGEST", digest);

            for (String key : cli.call("KEYS *").texts()) {
                String payload = cli.call("DUMP", key).text();
                assertEquals(
                        "OK", cli.call("RESTORE", key, 0, payload, "REPLACE").text());
                assertEquals(
                        "OK",
                        cli.call("MIGRATE 127.0.0.1", target.port(), key, 0, 60_000, "COPY")
                                .text());
            }
            cli.expect("DEBUG DIGEST", digest);
            target.connect().expect("DEBUG DIGEST", digest);

            cli.run("CONFIG SET appendonly yes");
            cli.awaitInfo("aof_rewrite_scheduled", 0);
            cli.awaitInfo("aof_rewrite_in_progress", 0);
            cli.run("DEBUG LOADAOF");
            cli.expect("DEBUG DIGEST", digest);
        }
    }

    @Test
    void aFullHeapWithALongElementIsSavedAndLoaded() {
        try (ServerProcess server = ServerProcess.tazza(SMALL_HEAP, directory, "--save", "3600", "1")) {
            Cli cli = server.connect();
            cli.call("RPUSH list", Datasets.noise(20 << 20, 1));
            cli.expect("LLEN list", 1);
            String filler = "x".repeat(4000);
            for (int i = 0; !cli.call("SET", i, filler).isError(); i++) {}
            long keys = cli.call("DBSIZE").integer();

            cli.run("SAVE");
            Datasets.saveInBackground(cli);
            assertEquals("ok", cli.info("rdb_last_bgsave_status"));
            assertTrue(cli.call("DUMP list").text().length() > 20 << 20);
            assertEquals(0, server.terminate());

            server.start();
            server.connect().expect("DBSIZE", keys);
        }
    }

    @Test
    void migrateMovesAKeyThatFillsMostOfTheHeap() {
        String element = Datasets.noise(64 << 10, 1);
        try (ServerProcess server = ServerProcess.tazza(SMALL_HEAP, directory, "--rdbcompression", "no");
                TestServer target = new TestServer()) {
            Cli cli = server.connect();
            cli.run("SET small 1");
            while (!cli.call("RPUSH big", element).isError()) {}
            String digest = cli.call("DEBUG DIGEST").text();
            assertFalse(cli.call("MIGRATE 127.0.0.1", target.port(), "", 0, 60_000, "KEYS", "big", "small")
                    .isError());
            cli.expect("DBSIZE", 0);
            target.connect().expect("DEBUG DIGEST", digest);
        }
    }
}
