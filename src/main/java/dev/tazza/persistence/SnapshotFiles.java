package dev.tazza.persistence;

import dev.tazza.bytes.Slice;
import dev.tazza.engine.Scheduler;
import dev.tazza.persistence.rdb.SnapshotFormat;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Puts snapshots into files, in the foreground or the background. */
public final class SnapshotFiles {
    /** Hears how a file that was written in the background turned out. */
    @FunctionalInterface
    public interface Outcome {
        /** Runs on the executor thread, between commands. Without a failure the file is durable under its name. */
        void done(@Nullable IOException failure);
    }

    /** A file that is being written in the background. */
    public final class Writing {
        private final SnapshotFile file;
        private final Snapshot snapshot;
        private final Outcome outcome;
        private boolean over;

        private Writing(SnapshotFormat format, Path target, boolean syncInSteps, Outcome outcome) {
            this.outcome = outcome;
            file = new SnapshotFile(
                    new ReplacementFile(disk, target, syncInSteps), () -> scheduler.post(this::progressed));
            snapshot = snapshots.start(format, file);
            try {
                file.start(scheduler);
            } catch (OutOfMemoryError noThread) {
                snapshot.close();
                throw noThread;
            }
            unfinished.add(this);
        }

        /** The outcome is not told. */
        public void cancel() {
            over = true;
            file.fail(new InterruptedIOException("Cancelled"));
            snapshot.close();
        }

        private void progressed() {
            snapshots.resume();
            if (file.isDone() && unfinished.remove(this) && !over) {
                over = true;
                snapshot.close();
                outcome.done(file.failure());
            }
        }
    }

    private final Snapshots snapshots;
    private final Disk disk;
    private final Scheduler scheduler;
    private final Set<Writing> unfinished = new HashSet<>();

    public SnapshotFiles(Snapshots snapshots, Disk disk, Scheduler scheduler) {
        this.snapshots = snapshots;
        this.disk = disk;
        this.scheduler = scheduler;
        // A file's own notice may have been lost for lack of memory.
        scheduler.everyTick(() -> List.copyOf(unfinished).forEach(Writing::progressed));
    }

    public Snapshots snapshots() {
        return snapshots;
    }

    /** See {@link Snapshots#start} for when this may be called. */
    public Writing writeInBackground(SnapshotFormat format, Path target, boolean syncInSteps, Outcome outcome) {
        return new Writing(format, target, syncInSteps, outcome);
    }

    /** Returns when the file is durable under its name. */
    public void writeNow(SnapshotFormat format, Path target, boolean syncInSteps) throws IOException {
        ReplacementFile replacement = new ReplacementFile(disk, target, syncInSteps);
        SnapshotFile file;
        try {
            file = new SnapshotFile(replacement, () -> {});
            file.start(scheduler);
        } catch (OutOfMemoryError noThreadOrBuffer) {
            writeUnaided(format, replacement);
            return;
        }
        try {
            snapshots.writeNow(format, file::writeWhenReady);
            file.end();
        } catch (IOException | RuntimeException | OutOfMemoryError e) {
            file.fail(e);
        }
        file.awaitDone();
        IOException failure = file.failure();
        if (failure != null) {
            throw failure;
        }
    }

    /** Gives up whatever is being written, and waits until its temporary file is gone. */
    public void close() {
        for (Writing writing : unfinished) {
            writing.file.fail(new InterruptedIOException("The server is stopping"));
            writing.file.awaitDone();
        }
    }

    /** Slower, since encoding and writing take turns, but the last save must not depend on a thread. */
    private void writeUnaided(SnapshotFormat format, ReplacementFile file) throws IOException {
        try {
            file.create();
            snapshots.writeNow(format, bytes -> write(bytes, file));
            file.syncAndClose();
            file.rename();
            file.syncName();
        } catch (IOException | RuntimeException | OutOfMemoryError e) {
            file.discard();
            throw Faults.asIoException(e);
        }
    }

    private static void write(Slice bytes, ReplacementFile file) {
        try {
            file.write(ByteBuffer.wrap(bytes.array(), bytes.offset(), bytes.length()));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
