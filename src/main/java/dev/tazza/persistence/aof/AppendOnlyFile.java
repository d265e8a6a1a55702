package dev.tazza.persistence.aof;

import dev.tazza.config.type.BooleanSetting;
import dev.tazza.config.type.FileErrors;
import dev.tazza.config.type.InvalidSettingException;
import dev.tazza.engine.Client;
import dev.tazza.engine.report.InfoSections;
import dev.tazza.persistence.Faults;
import dev.tazza.persistence.LoadException;
import dev.tazza.persistence.Shutdown;
import dev.tazza.persistence.aof.AofFiles.State;
import java.io.IOException;
import java.util.function.LongConsumer;
import java.util.function.LongSupplier;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The AOF as the rest of the server sees it. */
public final class AppendOnlyFile implements Shutdown.Aof {
    private static final Logger LOG = LoggerFactory.getLogger(AppendOnlyFile.class);

    private final BooleanSetting enabled;
    private final AofFiles files;
    private final AofFsync fsync;
    private final AofRewriter rewriter;
    private final AofLoader loader;
    private LongConsumer onResume = offset -> {};

    public AppendOnlyFile(
            BooleanSetting enabled, AofFiles files, AofFsync fsync, AofRewriter rewriter, AofLoader loader) {
        this.enabled = enabled;
        this.files = files;
        this.fsync = fsync;
        this.rewriter = rewriter;
        this.loader = loader;
        fsync.onFileLost(this::restart);
    }

    /** Keeps the replication offset across restarts: {@code resume} is told it once the AOF has been loaded. */
    public void keepOffset(LongSupplier current, LongConsumer resume) {
        files.takeOffsetsFrom(current);
        onResume = resume;
    }

    /** Loads the AOF and opens it for writing. If there is none, it is begun from whatever {@code ifNone} loads. */
    void loadAtStart(Runnable ifNone) {
        AofDirectory directory = files.directory();
        directory.adoptSingleFile();
        boolean found = !directory.manifest().parts().isEmpty();
        if (found) {
            loader.load(directory);
        } else {
            ifNone.run();
        }
        try {
            directory.prepare();
            if (!found) {
                rewriter.writeFirstBase(directory);
            }
            onResume.accept(files.resume(directory));
        } catch (IOException | OutOfMemoryError e) {
            throw cannotOpen(directory, Faults.asIoException(e));
        }
    }

    /** Replaces the dataset with what the files hold. Throws {@link LoadException}. */
    public void reload() {
        if (files.isOpen() && !fsync.flush(true)) {
            throw new LoadException("The append only file lacks the latest writes");
        }
        AofDirectory directory = files.directory();
        loader.load(directory);
        if (files.state() == State.ON) {
            try {
                files.resume(directory);
            } catch (IOException e) {
                throw cannotOpen(directory, e);
            }
        } else if (files.state() == State.STARTING) {
            restart();
        }
    }

    /** Follows a change of {@code appendonly}. A rewrite can start only {@code betweenUnits} of work. */
    public void applySetting(boolean betweenUnits) {
        if (enabled.get() == isEnabled()) {
            return;
        }
        if (!enabled.get()) {
            close();
            return;
        }
        rewriter.cancel();
        files.close(State.STARTING);
        if (!betweenUnits || !rewriter.canStart()) {
            rewriter.schedule();
        } else if (!rewriter.start()) {
            files.close(State.OFF);
            throw new InvalidSettingException("Unable to turn on AOF. Check server logs.");
        }
    }

    /**
     * Begins the AOF anew, if it is on, for a dataset that did not come through the journal. The old files stay until
     * the new ones are whole.
     */
    public void restart() {
        if (isEnabled()) {
            rewriter.cancel();
            files.close(State.STARTING);
        }
    }

    public boolean isEnabled() {
        return files.state() != State.OFF;
    }

    @Override
    public boolean isStarting() {
        return files.state() == State.STARTING;
    }

    /** The position after the last entry, in the terms of {@link Client#writtenUpTo}. */
    public long position() {
        return fsync.writer.position();
    }

    /** Whether the dataset as of {@code position} would survive a loss of power. */
    public boolean hasSynced(long position) {
        return files.state() == State.ON && fsync.writer.syncedPosition() >= position;
    }

    /** Runs {@code listener} between commands whenever {@link #hasSynced} may have become true for more positions. */
    public void onSynced(Runnable listener) {
        fsync.onSynced(listener);
    }

    /** The heap that entries take while they wait to be written. */
    public long bufferedBytes() {
        return fsync.writer.bufferedBytes();
    }

    public void beforeReplies() {
        fsync.beforeReplies();
    }

    /** Not while the dataset is being loaded. */
    public void tick() {
        if (files.isOpen()) {
            fsync.tick();
        }
        rewriter.tick();
    }

    public void deleteHistory() {
        files.deleteHistory();
    }

    @Override
    public boolean flush() {
        return files.state() != State.ON || fsync.flush(true);
    }

    @Override
    public void close() {
        if (files.state() == State.ON) {
            LOG.info("Calling fsync() on the AOF file.");
            if (fsync.flush(true) && files.state() == State.ON) {
                files.noteEndOffset();
            }
        }
        rewriter.cancel();
        files.close(State.OFF);
        fsync.forgetFailure();
    }

    /** Closes the AOF and waits for its thread. */
    public void stop() {
        close();
        fsync.backgroundIo.finish();
    }

    public void resetStats() {
        rewriter.resetStats();
        fsync.resetStats();
    }

    public void describe(InfoSections.Fields fields) {
        fields.put("aof_enabled", isEnabled());
        rewriter.describe(fields);
        fields.put("aof_last_write_status", fsync.failure() == null ? "ok" : "err");
        if (isEnabled()) {
            fields.put("aof_current_size", files.bytes())
                    .put("aof_base_size", files.bytesAfterRewrite())
                    .put("aof_pending_rewrite", rewriter.isScheduled());
            fsync.describe(fields);
        }
    }

    private static LoadException cannotOpen(AofDirectory directory, IOException cause) {
        return new LoadException(
                "Can't open the append only file in " + directory.path() + ": " + FileErrors.describe(cause));
    }
}
