package dev.tazza.persistence.aof;

import static java.util.Objects.requireNonNull;

import dev.tazza.config.Settings;
import dev.tazza.engine.Journal;
import dev.tazza.persistence.Disk;
import dev.tazza.persistence.Faults;
import dev.tazza.persistence.LoadException;
import dev.tazza.persistence.aof.Manifest.Part;
import java.io.IOException;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/**
 * The AOF's state, and the steps by which its files change.
 *
 * <p>A rewrite starts a new incr file at the instant of its snapshot. When the new base is on disk, the manifest
 * becomes those two. An AOF that is {@link State#STARTING} has no base to go with the incr file, which therefore
 * stays out of the manifest until then.
 */
public final class AofFiles {
    enum State {
        OFF,
        /** Switched on, and waiting for the rewrite that gives it the dataset. */
        STARTING,
        ON
    }

    private final Disk disk;
    private final Settings settings;
    private final Journal journal;
    private final AofFsync fsync;
    private final AofWriter writer;
    private State state = State.OFF;
    private @Nullable AofDirectory directory;
    private boolean open;
    /** The size of the files before the incr file that is being written. */
    private long closedBytes;

    private long bytesAfterRewrite;
    private LongSupplier replicationOffset = () -> 0;
    private OffsetSpan unlistedSpan = OffsetSpan.UNKNOWN;

    public AofFiles(Disk disk, Settings settings, Journal journal, AofFsync fsync) {
        this.disk = disk;
        this.settings = settings;
        this.journal = journal;
        this.fsync = fsync;
        writer = fsync.writer;
    }

    State state() {
        return state;
    }

    /** Whether the journal is going into a file. */
    boolean isOpen() {
        return open;
    }

    long bytes() {
        return closedBytes + (open ? writer.fileBytes() : 0);
    }

    long bytesAfterRewrite() {
        return bytesAfterRewrite;
    }

    /** An AOF that is open stays where it is, even if {@code dir} changes. Throws {@link LoadException}. */
    AofDirectory directory() {
        if (directory == null || !open) {
            directory = new AofDirectory(disk, settings);
        }
        return directory;
    }

    void takeOffsetsFrom(LongSupplier source) {
        replicationOffset = source;
    }

    /** Before an AOF that is on is closed. */
    void noteEndOffset() {
        AofDirectory current = directory();
        current.noteSpan(current.manifest().span().closedAt(replicationOffset.getAsLong(), writer.fileBytes()));
    }

    /**
     * Goes on in the last incr file of an AOF that has just been loaded from {@code loaded}. Returns the replication
     * offset that the file had reached.
     */
    long resume(AofDirectory loaded) throws IOException {
        directory = loaded;
        Part last = loaded.manifest().lastIncr();
        if (last == null) {
            addIncr(loaded);
        } else {
            long size = disk.size(loaded.pathOf(last));
            writeTo(disk.append(loaded.pathOf(last)), size);
            // A process that was killed may have left the entries, or the manifest that names their file, unsynced.
            writer.sync();
            disk.syncDirectory(loaded.path());
        }
        state = State.ON;
        Part base = loaded.manifest().base();
        closedBytes = loaded.bytes() - writer.fileBytes();
        bytesAfterRewrite = base == null ? 0 : disk.size(loaded.pathOf(base));
        deleteHistory();
        OffsetSpan span = loaded.manifest().span();
        loaded.noteSpan(span.reopened());
        return span.resumeAt(writer.fileBytes());
    }

    /** Lets go of the file as it is. */
    void close(State next) {
        // After a loss the writer goes on counting, so that a script that is still running is not acknowledged.
        if (next == State.OFF || !fsync.isFileLost()) {
            journal.disconnect(Journal.Target.AOF);
        }
        fsync.closeFile();
        if (open && state == State.STARTING) {
            AofDirectory current = requireNonNull(directory);
            current.discard(current.unlistedIncr());
        }
        open = false;
        state = next;
    }

    /** Makes all that happens from now on go to a new incr file. Returns the directory for the new base. */
    AofDirectory beginRewrite() throws IOException {
        AofDirectory target = directory();
        if (state == State.ON) {
            // Were the old incr file to lose its end, the AOF would have a hole in the middle.
            flushOrThrow();
            long bytes = bytes();
            addIncr(target);
            closedBytes = bytes;
        } else {
            target.prepare();
            if (state == State.STARTING) {
                writeTo(disk.create(target.unlistedIncr()), 0);
                unlistedSpan = OffsetSpan.from(replicationOffset.getAsLong());
            }
        }
        return target;
    }

    void finishRewrite(AofDirectory target, Part base) throws IOException {
        Part incr = state == State.ON ? target.manifest().lastIncr() : null;
        long baseBytes;
        try {
            baseBytes = disk.size(target.pathOf(base));
            if (state == State.STARTING) {
                incr = target.nextIncr();
                flushOrThrow();
                disk.rename(target.unlistedIncr(), target.pathOf(incr));
            }
        } catch (Throwable e) {
            target.discard(target.pathOf(base));
            throw e;
        }
        Manifest rebased = target.manifest().rebased(base, incr);
        target.commit(state == State.STARTING ? rebased.withSpan(unlistedSpan) : rebased);
        directory = target;
        closedBytes = baseBytes;
        bytesAfterRewrite = bytes();
        if (state == State.STARTING) {
            state = State.ON;
            fsync.recovered();
            fsync.announceSync();
        }
        deleteHistory();
    }

    void abandonRewrite() {
        if (state == State.STARTING) {
            close(State.STARTING);
        }
    }

    void deleteHistory() {
        if (directory != null && !settings.aof.aofDisableAutoGc.get()) {
            directory.deleteHistory(fsync.backgroundIo);
        }
    }

    private void flushOrThrow() throws IOException {
        if (!fsync.flush(true)) {
            throw requireNonNull(fsync.failure());
        }
    }

    private void addIncr(AofDirectory target) throws IOException {
        Part incr = target.nextIncr();
        Disk.Output file = disk.create(target.pathOf(incr));
        try {
            target.commit(target.manifest().withIncr(incr).withSpan(OffsetSpan.from(replicationOffset.getAsLong())));
        } catch (Throwable e) {
            Faults.logIfFails("close " + incr.name(), file);
            throw e;
        }
        writeTo(file, 0);
    }

    private void writeTo(Disk.Output file, long bytes) {
        writer.open(file, bytes);
        journal.connect(Journal.Target.AOF, writer);
        open = true;
    }
}
