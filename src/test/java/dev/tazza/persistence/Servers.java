package dev.tazza.persistence;

import dev.tazza.testing.TestServer;
import java.nio.file.Path;
import java.util.stream.Stream;

/** Embedded servers that tests can reload and restart. */
public final class Servers {

    private Servers() {}

    public static TestServer in(Path directory, String... settings) {
        return new TestServer(Stream.concat(Stream.of("dir " + directory), Stream.of(settings))
                .toArray(String[]::new));
    }
}
