package dev.tazza.console.memory;

import dev.tazza.console.access.Refusal;
import dev.tazza.console.access.Viewer;
import dev.tazza.console.keys.KeyRow;
import dev.tazza.engine.Scheduler;
import dev.tazza.keyspace.Database;
import dev.tazza.keyspace.Keyspace;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.concurrent.Executor;
import org.jspecify.annotations.Nullable;

/** The latest analyses, each of one database for one user. They run one at a time. */
public final class Analyses {
    /** One more drops the oldest. */
    public static final int MAX_KEPT = 8;

    private static final int CONFLICT = 409;

    private final Keyspace keyspace;
    private final Scheduler scheduler;
    private final Executor elsewhere;
    private final long sliceNanos;
    private final Scheduler.Job job = this::runSlice;

    /** Oldest first. Only the last may be running. */
    private final Deque<Analysis> kept = new ArrayDeque<>();

    /** {@code elsewhere} is a thread other than the executor. */
    public Analyses(Keyspace keyspace, Scheduler scheduler, Executor elsewhere, long sliceNanos) {
        this.keyspace = keyspace;
        this.scheduler = scheduler;
        this.elsewhere = elsewhere;
        this.sliceNanos = sliceNanos;
    }

    public void start(Viewer viewer, Database db) {
        Analysis former = find(viewer, db);
        if (former != null && former.isRunning()) {
            return;
        }
        if (!kept.isEmpty() && kept.getLast().isRunning()) {
            throw new Refusal(CONFLICT, "Another analysis is running. Try again when it has ended.");
        }
        kept.remove(former);
        if (kept.size() == MAX_KEPT) {
            kept.removeFirst();
        }
        kept.add(new Analysis(keyspace, db, viewer, elsewhere));
        scheduler.hurry(job);
    }

    public void cancel(Viewer viewer, Database db) {
        Analysis analysis = find(viewer, db);
        if (analysis != null) {
            analysis.end(Analysis.State.CANCELLED);
        }
    }

    public Analysis.Status status(Viewer viewer, Database db) {
        Analysis analysis = find(viewer, db);
        return analysis == null ? new Analysis.Status("none", 0, 0, 0, 0, null) : analysis.status();
    }

    private @Nullable Analysis find(Viewer viewer, Database db) {
        viewer.require("scan", db.index());
        KeyRow.STORAGE_COMMANDS.forEach(command -> viewer.require(command, db.index()));
        kept.removeIf(analysis -> !analysis.isStillAllowed());
        return kept.stream()
                .filter(analysis -> analysis.viewer.equals(viewer) && analysis.db.equals(db))
                .findFirst()
                .orElse(null);
    }

    private boolean runSlice(long deadlineNanos) {
        Analysis analysis = kept.peekLast();
        if (analysis == null) {
            return false;
        }
        try {
            analysis.step(System.nanoTime() + Math.min(sliceNanos, deadlineNanos - System.nanoTime()));
        } catch (RuntimeException | OutOfMemoryError e) {
            analysis.end(Analysis.State.FAILED);
            throw e;
        }
        return analysis.isRunning();
    }
}
