package dev.tazza.persistence;

import dev.tazza.engine.Scheduler;
import dev.tazza.persistence.rdb.SnapshotFormat;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.nio.file.Path;
import java.util.HashSet;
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
            file = new SnapshotFile(disk, target, syncInSteps, () -> scheduler.post(this::progressed));
            snapshot = snapshots.start(format, file);
            try {
                file.start();
            } catch (OutOfMemoryError noThread) {
                snapshot.close();
                throw noThread;
            }
            unfinished.add(file);
        }

        /** The outcome is not told. */
        public void cancel() {
            over = true;
            file.fail(new InterruptedIOException("Cancelled"));
            snapshot.close();
        }

        private void progressed() {
            snapshots.resume();
            if (file.isDone() && unfinished.remove(file) && !over) {
                over = true;
                snapshot.close();
                outcome.done(file.failure());
            }
        }
    }

    private final Snapshots snapshots;
    private final Disk disk;
    private final Scheduler scheduler;
    private final Set<SnapshotFile> unfinished = new HashSet<>();

    public SnapshotFiles(Snapshots snapshots, Disk disk, Scheduler scheduler) {
        this.snapshots = snapshots;
        this.disk = disk;
        this.scheduler = scheduler;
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
        SnapshotFile file = new SnapshotFile(disk, target, syncInSteps, () -> {});
        file.start();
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
        for (SnapshotFile file : unfinished) {
            file.fail(new InterruptedIOException("The server is stopping"));
            file.awaitDone();
        }
    }
}
