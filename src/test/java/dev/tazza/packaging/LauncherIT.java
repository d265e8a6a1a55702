package dev.tazza.packaging;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.tazza.testing.Programs;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.time.Instant;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

/** The launcher as it is installed: outside the checkout, and reached through a link. */
@EnabledOnOs(OS.LINUX)
class LauncherIT {
    @TempDir
    Path root;

    @BeforeEach
    void install() throws IOException {
        Programs.output("cp", "--parents", "scripts/tazza-server", "config/jvm.options", "target/tazza.jar", root);
        Files.createSymbolicLink(root.resolve("redis-server"), Path.of("scripts/tazza-server"));
    }

    @Test
    void keepsAnArchiveThatFitsTheJar() throws IOException {
        assertTrue(startsFromArchive());
        Object first = identity(archive());
        assertTrue(startsFromArchive());
        assertEquals(first, identity(archive()));

        FileTime earlier = FileTime.from(Instant.parse("2020-01-01T00:00:00Z"));
        Files.setLastModifiedTime(root.resolve("target/tazza.jar"), earlier);
        assertTrue(startsFromArchive());

        Path damaged = archive();
        Files.delete(damaged);
        Files.setLastModifiedTime(Files.writeString(damaged, "not an archive"), earlier);
        assertFalse(startsFromArchive());
    }

    private boolean startsFromArchive() throws IOException {
        try (Launched server =
                new Launched(new ProcessBuilder(root.resolve("redis-server").toString()), root)) {
            server.expectQuietAndComplete();
            return server.maps(archive());
        }
    }

    private Path archive() throws IOException {
        try (Stream<Path> files = Files.list(root.resolve("target"))) {
            List<Path> archives =
                    files.filter(file -> file.toString().endsWith(".jsa")).toList();
            assertEquals(1, archives.size(), archives::toString);
            return archives.get(0);
        }
    }

    private static Object identity(Path file) throws IOException {
        return Files.getAttribute(file, "unix:ctime");
    }
}
