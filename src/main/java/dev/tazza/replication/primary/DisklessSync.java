package dev.tazza.replication.primary;

import dev.tazza.bytes.Slice;
import dev.tazza.persistence.Disk;
import dev.tazza.persistence.Snapshot;
import dev.tazza.persistence.SnapshotSink;
import dev.tazza.persistence.Snapshots;
import dev.tazza.persistence.rdb.SnapshotFormat;
import dev.tazza.replication.backlog.ReplicationStream;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A full sync that goes straight from the walk to the sockets: {@code $EOF:mark}, the snapshot, and the mark again.
 *
 * <p>Keys that are about to change cannot wait for a slow replica. What they add beyond {@link #MAX_BYTES_IN_MEMORY}
 * goes through a {@link Spool}.
 */
final class DisklessSync extends FullSync implements SnapshotSink {
    private static final long MAX_BYTES_IN_MEMORY = 2L * AHEAD_BYTES;

    private final Snapshots snapshots;
    private final Disk disk;
    private final Path spoolFile;
    private final String mark;
    private final Runnable onOutput;
    private @Nullable Snapshot snapshot;
    private @Nullable Spool spool;
    private boolean ended;

    DisklessSync(
            List<Replica> receivers,
            Snapshots snapshots,
            SnapshotFormat format,
            Disk disk,
            Path spoolFile,
            String mark,
            Runnable onOutput) {
        super(receivers);
        this.snapshots = snapshots;
        this.disk = disk;
        this.spoolFile = spoolFile;
        this.mark = mark;
        this.onOutput = onOutput;
        payload.append(Slice.of(ReplicationStream.EOF_MARK_PREFIX + mark + "\r\n"));
        snapshot = snapshots.start(format, this);
    }

    @Override
    public void write(Slice bytes) {
        if (spool == null && payload.length() + bytes.length() > MAX_BYTES_IN_MEMORY) {
            spool = new Spool(disk, spoolFile);
        }
        if (spool == null) {
            payload.append(bytes);
        } else {
            spool.append(bytes);
        }
        onOutput.run();
    }

    @Override
    public Pressure pressure() {
        return spool == null && payload.length() < AHEAD_BYTES ? Pressure.NONE : Pressure.HOLD_WALK;
    }

    @Override
    public void end() {
        ended = true;
        closeSnapshot();
        onOutput.run();
    }

    @Override
    public void fail(Throwable cause) {
        abandon(cause);
        close();
    }

    @Override
    boolean endsWithMark() {
        return true;
    }

    @Override
    boolean isSnapshotting() {
        return snapshot != null;
    }

    @Override
    long spooledInMemoryBytes() {
        return spool == null ? 0 : spool.memoryBytes();
    }

    @Override
    void produce() throws IOException {
        while (spool != null && payload.length() < AHEAD_BYTES) {
            payload.append(spool.take());
            onOutput.run();
            if (spool.isEmpty()) {
                closeSpool();
            }
        }
        if (ended && spool == null) {
            payload.append(Slice.of(mark));
            complete();
            onOutput.run();
        }
        snapshots.resume();
    }

    @Override
    void close() {
        ended = false;
        closeSnapshot();
        closeSpool();
    }

    private void closeSpool() {
        if (spool != null) {
            spool.close();
            spool = null;
        }
    }

    private void closeSnapshot() {
        if (snapshot != null) {
            snapshot.close();
            snapshot = null;
        }
    }
}
