package dev.tazza.replication;

import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.tazza.testing.Await;
import dev.tazza.testing.Cli;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** An outside program that runs beside the servers, from one of the example files in {@code config}. */
final class Companion implements AutoCloseable {
    final int port;

    private final Process process;

    /** The file goes last on the command line, with each key of {@code changes} replaced by its value. */
    Companion(Path directory, int port, String example, Map<String, String> changes, String... command)
            throws IOException {
        this.port = port;
        String text = Files.readString(Path.of("config", example));
        for (Map.Entry<String, String> change : changes.entrySet()) {
            assertTrue(text.contains(change.getKey()), change.getKey());
            text = text.replace(change.getKey(), change.getValue());
        }
        List<String> words = new ArrayList<>(List.of(command));
        words.add(Files.writeString(directory.resolve(port + example), text).toString());
        process = new ProcessBuilder(words)
                .directory(directory.toFile())
                .redirectErrorStream(true)
                .redirectOutput(directory.resolve(port + ".log").toFile())
                .start();
    }

    /** Waits until it listens. */
    Cli connect() {
        Await.until("port " + port + " to open", () -> {
            assertTrue(process.isAlive(), "the program has ended");
            try (Cli probe = new Cli(port)) {
                return probe.socket().isConnected();
            } catch (UncheckedIOException refused) {
                return false;
            }
        });
        return new Cli(port);
    }

    void kill() {
        process.destroyForcibly().onExit().join();
    }

    @Override
    public void close() {
        kill();
    }
}
