package dev.tazza.persistence;

import dev.tazza.config.Settings;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;

/**
 * The disk of an embedded server that was given no directory. The working directory is its host's, so it shows no file
 * there and refuses to make one, until a setting asks for persistence.
 */
public final class OptInDisk implements Disk {
    private final Disk real = Disk.real();
    private volatile boolean wanted;

    /** Must come before the features, whose listeners use the disk as soon as a setting changes. */
    public OptInDisk(Settings settings) {
        Runnable review = () -> {
            if (settings.aof.appendonly.get()
                    || !settings.snapshot.save.points().isEmpty()) {
                wanted = true;
            }
        };
        review.run();
        settings.aof.appendonly.onChange(review);
        settings.snapshot.save.onChange(review);
        settings.general.dir.onChange(() -> wanted = true);
    }

    @Override
    public Output create(Path file) throws IOException {
        return disk().create(file);
    }

    @Override
    public Output append(Path file) throws IOException {
        return disk().append(file);
    }

    @Override
    public InputStream read(Path file) throws IOException {
        return disk().read(file);
    }

    @Override
    public long size(Path file) throws IOException {
        return disk().size(file);
    }

    @Override
    public boolean exists(Path file) {
        return wanted && real.exists(file);
    }

    @Override
    public void rename(Path from, Path to) throws IOException {
        disk().rename(from, to);
    }

    @Override
    public void delete(Path file) throws IOException {
        if (wanted) {
            real.delete(file);
        }
    }

    @Override
    public void createDirectory(Path directory) throws IOException {
        disk().createDirectory(directory);
    }

    @Override
    public void syncDirectory(Path directory) throws IOException {
        disk().syncDirectory(directory);
    }

    private Disk disk() throws IOException {
        if (!wanted) {
            throw new IOException("An embedded server uses no file until dir, save or appendonly is set");
        }
        return real;
    }
}
