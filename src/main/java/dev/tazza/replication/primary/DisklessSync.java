package dev.tazza.replication.primary;

import dev.tazza.bytes.Slice;
import dev.tazza.persistence.Snapshot;
import dev.tazza.persistence.SnapshotSink;
import dev.tazza.persistence.Snapshots;
import dev.tazza.replication.backlog.ReplicationStream;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A full sync that goes straight from the walk to the sockets: {@code $EOF:mark}, the snapshot, and the mark again. */
final class DisklessSync extends FullSync implements SnapshotSink {
    private final Snapshots snapshots;
    private final String mark;
    private final Runnable onOutput;
    private @Nullable Snapshot snapshot;

    DisklessSync(List<Replica> receivers, Snapshots snapshots, String mark, Runnable onOutput) {
        super(receivers);
        this.snapshots = snapshots;
        this.mark = mark;
        this.onOutput = onOutput;
        payload.append(Slice.of(ReplicationStream.EOF_MARK_PREFIX + mark + "\r\n"));
        snapshot = snapshots.start(snapshots.rdbFormat(), this);
    }

    @Override
    public void write(Slice bytes) {
        payload.append(bytes);
        onOutput.run();
    }

    @Override
    public Pressure pressure() {
        return payload.length() < AHEAD_BYTES ? Pressure.NONE : Pressure.HOLD_WALK;
    }

    @Override
    public void end() {
        write(Slice.of(mark));
        complete();
        close();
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
    void produce() {
        snapshots.resume();
    }

    @Override
    void close() {
        if (snapshot != null) {
            snapshot.close();
            snapshot = null;
        }
    }
}
