package dev.tazza.persistence;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.tazza.testing.Cli;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;

/** The files that Redis 7.4.1 wrote. */
public final class Fixtures {
    private Fixtures() {}

    public static byte[] read(String name) {
        try (InputStream in = Fixtures.class.getResourceAsStream("/redis-7.4.1/" + name)) {
            return in.readAllBytes();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Runs the commands from which the files were made. */
    public static void runCommands(Cli cli) {
        cli.run(new String(read("commands.txt"), ISO_8859_1).lines().toArray(String[]::new));
    }
}
