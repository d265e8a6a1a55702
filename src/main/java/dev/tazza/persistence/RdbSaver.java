package dev.tazza.persistence;

import dev.tazza.config.Settings;
import dev.tazza.config.type.FileErrors;
import dev.tazza.config.type.SaveSetting;
import dev.tazza.engine.ServerMode;
import dev.tazza.engine.report.InfoSections;
import dev.tazza.keyspace.Keyspace;
import dev.tazza.persistence.rdb.SnapshotFormat;
import java.io.IOException;
import java.nio.file.Path;
import java.time.InstantSource;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Keeps the RDB file up to date: on request, at the save points, and again after a failure. */
public final class RdbSaver {
    private static final Logger LOG = LoggerFactory.getLogger(RdbSaver.class);
    private static final long RETRY_MILLIS = 5000;

    private final Keyspace keyspace;
    private final Settings settings;
    private final SnapshotFiles files;
    private final Snapshots snapshots;
    private final DiskGate gate;
    private final ServerMode mode;
    private final InstantSource clock;
    private final RunTimer timer;
    private SnapshotFiles.@Nullable Writing writing;
    private BooleanSupplier savingElsewhere = () -> false;
    private boolean scheduled;
    private long failuresInARow;
    private long savedChanges;
    private long savedAtMillis;
    private long failedAtMillis;
    private long saves;

    public RdbSaver(
            Keyspace keyspace,
            Settings settings,
            SnapshotFiles files,
            DiskGate gate,
            ServerMode mode,
            InstantSource clock) {
        this.keyspace = keyspace;
        this.settings = settings;
        this.files = files;
        this.gate = gate;
        this.mode = mode;
        this.clock = clock;
        snapshots = files.snapshots();
        timer = new RunTimer(clock);
        savedAtMillis = clock.millis();
    }

    public Path path() {
        return settings.general.dir.resolve(settings.snapshot.dbfilename);
    }

    public boolean hasSavePoints() {
        return !settings.snapshot.save.points().isEmpty();
    }

    public boolean isSaving() {
        return writing != null;
    }

    /** Makes INFO show a snapshot that is taken for another purpose as a background save, as Redis's does. */
    public void countAsBackgroundSave(BooleanSupplier isRunning) {
        savingElsewhere = isRunning;
    }

    public long lastSaveSeconds() {
        return savedAtMillis / 1000;
    }

    /** Saves in the foreground, in place of any background save. Returns whether it worked; the server's log says why not. */
    public boolean saveNow() {
        return saveNow(snapshots.rdbFormat());
    }

    /** See {@link Snapshots#start} for when this may be called. */
    public void saveInBackground() {
        Path target = path();
        long changes = keyspace.changes();
        writing = files.writeInBackground(
                snapshots.rdbFormat(),
                target,
                settings.snapshot.rdbSaveIncrementalFsync.get(),
                failure -> finished(target, changes, failure));
        scheduled = false;
        saves++;
        timer.start();
        LOG.info("Background saving started");
    }

    /** Saves in the background as soon as that is possible. */
    public void schedule() {
        scheduled = true;
    }

    /** Takes back a {@link #schedule}, and returns whether there was one. */
    public boolean unschedule() {
        boolean was = scheduled;
        scheduled = false;
        return was;
    }

    /** Stops any background save, which does not count as a failure. */
    public void cancel() {
        if (writing != null) {
            writing.cancel();
            writing = null;
            timer.stop();
            LOG.info("Background saving cancelled");
        }
    }

    /** Flushed data must not come back with the next start. */
    public void afterFlushAll() {
        if (!mode.isLoading()) {
            cancel();
            if (hasSavePoints()) {
                saveNow(snapshots.midCommandFormat());
            }
        }
    }

    /** The changes so far came from disk, and are no reason to save. */
    public void forgetChanges() {
        savedChanges = keyspace.changes();
    }

    public void tick() {
        boolean backingOff = failuresInARow > 0 && Math.abs(clock.millis() - failedAtMillis) < RETRY_MILLIS;
        if (snapshots.isIdle()
                && !mode.isLoading()
                && !backingOff
                && (scheduled || gate.isWaitingForSnapshot() || isSavePointDue())) {
            saveInBackground();
        }
    }

    public void resetStats() {
        saves = 0;
    }

    public void describe(InfoSections.Fields fields) {
        fields.put("rdb_changes_since_last_save", keyspace.changes() - savedChanges)
                .put("rdb_bgsave_in_progress", isSaving() || savingElsewhere.getAsBoolean())
                .put("rdb_last_save_time", lastSaveSeconds())
                .put("rdb_last_bgsave_status", failuresInARow > 0 ? "err" : "ok")
                .put("rdb_saves_consecutive_failures", failuresInARow)
                .put("rdb_last_bgsave_time_sec", timer.lastSeconds())
                .put("rdb_current_bgsave_time_sec", timer.currentSeconds())
                .put("rdb_saves", saves);
    }

    private boolean saveNow(SnapshotFormat format) {
        cancel();
        saves++;
        try {
            files.writeNow(format, path(), settings.snapshot.rdbSaveIncrementalFsync.get());
        } catch (IOException e) {
            LOG.warn("Error saving the DB to {}: {}", path(), FileErrors.describe(e));
            return false;
        }
        LOG.info("DB saved on disk");
        saved(keyspace.changes());
        return true;
    }

    private boolean isSavePointDue() {
        long seconds = clock.millis() / 1000 - lastSaveSeconds();
        for (SaveSetting.Point point : settings.snapshot.save.points()) {
            if (keyspace.changes() - savedChanges >= point.changes() && seconds > point.seconds()) {
                LOG.info("{} changes in {} seconds. Saving...", point.changes(), point.seconds());
                return true;
            }
        }
        return false;
    }

    private void finished(Path target, long changes, @Nullable IOException failure) {
        writing = null;
        timer.stop();
        if (failure == null) {
            LOG.info("Background saving terminated with success");
            saved(changes);
        } else {
            LOG.warn("Background saving error: {}: {}", target, FileErrors.describe(failure));
            failuresInARow++;
            failedAtMillis = clock.millis();
            gate.snapshotFailed(true);
        }
    }

    private void saved(long changes) {
        savedChanges = Math.max(savedChanges, changes);
        savedAtMillis = clock.millis();
        failuresInARow = 0;
        gate.snapshotFailed(false);
    }
}
