package dev.tazza.replication.primary;

import dev.tazza.bytes.Slice;
import dev.tazza.config.type.FileErrors;
import dev.tazza.persistence.Disk;
import dev.tazza.persistence.SnapshotFiles;
import dev.tazza.persistence.rdb.SnapshotFormat;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A full sync that begins with its size, which is known only once the snapshot has been written to a file. */
final class DiskBasedSync extends FullSync {
    private static final Logger LOG = LoggerFactory.getLogger(DiskBasedSync.class);
    private static final int READ_BYTES = 1 << 20;

    private final Disk disk;
    private final Path file;
    private final Runnable onOutput;
    private SnapshotFiles.@Nullable Writing writing;
    private @Nullable InputStream content;

    DiskBasedSync(
            List<Replica> receivers,
            SnapshotFiles files,
            SnapshotFormat format,
            Disk disk,
            Path file,
            Runnable onOutput) {
        super(receivers);
        this.disk = disk;
        this.file = file;
        this.onOutput = onOutput;
        writing = files.writeInBackground(format, file, false, this::written);
    }

    @Override
    boolean endsWithMark() {
        return false;
    }

    @Override
    boolean isSnapshotting() {
        return writing != null;
    }

    @Override
    void produce() throws IOException {
        if (content == null) {
            return;
        }
        byte[] bytes = content.readNBytes(READ_BYTES);
        payload.append(Slice.of(bytes));
        if (bytes.length < READ_BYTES) {
            complete();
        }
        onOutput.run();
    }

    @Override
    void close() {
        if (writing != null) {
            writing.cancel();
            writing = null;
        }
        try {
            if (content != null) {
                content.close();
                content = null;
            }
            disk.delete(file);
        } catch (IOException e) {
            LOG.warn("Could not remove {}: {}", file, FileErrors.describe(e));
        }
    }

    private void written(@Nullable IOException failure) {
        writing = null;
        if (failure != null) {
            abandon(failure);
            return;
        }
        try {
            payload.append(Slice.of("$" + disk.size(file) + "\r\n"));
            content = disk.read(file);
        } catch (IOException | OutOfMemoryError e) {
            abandon(e);
        }
    }
}
