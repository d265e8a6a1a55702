package dev.tazza.persistence;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertInstanceOf;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.tazza.testing.Await;
import dev.tazza.testing.Cli;
import dev.tazza.testing.ServerProcess;
import dev.tazza.testing.TestServer;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.atomic.AtomicLong;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The real process is killed and signalled. */
class CrashTest {
    @TempDir
    Path directory;

    @Test
    void aKillLosesNoAcknowledgedWriteEvenDuringRewrites() {
        SplittableRandom random = new SplittableRandom(9);
        try (ServerProcess server = ServerProcess.tazza(directory, "--appendonly", "yes", "--appendfsync", "always")) {
            server.connect().run("DEBUG POPULATE 3000 key 100", "MSET a 0 b 0");
            for (int round = 0; round < 4; round++) {
                AtomicLong acknowledged = new AtomicLong();
                Cli writer = server.connect();
                long goal = Long.parseLong(writer.call("GET a").text()) + random.nextInt(1, 60);
                CompletableFuture<Void> writing =
                        CompletableFuture.runAsync(() -> countAndRewrite(writer, acknowledged));
                Await.until("enough writes", () -> acknowledged.get() >= goal);
                server.kill();
                assertInstanceOf(
                        UncheckedIOException.class,
                        assertThrows(CompletionException.class, writing::join).getCause());
                server.start();
                List<String> counts = server.connect().call("MGET a b").texts();
                assertEquals(counts.get(0), counts.get(1));
                assertTrue(Long.parseLong(counts.get(0)) >= acknowledged.get(), () -> counts + " of " + acknowledged);
            }
        }
    }

    @Test
    void aSignalSavesOrElseLeavesTheServerRunning() throws IOException {
        try (ServerProcess server = ServerProcess.tazza(directory, "--save", "3600", "1")) {
            Cli cli = server.connect();
            cli.run("SET k kept");
            Path obstacle = Files.createDirectories(directory.resolve("dump.rdb"));
            ProcessHandle.of(server.pid()).orElseThrow().destroy();
            Await.until("the refusal", () -> server.log().contains("can't exit"));
            cli.expect("GET k", "kept");
            Files.delete(obstacle);
            assertEquals(0, server.terminate());
        }
        try (TestServer server = Servers.in(directory)) {
            server.connect().expect("GET k", "kept");
        }
    }

    private static void countAndRewrite(Cli cli, AtomicLong acknowledged) {
        while (true) {
            cli.call("BGREWRITEAOF");
            cli.run("MULTI", "INCR a", "INCR b");
            acknowledged.set(cli.call("EXEC").item(0).integer());
        }
    }
}
