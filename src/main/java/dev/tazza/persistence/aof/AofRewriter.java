package dev.tazza.persistence.aof;

import static java.util.Objects.requireNonNull;

import dev.tazza.bytes.Slice;
import dev.tazza.config.AofSettings;
import dev.tazza.config.type.FileErrors;
import dev.tazza.engine.report.InfoSections;
import dev.tazza.persistence.Faults;
import dev.tazza.persistence.FunctionLibraries;
import dev.tazza.persistence.LoadException;
import dev.tazza.persistence.RunTimer;
import dev.tazza.persistence.SnapshotFiles;
import dev.tazza.persistence.Snapshots;
import dev.tazza.persistence.aof.Manifest.Part;
import dev.tazza.persistence.rdb.SnapshotFormat;
import java.io.IOException;
import java.time.InstantSource;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Replaces the AOF's files with a snapshot: on request, when the AOF has grown, and until one that is needed works. */
public final class AofRewriter {
    private static final Logger LOG = LoggerFactory.getLogger(AofRewriter.class);
    private static final int PROMPT_ATTEMPTS = 3;
    private static final long NEEDED_RETRY_MILLIS = 5000;
    private static final long MINUTE_MILLIS = 60_000;
    private static final int MAX_DOUBLINGS = 6;

    private final AofFiles files;
    private final SnapshotFiles snapshotFiles;
    private final Snapshots snapshots;
    private final FunctionLibraries libraries;
    private final AofSettings settings;
    private final InstantSource clock;
    private final RunTimer timer;
    private SnapshotFiles.@Nullable Writing writing;
    private boolean scheduled;
    private long rewrites;
    private int failuresInARow;
    private long notBeforeMillis;

    public AofRewriter(
            AofFiles files,
            SnapshotFiles snapshotFiles,
            FunctionLibraries libraries,
            AofSettings settings,
            InstantSource clock) {
        this.files = files;
        this.snapshotFiles = snapshotFiles;
        this.libraries = libraries;
        this.settings = settings;
        this.clock = clock;
        snapshots = snapshotFiles.snapshots();
        timer = new RunTimer(clock);
    }

    public boolean isRunning() {
        return writing != null;
    }

    /** Rewrites as soon as that is possible. */
    public void schedule() {
        scheduled = true;
        notBeforeMillis = 0;
    }

    /** See {@link Snapshots#start} for when this may be called. Returns false if it cannot start; the server's log says why. */
    public boolean start() {
        scheduled = false;
        try {
            AofDirectory directory = files.beginRewrite();
            Part base = directory.nextBase(settings.aofUseRdbPreamble.get());
            writing = snapshotFiles.writeInBackground(
                    format(),
                    directory.pathOf(base),
                    settings.aofRewriteIncrementalFsync.get(),
                    failure -> finished(directory, base, failure));
        } catch (LoadException e) {
            failed(requireNonNull(e.getMessage()));
            return false;
        } catch (Throwable e) {
            failed(FileErrors.describe(Faults.asIoException(e)));
            return false;
        }
        rewrites++;
        timer.start();
        LOG.info("Background append only file rewriting started");
        return true;
    }

    boolean canStart() {
        return !snapshots.isTaken();
    }

    /** Gives an AOF that has no files its first base, before any client is served. */
    void writeFirstBase(AofDirectory directory) throws IOException {
        Part base = directory.nextBase(settings.aofUseRdbPreamble.get());
        snapshotFiles.writeNow(format(), directory.pathOf(base), false);
        directory.commit(directory.manifest().rebased(base, null));
    }

    void cancel() {
        scheduled = false;
        if (writing != null) {
            writing.cancel();
            writing = null;
            timer.stop();
            LOG.info("Background append only file rewriting cancelled");
        }
    }

    void tick() {
        if (snapshots.isIdle() && clock.millis() >= notBeforeMillis && (isScheduled() || hasGrown())) {
            start();
        }
    }

    boolean isScheduled() {
        return scheduled || (files.state() == AofFiles.State.STARTING && !isRunning());
    }

    void resetStats() {
        rewrites = 0;
    }

    void describe(InfoSections.Fields fields) {
        fields.put("aof_rewrite_in_progress", isRunning())
                .put("aof_rewrite_scheduled", isScheduled())
                .put("aof_last_rewrite_time_sec", timer.lastSeconds())
                .put("aof_current_rewrite_time_sec", timer.currentSeconds())
                .put("aof_last_bgrewrite_status", failuresInARow == 0 ? "ok" : "err")
                .put("aof_rewrites", rewrites)
                .put("aof_rewrites_consecutive_failures", failuresInARow);
    }

    private boolean hasGrown() {
        long percentage = settings.autoAofRewritePercentage.get();
        if (files.state() != AofFiles.State.ON
                || percentage == 0
                || files.bytes() <= settings.autoAofRewriteMinSize.get()) {
            return false;
        }
        long growth = files.bytes() * 100 / Math.max(1, files.bytesAfterRewrite()) - 100;
        if (growth >= percentage) {
            LOG.info("Starting automatic rewriting of AOF on {}% growth", growth);
        }
        return growth >= percentage;
    }

    private SnapshotFormat format() {
        if (settings.aofUseRdbPreamble.get()) {
            return snapshots.preambleFormat();
        }
        return new CommandFormat(
                libraries.sources(),
                settings.aofTimestampEnabled.get() ? AofWriter.timestamp(clock.millis() / 1000) : new Slice());
    }

    private void finished(AofDirectory directory, Part base, @Nullable IOException failure) {
        writing = null;
        timer.stop();
        if (failure != null) {
            directory.discard(directory.pathOf(base));
            failed(FileErrors.describe(failure));
            return;
        }
        try {
            files.finishRewrite(directory, base);
            failuresInARow = 0;
            LOG.info("Background AOF rewrite finished successfully");
        } catch (Throwable e) {
            failed(FileErrors.describe(Faults.asIoException(e)));
        }
    }

    /** Each attempt adds an incr file to an AOF that is on, so those back off, up to about an hour. */
    private void failed(String cause) {
        files.abandonRewrite();
        failuresInARow++;
        long waitMillis = 0;
        if (failuresInARow >= PROMPT_ATTEMPTS) {
            waitMillis = files.state() == AofFiles.State.STARTING
                    ? NEEDED_RETRY_MILLIS
                    : MINUTE_MILLIS << Math.min(failuresInARow - PROMPT_ATTEMPTS, MAX_DOUBLINGS);
        }
        notBeforeMillis = clock.millis() + waitMillis;
        LOG.warn(
                "Background AOF rewrite failed: {}. No automatic attempt follows for {} seconds.",
                cause,
                waitMillis / 1000);
    }
}
