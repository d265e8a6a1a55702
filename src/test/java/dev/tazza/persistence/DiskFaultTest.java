package dev.tazza.persistence;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.tazza.testing.Await;
import dev.tazza.testing.Cli;
import dev.tazza.testing.Reply;
import dev.tazza.wiring.OpenServer;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The disk fails, tears a write or forgets what was not synced, at each step in turn. */
class DiskFaultTest {
    private static final String[] ALWAYS = {"appendonly yes", "appendfsync always"};

    private final FaultyDisk disk = new FaultyDisk();
    private final SplittableRandom random = new SplittableRandom(5);

    /** Counts in two keys, in transactions, across rewrites. It carries on through errors and lost connections. */
    private static final class Counter {
        final AtomicLong acknowledged = new AtomicLong();
        private final OpenServer server;
        private Cli cli;

        Counter(OpenServer server) {
            this.server = server;
            cli = server.connect();
        }

        void run() {
            for (int round = 0; round < 2; round++) {
                count();
                call("CONFIG SET rdb-key-save-delay 1000000000");
                call("BGREWRITEAOF");
                count();
                call("CONFIG SET rdb-key-save-delay 0");
                cli.awaitInfo("aof_rewrite_in_progress", 0);
            }
            Await.until("writes to be accepted", this::count);
        }

        private boolean count() {
            Reply last = null;
            for (String line : List.of("MULTI", "INCR a", "INCR b", "EXEC")) {
                last = call(line);
                if (last == null) {
                    return false;
                }
            }
            if (!last.isError()) {
                acknowledged.set(last.item(0).integer());
            }
            return !last.isError();
        }

        private Reply call(String line) {
            try {
                return cli.call(line);
            } catch (UncheckedIOException dropped) {
                cli = server.connect();
                return null;
            }
        }
    }

    private record Crash(String step, FaultyDisk disk, long acknowledged) {
        void assertNothingLost() {
            try (OpenServer server = new OpenServer(disk, ALWAYS)) {
                List<String> counts = server.connect().call("MGET a b").texts();
                assertEquals(counts.get(0), counts.get(1), "half a transaction after " + step);
                assertTrue(
                        (counts.get(0) == null ? 0 : Long.parseLong(counts.get(0))) >= acknowledged,
                        "a lost write after " + step);
            }
        }
    }

    @Test
    void alwaysSurvivesALossOfPowerAtEveryStep() {
        List<Crash> crashes = new ArrayList<>();
        AtomicReference<AtomicLong> acknowledged = new AtomicReference<>(new AtomicLong());
        disk.inject((step, file) -> {
            synchronized (crashes) {
                long known = acknowledged.get().get();
                crashes.add(new Crash(step + " " + file, disk.afterPowerLoss(random), known));
            }
            return false;
        });
        try (OpenServer server = new OpenServer(disk, ALWAYS)) {
            Counter counter = new Counter(server);
            acknowledged.set(counter.acknowledged);
            counter.run();
        }
        assertEquals(5, acknowledged.get().get());
        crashes.forEach(Crash::assertNothingLost);
    }

    @Test
    void alwaysSurvivesAFailureOfEveryStep() {
        int failing = 0;
        for (boolean reached = true; reached; failing++) {
            FaultyDisk fresh = new FaultyDisk();
            AtomicInteger stepsLeft = new AtomicInteger(failing);
            try (OpenServer server = new OpenServer(fresh, ALWAYS)) {
                fresh.inject((step, file) -> stepsLeft.getAndDecrement() == 0);
                Counter counter = new Counter(server);
                counter.run();
                reached = stepsLeft.get() < 0;
                new Crash("a failure of step " + failing, fresh.afterPowerLoss(random), counter.acknowledged.get())
                        .assertNothingLost();
            }
        }
        assertTrue(failing > 30, "the workload has too few steps");
    }

    @Test
    void aDumpFileIsOldOrNewWhicheverStepFails() {
        try (OpenServer server = new OpenServer(disk)) {
            Cli cli = server.connect();
            for (String failing : List.of("create", "write", "sync", "rename", "sync directory")) {
                cli.run("SET k old", "SAVE", "SET k new");
                disk.inject((step, file) -> step.equals(failing));
                cli.expectError("SAVE", "ERR");
                disk.repair();
                assertEquals(List.of("dump.rdb"), disk.fileNames());
                assertTrue(
                        failing.equals("sync directory")
                                ? Set.of("old", "new").contains(valueAfterPowerLoss())
                                : valueAfterPowerLoss().equals("old"),
                        failing);
            }
            Datasets.saveInBackground(cli);
            assertEquals("new", valueAfterPowerLoss());
        }
    }

    @Test
    void aFailedSnapshotRefusesWritesUntilTheDiskIsBack() {
        try (OpenServer server = new OpenServer(disk, "save 3600 1000")) {
            Cli cli = server.connect();
            cli.run("SET k kept");
            disk.inject((step, file) -> step.equals("write"));
            Datasets.saveInBackground(cli);
            assertEquals("err", cli.info("rdb_last_bgsave_status"));
            cli.expectError("SET k lost", "MISCONF Redis is configured to save RDB snapshots");
            cli.expectError("PING", "MISCONF");
            cli.expectError("EVAL \"return redis.call('SET', 'k', 'lost')\" 0", "MISCONF");
            cli.expect("GET k", "kept");
            cli.expectError("SHUTDOWN", "ERR Errors trying to SHUTDOWN");
            cli.run(
                    "CONFIG SET stop-writes-on-bgsave-error no",
                    "SET other 1",
                    "CONFIG SET stop-writes-on-bgsave-error yes");
            disk.repair();
            server.advanceMillis(5000);
            cli.await("PING", "PONG");
            assertEquals("kept", valueAfterPowerLoss());
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"write", "sync"})
    void aFailingAofRefusesWritesUntilTheDiskIsBack(String failing) {
        try (OpenServer server = new OpenServer(disk, "appendonly yes")) {
            Cli cli = server.connect();
            disk.inject((step, file) -> step.equals(failing));
            server.connect().send("SET k kept");
            cli.awaitInfo("aof_last_write_status", "err");
            cli.expectError("SET k lost", "MISCONF Errors writing to the AOF file: ");
            disk.repair();
            Await.until("writes to be accepted", () -> {
                server.advanceMillis(5000);
                return !cli.call("PING").isError();
            });
            cli.run("CONFIG SET appendfsync always", "SET later 1");
            assertEquals("kept", valueAfterPowerLoss("appendonly yes", "aof-load-truncated no"));
        }
    }

    @ParameterizedTest
    @CsvSource({"always,io", "always,memory", "always,bug", "everysec,io", "everysec,memory", "no,bug"})
    void aClientWhoseWriteIsNotInTheAofGetsNoReply(String policy, String fault) {
        try (OpenServer server = new OpenServer(disk, "appendonly yes", "appendfsync " + policy)) {
            Cli writer = server.connect();
            Cli reader = server.connect();
            reader.run("SET k 1");
            disk.inject((step, file) -> step.equals("write")
                    && switch (fault) {
                        case "memory" -> throw new OutOfMemoryError("This fault is the test's own");
                        case "bug" -> throw new InternalError("This fault is the test's own");
                        default -> true;
                    });
            writer.send("SET k 2");
            writer.expectClosed();
            reader.expectError("SET k 3", "MISCONF");
            assertEquals("err", reader.info("aof_last_write_status"));
        }
    }

    @Test
    void alwaysSyncsOnceForAPipeline() {
        AtomicInteger syncs = new AtomicInteger();
        try (OpenServer server = new OpenServer(disk, ALWAYS)) {
            Cli cli = server.connect();
            disk.inject((step, file) -> step.equals("sync") && syncs.incrementAndGet() < 0);
            cli.sendRaw(Cli.encode(List.of("INCR", "n")).repeat(1000));
            IntStream.rangeClosed(1, 1000).forEach(cli::expectNext);
        }
        assertTrue(syncs.get() < 500, () -> syncs + " syncs");
    }

    @Test
    void aStalledDiskHoldsWritersBackButNotReaders() {
        Semaphore disks = new Semaphore(0);
        try (OpenServer server = new OpenServer(disk, "rdbcompression no")) {
            Cli cli = server.connect();
            Cli writer = server.connect();
            cli.run("DEBUG POPULATE 700 key 50000", "SET k 1");
            disk.inject((step, file) -> {
                disks.acquireUninterruptibly();
                return true;
            });
            try {
                cli.run("BGSAVE");
                IntStream.range(0, 700).forEach(i -> writer.send("DEL key:" + i));
                cli.awaitInfo("blocked_clients", 1);
                assertTrue(cli.call("DBSIZE").integer() > 100);
                cli.expect("GET k", "1");
            } finally {
                disks.release(100);
            }
            IntStream.range(0, 700).forEach(i -> writer.expectNext(1));
        }
    }

    private String valueAfterPowerLoss(String... settings) {
        try (OpenServer server = new OpenServer(disk.afterPowerLoss(random), settings)) {
            return server.connect().call("GET k").text();
        }
    }
}
