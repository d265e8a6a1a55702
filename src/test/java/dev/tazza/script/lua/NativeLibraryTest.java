package dev.tazza.script.lua;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class NativeLibraryTest {
    @TempDir
    Path temporary;

    @Test
    void makesAPrivateDirectoryAndTakesItAgain() throws IOException {
        Path directory = temporary.resolve("own");
        NativeLibrary.claim(directory);
        NativeLibrary.claim(directory);
        assertEquals("rwx------", PosixFilePermissions.toString(Files.getPosixFilePermissions(directory)));
    }

    @Test
    void refusesADirectoryThatOthersCanWriteTo() throws IOException {
        Path directory = Files.createDirectory(temporary.resolve("open"));
        Files.setPosixFilePermissions(directory, PosixFilePermissions.fromString("rwxrwxrwx"));
        assertThrows(IOException.class, () -> NativeLibrary.claim(directory));
    }

    @Test
    void refusesALink() throws IOException {
        Path link = Files.createSymbolicLink(temporary.resolve("link"), temporary);
        assertThrows(IOException.class, () -> NativeLibrary.claim(link));
    }
}
