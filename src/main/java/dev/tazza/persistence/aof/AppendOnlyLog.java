package dev.tazza.persistence.aof;

import dev.tazza.config.BooleanSetting;
import dev.tazza.config.FileErrors;
import dev.tazza.config.InvalidSettingException;
import dev.tazza.engine.Client;
import dev.tazza.engine.report.InfoSections;
import dev.tazza.persistence.LoadException;
import dev.tazza.persistence.Shutdown;
import dev.tazza.persistence.aof.AofFiles.State;
import java.io.IOException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The log as the rest of the server sees it. */
public final class AppendOnlyLog implements Shutdown.Log {
    private static final Logger LOG = LoggerFactory.getLogger(AppendOnlyLog.class);

    private final BooleanSetting enabled;
    private final AofFiles files;
    private final Durability durability;
    private final AofRewriter rewriter;
    private final AofLoader loader;

    public AppendOnlyLog(
            BooleanSetting enabled, AofFiles files, Durability durability, AofRewriter rewriter, AofLoader loader) {
        this.enabled = enabled;
        this.files = files;
        this.durability = durability;
        this.rewriter = rewriter;
        this.loader = loader;
        durability.onFileLost(this::restart);
    }

    /** Loads the log, or begins one, and opens it for writing. Returns whether there was one. */
    public boolean loadAtStart() {
        AofDirectory directory = files.directory();
        directory.adoptSingleFile();
        boolean found = !directory.manifest().parts().isEmpty();
        loader.load(directory);
        try {
            directory.prepare();
            if (!found) {
                rewriter.writeFirstBase(directory);
            }
            files.resume(directory);
        } catch (IOException e) {
            throw cannotOpen(directory, e);
        }
        return found;
    }

    /** Replaces the dataset with what the files hold. Throws {@link LoadException}. */
    public void reload() {
        if (files.isOpen() && !durability.flush(true)) {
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
     * Begins the log anew, if it is on, for a dataset that did not come through the journal. The old files stay until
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
        return durability.writer.position();
    }

    /** Whether the dataset as of {@code position} would survive a loss of power. */
    public boolean hasSynced(long position) {
        return files.state() == State.ON && durability.writer.syncedPosition() >= position;
    }

    /** Runs {@code listener} between commands whenever {@link #hasSynced} may have become true for more positions. */
    public void onSynced(Runnable listener) {
        durability.onSynced(listener);
    }

    /** The heap that entries take while they wait to be written. */
    public long bufferedBytes() {
        return durability.writer.bufferedBytes();
    }

    public void beforeReplies() {
        durability.beforeReplies();
    }

    /** Not while the dataset is being loaded. */
    public void tick() {
        if (files.isOpen()) {
            durability.tick();
        }
        rewriter.tick();
    }

    public void deleteHistory() {
        files.deleteHistory();
    }

    @Override
    public void close() {
        if (files.state() == State.ON) {
            LOG.info("Calling fsync() on the AOF file.");
            durability.flush(true);
        }
        rewriter.cancel();
        files.close(State.OFF);
        durability.recovered();
    }

    /** Closes the log and waits for its thread. */
    public void stop() {
        close();
        durability.chores.finish();
    }

    public void resetStats() {
        rewriter.resetStats();
        durability.resetStats();
    }

    public void describe(InfoSections.Fields fields) {
        fields.put("aof_enabled", isEnabled());
        rewriter.describe(fields);
        fields.put("aof_last_write_status", durability.failure() == null ? "ok" : "err");
        if (isEnabled()) {
            fields.put("aof_current_size", files.bytes())
                    .put("aof_base_size", files.bytesAfterRewrite())
                    .put("aof_pending_rewrite", rewriter.isScheduled());
            durability.describe(fields);
        }
    }

    private static LoadException cannotOpen(AofDirectory directory, IOException cause) {
        return new LoadException(
                "Can't open the append only file in " + directory.path() + ": " + FileErrors.describe(cause));
    }
}
