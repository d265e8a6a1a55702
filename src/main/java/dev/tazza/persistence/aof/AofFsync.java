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
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Applies {@code appendfsync} to the AOF, and deals with a disk that fails. Every cycle's entries are written before
 * its replies leave, so under any policy the death of the process alone loses nothing that was acknowledged.
 *
 * <p>A failed write is simply tried again. A failed sync cannot be: the system may have dropped the pages, and would
 * then call the next sync a success. So the file is given up, and the AOF begins anew from the dataset.
 */
public final class AofFsync {
    private static final Logger LOG = LoggerFactory.getLogger(AofFsync.class);
    private static final long SYNC_EVERY_NANOS = 1_000_000_000;

    final BackgroundIo backgroundIo = new BackgroundIo();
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
    private boolean syncing;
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
        if (writer.bufferedBytes() == 0 && !writer.isIncomplete()) {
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
        if (writer.bufferedBytes() > 0 && !flush(syncsEveryCycle())) {
            return;
        }
        if (settings.appendfsync.get() == AofSettings.Fsync.NO
                || !writer.hasUnsynced()
                || !maySync()
                || System.nanoTime() - syncStartNanos < SYNC_EVERY_NANOS) {
            return;
        }
        if (!syncing) {
            syncing = true;
            syncIsLate = false;
            syncStartNanos = System.nanoTime();
            writer.syncInBackground(scheduler::post, this::backgroundSyncEnded);
        } else if (!syncIsLate) {
            syncIsLate = true;
            delayedSyncs++;
            LOG.info("A sync of the append only file has taken over a second; the disk may be busy.");
        }
    }

    /** Writes the buffer and perhaps syncs. Returns false if the disk failed, which has then been dealt with. */
    boolean flush(boolean sync) {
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

    /** The AOF is whole again, or has been switched off. */
    void recovered() {
        fileLost = false;
        journal.confirm(writer.position());
        if (failure != null) {
            failure = null;
            gate.aofFailure(null);
            LOG.info("The append only file no longer holds writes back.");
        }
    }

    /** Lets go of the file, and of what it has not been given: the dataset is about to be saved whole, or not at all. */
    void closeFile() {
        writer.close();
        if (!fileLost) {
            journal.confirm(writer.position());
        }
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
                .put("aof_pending_bio_fsync", syncing)
                .put("aof_delayed_fsync", delayedSyncs);
    }

    private boolean syncsEveryCycle() {
        return settings.appendfsync.get() == AofSettings.Fsync.ALWAYS && maySync();
    }

    private boolean maySync() {
        return !(settings.noAppendfsyncOnRewrite.get() && snapshots.isTaken());
    }

    private void backgroundSyncEnded(@Nullable IOException error) {
        syncing = false;
        if (error == null) {
            announceSync();
        } else if (settings.appendonly.get()) {
            failed("syncing", error, true);
        }
    }

    private void failed(String action, IOException error, boolean lost) {
        if (failure == null || lost) {
            LOG.warn(
                    "Error {} the append only file: {}. Writes are refused until it works again.",
                    action,
                    FileErrors.describe(error));
        }
        failure = error;
        gate.aofFailure(error);
        if (lost) {
            fileLost = true;
            onFileLost.run();
        }
    }
}
