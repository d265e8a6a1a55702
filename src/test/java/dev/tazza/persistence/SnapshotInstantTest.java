package dev.tazza.persistence;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNull;

import dev.tazza.bytes.Slice;
import dev.tazza.config.EvictionPolicy;
import dev.tazza.config.RdbDialect;
import dev.tazza.encoding.Sds;
import dev.tazza.keyspace.Keyspace;
import dev.tazza.keyspace.SnapshotWalk;
import dev.tazza.persistence.rdb.RdbFormat;
import dev.tazza.persistence.rdb.SnapshotEncoder;
import dev.tazza.testing.Cli;
import dev.tazza.testing.TestServer;
import dev.tazza.wiring.OpenServer;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.IntFunction;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Whatever happens between the steps of a snapshot, the file is the dataset of its first instant. */
class SnapshotInstantTest {
    private static final int KEYS = 400;
    private static final int HUGE_ELEMENTS = 4000;
    private static final String PADDING = "-".repeat(70);

    @TempDir
    Path directory;

    /** A snapshot that takes a step when the test says so. */
    private static final class SteppedSnapshot {
        final Sds file = new Sds();
        final SnapshotEncoder encoder = new SnapshotEncoder(
                new RdbFormat(new RdbFormat.Options(
                        Map.of(), List.of(), EvictionPolicy.NOEVICTION, RdbDialect.REDIS, false, true)),
                file::append);
        final SnapshotWalk walk;

        SteppedSnapshot(Keyspace keyspace) {
            walk = SnapshotWalk.begin(keyspace, encoder);
            encoder.begin(walk.extents());
        }

        boolean step(Keyspace keyspace) {
            keyspace.tidy(System.nanoTime());
            if (!encoder.isBusy()) {
                walk.release();
                return walk.step();
            }
            encoder.sendStep();
            if (!encoder.isHolding()) {
                walk.release();
            }
            return true;
        }
    }

    @ParameterizedTest
    @ValueSource(longs = {1, 2, 3, 4, 5, 6})
    void fileEqualsTheStartingInstant(long seed) throws IOException {
        SplittableRandom random = new SplittableRandom(seed);
        try (OpenServer server = new OpenServer(new FaultyDisk())) {
            Cli cli = server.connect();
            // The second snapshot meets the marks that the first left, which is sometimes abandoned.
            for (int round = 0; round < 2; round++) {
                fill(cli, random);
                Map<String, Object> expected = Datasets.contents(cli);
                SteppedSnapshot snapshot = server.withKeyspace(SteppedSnapshot::new);
                boolean abandoned = round == 0 && seed % 2 == 0;
                for (int step = 0; server.withKeyspace(snapshot::step); step++) {
                    disturb(server, cli, random);
                    if (abandoned && step == 3) {
                        server.withKeyspace(keyspace -> abandon(snapshot));
                    }
                }
                if (!abandoned) {
                    snapshot.encoder.end();
                    assertNull(snapshot.encoder.failure());
                    Files.write(
                            directory.resolve("dump.rdb"),
                            snapshot.file.view(new Slice()).toBytes());
                    assertFileHolds(expected);
                }
            }
        }
    }

    @Test
    void aWriteToAHugeValueWaitsForItAndNoLonger() {
        Map<String, Object> expected;
        try (TestServer server = Servers.in(directory, "rdb-key-save-delay 1000000000")) {
            Cli cli = server.connect();
            cli.run("DEBUG POPULATE 200");
            addHugeValues(cli);
            expected = Datasets.contents(cli);
            cli.run(
                    "BGSAVE",
                    "RPOP huge:list",
                    "SETRANGE huge:string 0 x",
                    "DEL huge:set",
                    "MULTI",
                    "HSET huge:hash f v",
                    "ZPOPMIN huge:zset",
                    "EXEC");
            assertEquals("1", cli.info("rdb_bgsave_in_progress"));
            cli.run("CONFIG SET rdb-key-save-delay 0");
            cli.awaitInfo("rdb_bgsave_in_progress", 0);
        }
        assertFileHolds(expected);
    }

    @Test
    void aSnapshotOutlivesAReloadAndAForegroundSave() {
        Map<String, Object> expected;
        try (TestServer server = Servers.in(directory)) {
            Cli cli = server.connect();
            cli.run(
                    "DEBUG POPULATE 300",
                    "SAVE",
                    "SET extra 1",
                    "CONFIG SET rdb-key-save-delay 1000000000",
                    "BGREWRITEAOF");
            expected = Datasets.contents(cli);
            cli.run("DEBUG RELOAD NOSAVE", "SET key:1 changed", "CONFIG SET rdb-key-save-delay 0", "SAVE");
            cli.awaitInfo("aof_rewrite_in_progress", 0);
            Datasets.saveInBackground(cli);
            cli.run("DEBUG RELOAD NOSAVE");
            cli.expect("DBSIZE", 300);
            cli.run("DEBUG LOADAOF");
            Datasets.assertContents(expected, cli);
        }
    }

    private static boolean abandon(SteppedSnapshot snapshot) {
        snapshot.encoder.stop();
        snapshot.walk.abandon();
        return true;
    }

    private void assertFileHolds(Map<String, Object> expected) {
        try (TestServer reader = Servers.in(directory)) {
            Datasets.assertContents(expected, reader.connect());
        }
    }

    private static void fill(Cli cli, RandomGenerator random) {
        for (int db = 0; db < 3; db++) {
            cli.run("SELECT " + db);
            pipeline(cli, KEYS, i -> write(random));
        }
        cli.run("SELECT " + random.nextInt(3));
        addHugeValues(cli);
    }

    private static void addHugeValues(Cli cli) {
        cli.run("DEL huge:list huge:set huge:hash huge:zset");
        Datasets.add(cli, "RPUSH huge:list", HUGE_ELEMENTS, i -> List.of(i + PADDING));
        Datasets.add(cli, "SADD huge:set", HUGE_ELEMENTS, i -> List.of(i + PADDING));
        Datasets.add(cli, "HSET huge:hash", HUGE_ELEMENTS, i -> List.of("f" + i, PADDING));
        Datasets.add(cli, "ZADD huge:zset", HUGE_ELEMENTS, i -> List.of("" + i, i + PADDING));
        cli.call("HSET huge:hash long", "long".repeat(300_000));
        cli.call("SET huge:string", Datasets.noise(400_000, 1));
    }

    private static void disturb(OpenServer server, Cli cli, RandomGenerator random) {
        cli.run("SELECT " + random.nextInt(3));
        pipeline(cli, random.nextInt(12), i -> write(random));
        switch (random.nextInt(80)) {
            case 0 -> cli.run("FLUSHALL");
            case 1 -> cli.run("FLUSHDB");
            case 2, 3, 4 -> cli.run("SWAPDB " + random.nextInt(4) + " " + random.nextInt(4));
            case 5, 6, 7 -> server.advanceMillis(7_200_000);
            case 8, 9, 10 -> {
                // Grows the index and fills pages; the deletions below shrink it again and leave them sparse.
                cli.run("DEBUG POPULATE 4000 filler 100");
            }
            case 11, 12, 13, 14, 15, 16 ->
                cli.call(
                        "DEL",
                        IntStream.range(0, 4000)
                                .filter(i -> i % 97 != 0)
                                .mapToObj(i -> "filler:" + i)
                                .toArray());
            case 17, 18 -> cli.call("LPOP huge:list");
            case 25, 26 -> cli.call("RPUSH huge:list appended");
            case 27, 28 -> cli.call("LSET huge:list " + random.nextInt(HUGE_ELEMENTS) + " changed");
            case 29, 30 -> cli.call("HSET huge:hash long short");
            case 19, 20 -> cli.call("HDEL huge:hash f7");
            case 21, 22 -> cli.call("RENAME huge:set renamed");
            case 23, 24 -> cli.call("SETRANGE huge:string 399999 x");
            default -> cli.call("ZRANGE huge:zset 0 3");
        }
    }

    private static String write(RandomGenerator random) {
        String key = "k" + random.nextInt(KEYS);
        int number = random.nextInt(100);
        return switch (random.nextInt(12)) {
            case 0, 1 -> "SET " + key + " " + "v".repeat(number + 1);
            case 2 -> "APPEND " + key + " " + "a".repeat(number * number + 1);
            case 3 -> "RPUSH " + key + " " + number;
            case 4 -> "SADD " + key + " " + number;
            case 5 -> "HSET " + key + " f" + number + " " + "v".repeat(number + 1);
            case 6 -> "ZINCRBY " + key + " 1 " + number;
            case 7 -> "XADD " + key + " * n " + number;
            case 8 -> "EXPIRE " + key + " " + 3600 * (1 + number % 4);
            case 9 -> "RENAME " + key + " k" + random.nextInt(KEYS);
            case 10 -> "MOVE " + key + " " + random.nextInt(4);
            default -> "DEL " + key;
        };
    }

    private static void pipeline(Cli cli, int count, IntFunction<String> line) {
        IntStream.range(0, count).forEach(i -> cli.send(line.apply(i)));
        IntStream.range(0, count).forEach(i -> cli.read());
    }
}
