package dev.tazza.persistence;

import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.tazza.testing.Cli;
import dev.tazza.testing.EachEncoding;
import dev.tazza.testing.ServerProcess;
import dev.tazza.testing.TestServer;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Files and payloads go both ways between Tazza and a real redis-server. */
class RedisInteropTest {
    private static final int LARGE = 600;

    @TempDir
    Path directory;

    @Test
    void readsTheDumpFileOfRedis() {
        Map<String, Object> expected;
        try (ServerProcess redis = ServerProcess.oldRedis(directory, "--list-compress-depth", "1")) {
            Cli cli = redis.connect();
            Datasets.fill(cli, LARGE);
            cli.run("SAVE");
            expected = Datasets.contents(cli);
        }
        try (TestServer server = Servers.in(directory)) {
            Cli cli = server.connect();
            Datasets.assertContents(expected, cli);
            assertEquals(Integer.toString(expected.size()), cli.info("rdb_last_load_keys_loaded"));
            assertEquals("0", cli.info("rdb_changes_since_last_save"));
        }
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "rdbcompression yes",
                "rdbcompression no",
                "rdbchecksum no",
                "list-compress-depth 1",
                "maxmemory-policy allkeys-lfu",
                "maxmemory-policy allkeys-lru"
            })
    void redisReadsOurDumpFile(String setting) {
        Map<String, Object> expected;
        try (TestServer server = Servers.in(directory, setting)) {
            Cli cli = server.connect();
            Datasets.fill(cli, LARGE);
            Datasets.saveInBackground(cli);
            expected = Datasets.contents(cli);
        }
        try (ServerProcess redis = ServerProcess.oldRedis(directory, "--sanitize-dump-payload", "yes")) {
            Datasets.assertContents(expected, redis.connect());
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"yes", "no"})
    void eachContinuesTheLogOfTheOther(String preamble) {
        String[] flags = {"--appendonly", "yes", "--aof-use-rdb-preamble", preamble};
        Map<String, Object> expected;
        try (ServerProcess redis = ServerProcess.oldRedis(directory, flags)) {
            Cli cli = redis.connect();
            Datasets.fill(cli, LARGE);
            Datasets.rewriteLog(cli);
            cli.run("MULTI", "INCR later", "SPOP set:large", "EXEC", "EXPIRE later 1000", "XACK stream readers 2-2");
            expected = Datasets.contents(cli);
            redis.terminate();
        }
        try (TestServer server = Servers.in(directory, "appendonly yes", "aof-use-rdb-preamble " + preamble)) {
            Cli cli = server.connect();
            Datasets.assertContents(expected, cli);
            Datasets.rewriteLog(cli);
            cli.run(
                    "MULTI",
                    "INCR later",
                    "SPOP set:large",
                    "EXEC",
                    "EXPIRE later 2000",
                    "SELECT 2",
                    "INCRBYFLOAT real 0.1");
            expected = Datasets.contents(cli);
        }
        try (ServerProcess redis = ServerProcess.oldRedis(directory, flags)) {
            Datasets.assertContents(expected, redis.connect());
        }
    }

    @EachEncoding
    void migratesEveryKeyToRedisAndBack(Cli cli, TestServer server) {
        Datasets.fill(cli, LARGE);
        cli.run("PERSIST expiring", "PERSIST hash:small", "SELECT 3", "FLUSHDB");
        Map<String, Object> expected = Datasets.contents(cli);
        Object[] keys = cli.call("KEYS *").texts().toArray();
        try (ServerProcess redis = ServerProcess.oldRedis(directory, "--sanitize-dump-payload", "yes")) {
            Cli other = redis.connect();
            assertEquals(
                    "OK",
                    cli.call("MIGRATE 127.0.0.1 " + redis.port() + " \"\" 0 60000 KEYS", keys)
                            .text());
            cli.expect("DBSIZE", 0);
            Datasets.assertContents(expected, other);
            assertEquals(
                    "OK",
                    other.call("MIGRATE 127.0.0.1 " + server.port() + " \"\" 0 60000 KEYS", keys)
                            .text());
        }
        Datasets.assertContents(expected, cli);
    }
}
