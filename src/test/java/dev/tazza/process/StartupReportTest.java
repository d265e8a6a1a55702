package dev.tazza.process;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class StartupReportTest {
    /** Permissions do not stop root, so the directory is one that has gone. */
    @Test
    void aDirectoryThatCannotBeWrittenIsNamedWithTheRemedy(@TempDir Path parent) throws IOException {
        Path data = Files.createDirectory(parent.resolve("data"));
        assertEquals(Optional.empty(), StartupReport.whyUnwritable(data));
        Files.delete(data);
        String warning = StartupReport.whyUnwritable(data).orElseThrow();
        assertTrue(warning.contains(data + " cannot be written") && warning.contains("--dir"), warning);
    }
}
