package dev.tazza.process.warmup;

import dev.tazza.persistence.Disk;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;

/** Takes every write and holds no file. */
final class DiscardingDisk implements Disk {
    private static final class Sink implements Output {
        @Override
        public void write(ByteBuffer bytes) {
            bytes.position(bytes.limit());
        }

        @Override
        public void truncate(long size) {}

        @Override
        public void sync() {}

        @Override
        public void close() {}
    }

    @Override
    public Output create(Path file) {
        return new Sink();
    }

    @Override
    public Output append(Path file) {
        return new Sink();
    }

    @Override
    public InputStream read(Path file) throws IOException {
        throw new NoSuchFileException(file.toString());
    }

    @Override
    public long size(Path file) throws IOException {
        throw new NoSuchFileException(file.toString());
    }

    @Override
    public boolean exists(Path file) {
        return false;
    }

    @Override
    public void rename(Path from, Path to) {}

    @Override
    public void delete(Path file) {}

    @Override
    public void createDirectory(Path directory) {}

    @Override
    public void syncDirectory(Path directory) {}
}
