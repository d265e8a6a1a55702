package dev.tazza.packaging;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.tazza.engine.Version;
import dev.tazza.testing.Programs;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import org.junit.jupiter.api.Assumptions;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

/** What a release ships: the archive for servers, and the library. */
@EnabledOnOs(OS.LINUX)
class ArchiveIT {
    private static final String NAME = "tazza-" + Version.TAZZA;

    @TempDir
    static Path unpacked;

    @BeforeAll
    static void unpack() throws IOException {
        Programs.output("tar", "-xzf", "target/" + NAME + ".tar.gz", "-C", unpacked);
        try (Stream<Path> top = Files.list(unpacked)) {
            assertEquals(List.of(unpacked.resolve(NAME)), top.toList());
        }
    }

    @Test
    void runsLuaAndEpollWithoutATemporaryDirectory(@TempDir Path data) throws IOException {
        ProcessBuilder launcher = new ProcessBuilder(file("bin/tazza-server").toString());
        Path notADirectory = Files.createFile(data.resolve("tmp"));
        launcher.environment().put("TAZZA_JAVA_OPTS", "-Djava.io.tmpdir=" + notADirectory);
        try (Launched server = new Launched(launcher, data)) {
            server.expectQuietAndComplete();
            assertTrue(server.maps(file("lib/native/libnetty")));
            assertTrue(server.maps(file("lib/native/liblua")));
        }
    }

    @Test
    void theSystemdUnitIsValid(@TempDir Path directory) throws IOException {
        String unit = Files.readString(file("config/tazza.service")).replace("/opt/tazza", file("").toString());
        Path copy = Files.writeString(directory.resolve("tazza.service"), unit);
        Assumptions.assumeTrue(Files.exists(Path.of("/usr/bin/systemd-analyze")), "this system has no systemd");
        assertFalse(Programs.output("systemd-analyze", "verify", copy).contains("tazza.service"));
    }

    @Test
    void theLibraryHoldsNoClassOfAnotherProjectButLuasBinding() throws IOException {
        try (ZipFile library = new ZipFile("target/" + NAME + ".jar")) {
            List<String> foreign = library.stream()
                    .map(ZipEntry::getName)
                    .filter(name -> name.endsWith(".class") || name.matches("META-INF/(services|native)/.+"))
                    .filter(name -> !name.matches(".*dev.tazza.*|party/iroiro/.*"))
                    .toList();
            assertEquals(List.of(), foreign);
        }
    }

    private static Path file(String name) {
        return unpacked.resolve(NAME).resolve(name);
    }
}
