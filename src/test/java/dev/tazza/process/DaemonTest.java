package dev.tazza.process;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.tazza.testing.Await;
import dev.tazza.testing.Cli;
import dev.tazza.testing.Programs;
import dev.tazza.testing.ServerProcess;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class DaemonTest {
    private final int port = ServerProcess.freePort();

    @TempDir
    Path directory;

    @Test
    void returnsOnceTheServerRunsApart() throws IOException {
        Path pidFile = directory.resolve("server.pid");
        assertEquals(new Programs.Outcome(0, ""), daemonize("maxmemory 5mb\nlogfile server.log\n"));
        long pid = Long.parseLong(Files.readString(pidFile).strip());
        ProcessHandle daemon = ProcessHandle.of(pid).orElseThrow();
        try (Cli cli = new Cli(port)) {
            assertEquals(Long.toString(pid), cli.info("process_id"));
            assertEquals("5242880", cli.info("maxmemory"));
            assertEquals("77", cli.info("maxclients"));
            assertTrue(Files.readString(directory.resolve("server.log")).contains("Ready to accept connections"));
            assertFalse(ProcessHandle.current().descendants().anyMatch(daemon::equals));
            daemon.destroy();
            Await.until("the pid file to go", () -> !Files.exists(pidFile));
        } finally {
            daemon.destroyForcibly();
        }
    }

    @Test
    void aFailedStartIsReportedToTheCaller() throws IOException {
        Files.writeString(directory.resolve("dump.rdb"), "not a snapshot");
        Programs.Outcome outcome = daemonize("");
        assertEquals(1, outcome.status());
        assertTrue(outcome.output().contains("Fatal error loading the DB"), outcome::output);
    }

    private Programs.Outcome daemonize(String settings) {
        List<String> command = new ArrayList<>(ServerProcess.tazzaCommand(List.of()));
        command.addAll(Cli.words("--port " + port + " --bind 127.0.0.1 --daemonize yes --pidfile server.pid -"));
        ProcessBuilder program = new ProcessBuilder(command).directory(directory.toFile());
        program.environment().put("TAZZA_DEFAULTS", "maxmemory 9mb\nmaxclients 77");
        return Programs.run(program, settings);
    }
}
