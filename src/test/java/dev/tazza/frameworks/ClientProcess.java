package dev.tazza.frameworks;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.tazza.testing.Programs;
import dev.tazza.testing.ServerProcess;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** A program from src/test/clients, running beside the test. It finds the server in the variable REDIS_URL. */
final class ClientProcess implements AutoCloseable {
    private static final Path CLIENTS = Path.of("src/test/clients");

    /** Only ends a program that has hung. */
    private static final long LIMIT_SECONDS = 120;

    private final Path output;
    private final Process process;

    ClientProcess(ServerProcess server, String language, String... command) throws IOException {
        output = Files.createTempFile("tazza", ".out");
        ProcessBuilder builder = new ProcessBuilder(command)
                .directory(CLIENTS.resolve(language).toFile())
                .redirectErrorStream(true)
                .redirectOutput(output.toFile());
        builder.environment().put("REDIS_URL", Backend.url(server));
        process = builder.start();
    }

    static ClientProcess node(ServerProcess server, String script) throws IOException {
        Programs.assume(
                Files.exists(CLIENTS.resolve("node/node_modules/.package-lock.json")),
                "the Node.js clients are not installed");
        return new ClientProcess(server, "node", Programs.require("node"), script, Integer.toString(server.port()));
    }

    void assertRunning() {
        assertTrue(process.isAlive(), this::output);
    }

    /** Waits for the program to end with status 0. A failure also shows what its {@code workers} printed. */
    void assertSucceeds(ClientProcess... workers) throws InterruptedException {
        Supplier<String> outputs =
                () -> output() + Stream.of(workers).map(ClientProcess::output).collect(Collectors.joining());
        assertTrue(process.waitFor(LIMIT_SECONDS, TimeUnit.SECONDS), () -> "The program hung.\n" + outputs.get());
        assertEquals(0, process.exitValue(), outputs);
    }

    private String output() {
        try {
            return Files.readString(output, ISO_8859_1);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    @Override
    public void close() throws IOException {
        process.destroyForcibly().onExit().join();
        Files.delete(output);
    }
}
