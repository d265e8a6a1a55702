package dev.tazza.packaging;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.tazza.net.Transport;
import dev.tazza.testing.Await;
import dev.tazza.testing.Cli;
import dev.tazza.testing.ServerProcess;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

/** A packaged server, started by some command on a loopback port. */
final class Launched implements AutoCloseable {
    final int port = ServerProcess.freePort();

    private final Path log;
    private final Process process;

    Launched(ProcessBuilder program, Path directory) throws IOException {
        log = directory.resolve(port + ".log");
        List<String> command = new ArrayList<>(program.command());
        command.addAll(List.of("--port", Integer.toString(port), "--bind", "127.0.0.1", "--dir", directory.toString()));
        process = program.command(command)
                .redirectErrorStream(true)
                .redirectOutput(log.toFile())
                .start();
        Await.until("the server to start", () -> !process.isAlive() || output().contains("Ready to accept"));
        assertTrue(process.isAlive(), this::output);
    }

    /** Uses both native libraries, and requires that all output so far is the server's own notices. */
    void expectQuietAndComplete() {
        try (Cli cli = new Cli(port)) {
            cli.expect("EVAL 'return 6 * 7' 0", 42);
            assertEquals(Transport.best().name().toLowerCase(Locale.ROOT), cli.info("multiplexing_api"));
        }
        assertEquals(
                List.of(),
                output().lines()
                        .filter(line -> !line.matches("\\d+:M [^*#]* \\* .*"))
                        .toList());
    }

    boolean maps(Path file) throws IOException {
        return Files.readString(Path.of("/proc", Long.toString(process.pid()), "maps"))
                .contains(file.toString());
    }

    @Override
    public void close() {
        process.destroyForcibly().onExit().join();
    }

    private String output() {
        try {
            return Files.readString(log);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
