package dev.tazza.process.warmup;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.tazza.testing.Await;
import dev.tazza.testing.Cli;
import dev.tazza.testing.ServerProcess;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class WarmUpTest {
    @Test
    void everyRequestSucceedsAndAPassStopsWhenAskedTo() throws IOException {
        try (WarmUpLoad load = new WarmUpLoad()) {
            load.sample();
            load.sample();
            AtomicInteger bursts = new AtomicInteger();
            assertFalse(load.pass(() -> bursts.incrementAndGet() < 3));
            assertEquals(3, bursts.get());
        }
    }

    @Test
    void theScratchServerTurnsStrangersAway() {
        try (ScratchServer server = new ScratchServer();
                Cli stranger = new Cli(server.port())) {
            assertEquals("-ERR this port is private", stranger.readLine());
            stranger.expectClosed();
        }
    }

    @Test
    void leavesNoTraceInDataStatisticsFilesOrLog(@TempDir Path directory) throws IOException {
        try (ServerProcess server = ServerProcess.tazza(directory, "--warm-up", "yes", "--loglevel", "debug")) {
            Await.until("the warm-up to end", () -> server.log().contains("The warm-up"));
            assertTrue(server.log().contains("The warm-up has ended"), server.log());
            assertFalse(server.log().contains("saving"), server.log());
            Cli cli = server.connect();
            assertEquals("0", cli.info("total_commands_processed"));
            assertEquals("1", cli.info("total_connections_received"));
            assertEquals("0", cli.info("number_of_cached_scripts"));
            cli.expect("DBSIZE", 0);
            try (Stream<Path> files = Files.list(directory)) {
                assertEquals(1, files.count(), "only the log");
            }
        }
    }
}
