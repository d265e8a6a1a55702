package dev.tazza.testing;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.junit.jupiter.api.Assumptions;

/** The outside programs that tests run. A missing one skips the test, except in CI, where it fails it. */
public final class Programs {
    private static final long LIMIT_SECONDS = 240;

    /** What a program left: its status, and both of its streams together. */
    public record Outcome(int status, String output) {}

    private Programs() {}

    /** The programs of Redis and Valkey come from the cache that scripts/test fills, and any other from the path. */
    public static String require(String name) {
        if (name.startsWith("redis-")) {
            return requireCached("redis-8.8.0", name);
        }
        return name.startsWith("valkey-") ? requireCached("valkey-9.1.0", name) : requireOnPath(name);
    }

    public static String requireOnPath(String name) {
        Optional<Path> found = Stream.of((System.getenv("PATH") + ":/usr/sbin").split(":"))
                .map(directory -> Path.of(directory, name))
                .filter(Files::isExecutable)
                .findFirst();
        assume(found.isPresent(), name + " is not installed");
        return found.orElseThrow().toString();
    }

    public static void assume(boolean available, String otherwise) {
        assertTrue(available || System.getenv("CI") == null, otherwise);
        Assumptions.assumeTrue(available, otherwise);
    }

    /** Runs a program to its end, with {@code input} as its standard input. */
    public static Outcome run(ProcessBuilder program, String input) {
        try {
            Path in = Files.writeString(Files.createTempFile("tazza", ".in"), input, ISO_8859_1);
            Path out = Files.createTempFile("tazza", ".out");
            Process process = program.redirectInput(in.toFile())
                    .redirectErrorStream(true)
                    .redirectOutput(out.toFile())
                    .start();
            try {
                assertTrue(process.waitFor(LIMIT_SECONDS, TimeUnit.SECONDS), () -> program.command() + " did not end");
                return new Outcome(process.exitValue(), Files.readString(out, ISO_8859_1));
            } finally {
                process.destroyForcibly();
                Files.delete(in);
                Files.delete(out);
            }
        } catch (IOException | InterruptedException e) {
            throw new IllegalStateException(e);
        }
    }

    /** Runs a program that must succeed, and returns its output. */
    public static String output(String name, Object... arguments) {
        List<String> command = new ArrayList<>(List.of(require(name)));
        Arrays.stream(arguments).map(Object::toString).forEach(command::add);
        Outcome outcome = run(new ProcessBuilder(command), "");
        assertEquals(0, outcome.status(), outcome::output);
        return outcome.output();
    }

    private static String requireCached(String release, String name) {
        String cache = System.getenv("XDG_CACHE_HOME");
        if (cache == null || cache.isEmpty()) {
            cache = Objects.requireNonNullElse(System.getenv("HOME"), System.getProperty("user.home")) + "/.cache";
        }
        Path program = Path.of(cache, "tazza", release, "bin", name);
        assume(Files.isExecutable(program), program + " is not installed");
        return program.toString();
    }
}
