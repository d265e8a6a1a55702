package dev.tazza;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.tazza.config.Settings;
import dev.tazza.persistence.Disk;
import dev.tazza.persistence.OptInDisk;
import dev.tazza.testing.Await;
import dev.tazza.testing.Cli;
import dev.tazza.testing.ServerProcess;
import io.netty.buffer.UnpooledByteBufAllocator;
import java.io.UncheckedIOException;
import java.lang.ref.WeakReference;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Set;
import java.util.UUID;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class TazzaServerTest {
    private static final Instant NOON = Instant.parse("2030-01-01T12:00:00Z");

    @Test
    void serversSideBySideShareNothing() {
        List<TazzaServer> servers =
                Stream.generate(() -> TazzaServer.builder().start()).limit(20).toList();
        try {
            for (TazzaServer server : servers) {
                try (Cli cli = new Cli(server.port())) {
                    cli.expect("INCR visits", 1);
                    cli.expect("CONFIG GET bind", List.of("bind", "127.0.0.1"));
                }
            }
        } finally {
            servers.forEach(TazzaServer::close);
        }
    }

    @Test
    void aMovedClockExpiresKeysAndEndsWaits() {
        MovableClock clock = MovableClock.stoppedAt(NOON);
        try (TazzaServer server = TazzaServer.builder().clock(clock).start();
                Cli cli = new Cli(server.port());
                Cli waiter = new Cli(server.port())) {
            cli.run("SET session x EX 3600");
            waiter.send("BLPOP jobs 3600");
            cli.awaitInfo("blocked_clients", 1);

            clock.advance(Duration.ofMinutes(59));
            cli.expect("TTL session", 60);
            assertEquals("1", cli.info("blocked_clients"));

            clock.advance(Duration.ofSeconds(61));
            waiter.expectNext(null);
            cli.expect("GET session", null);

            clock.reset();
            cli.expect("TIME", List.of(Long.toString(NOON.getEpochSecond()), "0"));
        }
        assertThrows(IllegalArgumentException.class, () -> clock.advance(Duration.ofSeconds(-1)));
    }

    @Test
    void clearRemovesDataAndCodeButKeepsConnections() {
        try (TazzaServer server =
                        TazzaServer.builder().set("requirepass", "secret").start();
                Cli cli = new Cli(server.port())) {
            cli.run("AUTH secret", "SET a 1", "SELECT 5", "SET b 2");
            cli.run("FUNCTION LOAD \"#!lua name=lib\\nredis.register_function('f', function() end)\"");
            String script = cli.call("SCRIPT LOAD", "return 1").text();
            server.clear();
            cli.expect("DBSIZE", 0);
            assertNull(cli.info("db0"));
            cli.expect("FUNCTION LIST", List.of());
            cli.expect("SCRIPT EXISTS " + script, List.of(0));
        }
    }

    @Test
    void aStoppedServerClosesAgainButCannotBeCleared() {
        TazzaServer server = TazzaServer.builder().start();
        try (Cli cli = new Cli(server.port())) {
            cli.send("SHUTDOWN");
            cli.expectClosed();
        }
        server.close();
        server.close();
        assertThrows(IllegalStateException.class, server::clear);
    }

    @Test
    void aStartThatCannotWorkSaysWhy() {
        Exception unknown = assertThrows(
                IllegalArgumentException.class,
                () -> TazzaServer.builder().set("maxmemroy", "1mb").start());
        assertTrue(unknown.getMessage().contains("maxmemroy"), unknown::getMessage);
        try (TazzaServer first = TazzaServer.builder().start()) {
            Exception taken = assertThrows(
                    IllegalStateException.class,
                    () -> TazzaServer.builder().port(first.port()).start());
            assertTrue(taken.getMessage().contains("port " + first.port()), taken::getMessage);
        }
    }

    @Test
    void aFileInTheWorkingDirectoryIsNotLoaded() {
        assertTrue(Files.exists(Path.of("LICENSE")), "a file that would fail to load");
        try (TazzaServer server =
                        TazzaServer.builder().set("dbfilename", "LICENSE").start();
                Cli cli = new Cli(server.port())) {
            cli.expect("DBSIZE", 0);
        }
    }

    @Test
    void nothingIsSavedWithoutBeingAskedFor() {
        Path file = Path.of(UUID.randomUUID() + ".rdb");
        try (TazzaServer server =
                        TazzaServer.builder().set("dbfilename", file.toString()).start();
                Cli cli = new Cli(server.port())) {
            cli.expectError("SAVE", "ERR");
            cli.run("SET still writable", "FLUSHALL");
        }
        assertFalse(Files.exists(file));
    }

    @ParameterizedTest
    @CsvSource({"save, 60 1", "appendonly, yes", "dir, src"})
    void aPersistenceSettingOpensTheDisk(String name, String value) {
        Settings settings = new Settings();
        settings.set("save", "");
        Disk disk = new OptInDisk(settings);
        assertFalse(disk.exists(Path.of("LICENSE")));
        settings.find(name).change(value);
        assertTrue(disk.exists(Path.of("LICENSE")));
    }

    @Test
    void replicationNeedsNoDirectory() {
        try (TazzaServer primary = TazzaServer.builder()
                        .set("repl-diskless-sync-delay", "0")
                        .start();
                Cli writer = new Cli(primary.port())) {
            writer.run("SET before sync");
            try (TazzaServer replica = TazzaServer.builder()
                            .set("replicaof", "127.0.0.1 " + primary.port())
                            .start();
                    Cli reader = new Cli(replica.port())) {
                reader.await("GET before", "sync");
                primary.clear();
                reader.await("DBSIZE", 0);
            }
        }
    }

    @Test
    void dataOutlivesAServerThatHasADirectory(@TempDir Path directory) {
        TazzaServer.Builder builder =
                TazzaServer.builder().set("dir", directory.toString()).set("save", "3600 1");
        for (int run = 1; run <= 2; run++) {
            try (TazzaServer server = builder.start();
                    Cli cli = new Cli(server.port())) {
                cli.expect("INCR runs", run);
            }
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"1", "3"})
    void closeLeavesNoThreadBufferOrReference(String ioThreads, @TempDir Path directory) {
        Set<Thread> threads = Thread.getAllStackTraces().keySet();
        long directBytes = UnpooledByteBufAllocator.DEFAULT.metric().usedDirectMemory();
        MovableClock clock = MovableClock.running();
        WeakReference<TazzaServer> closed = useAndClose(TazzaServer.builder()
                .clock(clock)
                .set("dir", directory.toString())
                .set("appendonly", "yes")
                .set("io-threads", ioThreads)
                .set("metrics-port", Integer.toString(ServerProcess.freePort())));

        Await.until(
                "the threads to end",
                () -> threads.containsAll(Thread.getAllStackTraces().keySet()));
        assertTrue(UnpooledByteBufAllocator.DEFAULT.metric().usedDirectMemory() <= directBytes);
        Await.until("the server to be collected", () -> {
            System.gc();
            return closed.get() == null;
        });
        clock.advance(Duration.ZERO);
    }

    @Test
    void closeEndsAnEndlessScriptEvenOnAnInterruptedThread() {
        TazzaServer server =
                TazzaServer.builder().set("busy-reply-threshold", "1").start();
        try (Cli looping = new Cli(server.port());
                Cli other = new Cli(server.port())) {
            looping.send("EVAL 'while true do end' 0");
            Await.until("the script to be busy", () -> other.call("PING").isError());
            Thread.currentThread().interrupt();
            server.close();
            assertTrue(Thread.interrupted());
            assertThrows(
                    UncheckedIOException.class, () -> new Cli(other.socket().getPort()).close());
        }
    }

    private static WeakReference<TazzaServer> useAndClose(TazzaServer.Builder builder) {
        try (TazzaServer server = builder.start();
                Cli cli = new Cli(server.port())) {
            cli.run("SET a 1", "EVAL 'return 1' 0", "SAVE");
            cli.send("BLPOP never 0");
            return new WeakReference<>(server);
        }
    }
}
