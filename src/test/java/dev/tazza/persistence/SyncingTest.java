package dev.tazza.persistence;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.junit.jupiter.api.Assertions.assertDoesNotThrow;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.tazza.testing.Cli;
import dev.tazza.wiring.OpenServer;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

class SyncingTest {
    @Test
    void aLogThatAKilledProcessLeftUnsyncedIsDurableOnceItIsResumed(@TempDir Path directory) throws IOException {
        FaultyDisk disk = new FaultyDisk();
        Path log = directory.resolve("appendonlydir");
        write(disk, log.resolve("one.aof"), Cli.encodeLines("SET k v"));
        try (Disk.Output manifest =
                write(disk, log.resolve("appendonly.aof.manifest"), "file one.aof seq 1 type i\n")) {
            manifest.sync();
        }
        String[] settings = {"dir " + directory, "appendonly yes", "appendfsync always"};
        try (OpenServer resumed = new OpenServer(disk, settings)) {
            resumed.connect().expect("GET k", "v");
            SplittableRandom random = new SplittableRandom(1);
            for (int i = 0; i < 4; i++) {
                try (OpenServer restarted = new OpenServer(disk.afterPowerLoss(random), settings)) {
                    restarted.connect().expect("GET k", "v");
                }
            }
        }
    }

    @Test
    @EnabledOnOs(OS.LINUX)
    void aFileSystemThatSyncsNoDirectoriesIsNoFault() throws IOException {
        Path unsyncable = Path.of("/proc");
        try (FileChannel channel = FileChannel.open(unsyncable)) {
            IOException refusal = assertThrows(IOException.class, () -> channel.force(true));
            assumeTrue("Invalid argument".equals(refusal.getMessage()), "the system's messages are translated");
        }
        Disk disk = new RealDisk();
        assertDoesNotThrow(() -> disk.syncDirectory(unsyncable));
        assertThrows(NoSuchFileException.class, () -> disk.syncDirectory(unsyncable.resolve("absent")));
    }

    private static Disk.Output write(Disk disk, Path file, String content) throws IOException {
        Disk.Output out = disk.create(file);
        out.write(ByteBuffer.wrap(content.getBytes(ISO_8859_1)));
        return out;
    }
}
