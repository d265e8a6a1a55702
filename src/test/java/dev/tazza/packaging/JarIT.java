package dev.tazza.packaging;

import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class JarIT {
    private static final Path JAR = Path.of("target/tazza.jar");

    @Test
    void isAtMostTenMegabytes() throws IOException {
        assertTrue(Files.size(JAR) <= 10_000_000);
    }

    @ParameterizedTest
    @MethodSource("installedJvms")
    void runsAloneWithoutWarnings(Path home, @TempDir Path directory) throws IOException {
        Files.copy(JAR, directory.resolve("tazza.jar"));
        ProcessBuilder java = new ProcessBuilder(home.resolve("bin/java").toString(), "-jar", "tazza.jar")
                .directory(directory.toFile());
        try (Launched server = new Launched(java, directory)) {
            server.expectQuietAndComplete();
        }
    }

    /** This JVM, and those beside it that are new enough. */
    static List<Path> installedJvms() throws IOException {
        List<Path> homes = new ArrayList<>();
        try (Stream<Path> neighbours =
                Files.list(Path.of(System.getProperty("java.home")).getParent())) {
            for (Path home :
                    neighbours.filter(path -> !Files.isSymbolicLink(path)).toList()) {
                Path release = home.resolve("release");
                if (Files.exists(release)
                        && Files.readString(release).matches("(?s).*JAVA_VERSION=\"(1[7-9]|[2-9]\\d).*")) {
                    homes.add(home);
                }
            }
        }
        return homes;
    }
}
