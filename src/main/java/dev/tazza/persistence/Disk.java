package dev.tazza.persistence;

import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.file.Path;

/** All the file access of persistence, so that a test can make any step of it fail. Any thread may use it. */
public interface Disk {
    /** A file that is written at its end. One thread may sync it while another writes. */
    interface Output extends Closeable {
        /** Writes all of {@code bytes}. After a failure, any leading part of them may be in the file. */
        void write(ByteBuffer bytes) throws IOException;

        void truncate(long size) throws IOException;

        /** Makes the content survive a loss of power. The file's name needs {@link Disk#syncDirectory}. */
        void sync() throws IOException;
    }

    static Disk real() {
        return new RealDisk();
    }

    /** Opens a file that is new or emptied. */
    Output create(Path file) throws IOException;

    /** Opens a file that exists, keeping its content. */
    Output append(Path file) throws IOException;

    InputStream read(Path file) throws IOException;

    long size(Path file) throws IOException;

    /** False only if the file is known to be absent, so that one that cannot be reached is never taken for none. */
    boolean exists(Path file);

    /** Replaces {@code to} in one step. */
    void rename(Path from, Path to) throws IOException;

    /** Does nothing if there is no such file. */
    void delete(Path file) throws IOException;

    /** Does nothing if there is such a directory. */
    void createDirectory(Path directory) throws IOException;

    /** Makes the names in {@code directory} survive a loss of power. */
    void syncDirectory(Path directory) throws IOException;
}
