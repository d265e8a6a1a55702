package dev.tazza.persistence;

import java.io.FileOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.OpenOption;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.Set;

/** The file system. */
final class RealDisk implements Disk {
    /** EINVAL and EBADF, by which a file system says that it syncs no directories. The JDK gives only their texts. */
    private static final Set<String> UNSUPPORTED = Set.of("Invalid argument", "Bad file descriptor");

    /**
     * A channel would copy each write through direct memory, which slow readers can use up. A stream takes what it needs
     * from the system.
     */
    private record FileOutput(FileOutputStream stream) implements Output {
        @Override
        @SuppressWarnings("ByteBufferBackingArray")
        public void write(ByteBuffer bytes) throws IOException {
            stream.write(bytes.array(), bytes.arrayOffset() + bytes.position(), bytes.remaining());
            bytes.position(bytes.limit());
        }

        @Override
        public void truncate(long size) throws IOException {
            stream.getChannel().truncate(size);
        }

        @Override
        public void sync() throws IOException {
            stream.getChannel().force(false);
        }

        @Override
        public void close() throws IOException {
            stream.close();
        }
    }

    @Override
    public Output create(Path file) throws IOException {
        return open(file, StandardOpenOption.CREATE, StandardOpenOption.WRITE, StandardOpenOption.TRUNCATE_EXISTING);
    }

    @Override
    public Output append(Path file) throws IOException {
        return open(file, StandardOpenOption.APPEND);
    }

    @Override
    public InputStream read(Path file) throws IOException {
        return Files.newInputStream(file);
    }

    @Override
    public long size(Path file) throws IOException {
        return Files.size(file);
    }

    @Override
    public boolean exists(Path file) {
        return !Files.notExists(file);
    }

    @Override
    public void rename(Path from, Path to) throws IOException {
        Files.move(from, to, StandardCopyOption.ATOMIC_MOVE);
    }

    @Override
    public void delete(Path file) throws IOException {
        Files.deleteIfExists(file);
    }

    @Override
    public void createDirectory(Path directory) throws IOException {
        Files.createDirectories(directory);
    }

    @Override
    public void syncDirectory(Path directory) throws IOException {
        // Windows cannot open a directory, and has no call that syncs one.
        if (directory.getFileSystem().supportedFileAttributeViews().contains("posix")) {
            try (FileChannel channel = FileChannel.open(directory, StandardOpenOption.READ)) {
                forceIfSupported(channel);
            }
        }
    }

    private static Output open(Path file, OpenOption... options) throws IOException {
        // A stream has no such options, and calls every failure to open FileNotFoundException.
        FileChannel.open(file, options).close();
        return new FileOutput(new FileOutputStream(file.toFile(), true));
    }

    private static void forceIfSupported(FileChannel directory) throws IOException {
        try {
            directory.force(true);
        } catch (IOException e) {
            if (!UNSUPPORTED.contains(String.valueOf(e.getMessage()))) {
                throw e;
            }
        }
    }
}
