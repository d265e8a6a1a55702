package dev.tazza.persistence.aof;

import dev.tazza.config.AofSettings;
import dev.tazza.config.type.FileErrors;
import dev.tazza.engine.Journal;
import dev.tazza.engine.Scheduler;
import dev.tazza.engine.report.InfoSections;
import dev.tazza.persistence.DiskGate;
import dev.tazza.persistence.Faults;
import dev.tazza.persistence.Snapshots;
import java.io.IOException;
import java.time.InstantSource;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Applies {@code appendfsync} to the AOF, and deals with a disk that fails. Every cycle's entries are written before
 * its replies leave, so under any policy the death of the process alone loses nothing that was acknowledged. Only
 * success {@link Journal#confirm confirms} them; the authors of any others are disconnected.
 *
 * <p>A failed write is simply tried again. A failed sync cannot be: the system may have dropped the pages, and would
 * then call the next sync a success. So the file is given up, and the AOF begins anew from the dataset.
 */
public final class AofFsync {
    private static final Logger LOG = LoggerFactory.getLogger(AofFsync.class);
    private static final long SYNC_EVERY_NANOS = 1_000_000_000;

    final BackgroundIo backgroundIo;
    final AofWriter writer;

    private final AofSettings settings;
    private final Snapshots snapshots;
    private final DiskGate gate;
    private final Journal journal;
    private final Scheduler scheduler;
    private final List<Runnable> syncListeners = new ArrayList<>();
    private Runnable onFileLost = () -> {};
    private @Nullable IOException failure;
    private boolean fileLost;
    private @Nullable FutureTask<Long> backgroundSync;
    private boolean syncIsLate;
    private long syncStartNanos = System.nanoTime() - SYNC_EVERY_NANOS;
    private long delayedSyncs;
    private long writeDelayMicros;

    public AofFsync(
            AofSettings settings,
            Snapshots snapshots,
            DiskGate gate,
            Journal journal,
            Scheduler scheduler,
            InstantSource clock) {
        this.settings = settings;
        this.snapshots = snapshots;
        this.gate = gate;
        this.journal = journal;
        this.scheduler = scheduler;
        backgroundIo = new BackgroundIo(scheduler);
        writer = new AofWriter(settings.aofTimestampEnabled, clock, backgroundIo);
    }

    /** For tests that a reply waits for its entry. */
    public void delayEachWrite(long micros) {
        writeDelayMicros = micros;
    }

    void onFileLost(Runnable recovery) {
        onFileLost = recovery;
    }

    void onSynced(Runnable listener) {
        syncListeners.add(listener);
    }

    /** Writes what the cycle has added, and under {@code always} syncs it: once for all its clients. */
    void beforeReplies() {
        if (!writer.hasUnwritten()) {
            return;
        }
        if (writeDelayMicros > 0) {
            LockSupport.parkNanos(TimeUnit.MICROSECONDS.toNanos(writeDelayMicros));
        }
        if (syncsEveryCycle()) {
            flush(true);
        } else if (failure == null || fileLost) {
            flush(false);
        }
    }

    /** For an AOF that has a file open. */
    void tick() {
        // The sync's own notice may have been lost for lack of memory.
        if (!collectBackgroundSync(false) || (writer.hasUnwritten() && !flush(syncsEveryCycle()))) {
            return;
        }
        if (settings.appendfsync.get() == AofSettings.Fsync.NO
                || !writer.hasUnsynced()
                || !maySync()
                || System.nanoTime() - syncStartNanos < SYNC_EVERY_NANOS) {
            return;
        }
        if (backgroundSync == null) {
            startBackgroundSync();
        } else if (!syncIsLate) {
            syncIsLate = true;
            delayedSyncs++;
            LOG.info("A sync of the append only file has taken over a second; the disk may be busy.");
        }
    }

    /** Writes the buffer and perhaps syncs. Returns false if the disk failed, which has then been dealt with. */
    boolean flush(boolean sync) {
        // The system reports a failed sync only once, so one that overlapped it could call lost pages safe.
        if (sync && !collectBackgroundSync(true)) {
            return false;
        }
        try {
            writer.write();
        } catch (Throwable e) {
            failed("writing to", Faults.asIoException(e), writer.isIncomplete());
            return false;
        }
        if (sync) {
            try {
                writer.sync();
            } catch (Throwable e) {
                failed("syncing", Faults.asIoException(e), true);
                return false;
            }
            announceSync();
        }
        if (!fileLost) {
            recovered();
        }
        return true;
    }

    /** The AOF holds all that has been done. */
    void recovered() {
        journal.confirm(writer.position());
        forgetFailure();
    }

    /** The AOF works again, or has been switched off. */
    void forgetFailure() {
        fileLost = false;
        if (failure != null) {
            failure = null;
            gate.aofFailure(null);
            LOG.info("The append only file no longer holds writes back.");
        }
    }

    /** Lets go of the file, and of what it has not been given: the dataset is about to be saved whole, or not at all. */
    void closeFile() {
        writer.close();
        if (failure == null) {
            journal.confirm(writer.position());
        }
    }

    /** Whether the files on disk lack writes that only a rewrite can give them. */
    boolean isFileLost() {
        return fileLost;
    }

    /** The failure for which writes are being refused. */
    @Nullable
    IOException failure() {
        return failure;
    }

    void announceSync() {
        syncListeners.forEach(Runnable::run);
    }

    void resetStats() {
        delayedSyncs = 0;
    }

    void describe(InfoSections.Fields fields) {
        fields.put("aof_buffer_length", writer.bufferedBytes())
                .put("aof_pending_bio_fsync", backgroundSync != null)
                .put("aof_delayed_fsync", delayedSyncs);
    }

    private boolean syncsEveryCycle() {
        return settings.appendfsync.get() == AofSettings.Fsync.ALWAYS && maySync();
    }

    private boolean maySync() {
        return !(settings.noAppendfsyncOnRewrite.get() && snapshots.isTaken());
    }

    private void startBackgroundSync() {
        FutureTask<Long> sync = new FutureTask<>(writer.prepareSync());
        backgroundIo.run(() -> {
            sync.run();
            Faults.logIfFails("report a sync", () -> scheduler.post(() -> collectBackgroundSync(false)));
        });
        backgroundSync = sync;
        syncIsLate = false;
        syncStartNanos = System.nanoTime();
    }

    /** Takes the outcome of a background sync that has ended. Returns false if it has cost the AOF its file. */
    private boolean collectBackgroundSync(boolean await) {
        FutureTask<Long> sync = backgroundSync;
        if (sync == null || !(await || sync.isDone())) {
            return true;
        }
        backgroundSync = null;
        try {
            writer.synced(sync.get());
        } catch (ExecutionException | InterruptedException e) {
            IOException error = Faults.asIoException(Objects.requireNonNullElse(e.getCause(), e));
            if (writer.hasFile()) {
                failed("syncing", error, true);
            } else {
                LOG.warn("Error syncing an append only file that is no longer in use: {}", FileErrors.describe(error));
            }
            return false;
        }
        announceSync();
        return true;
    }

    /** The state changes first, since logging takes memory and that may be what has run out. */
    private void failed(String action, IOException error, boolean lost) {
        boolean isNews = failure == null || lost;
        failure = error;
        fileLost |= lost;
        gate.aofFailure(error);
        if (lost) {
            onFileLost.run();
        }
        if (isNews) {
            LOG.warn(
                    "Error {} the append only file: {}. Writes are refused until it works again.",
                    action,
                    FileErrors.describe(error));
        }
    }
}
