package dev.tazza.console.memory;

import dev.tazza.acl.Rules;
import dev.tazza.bytes.Slice;
import dev.tazza.console.access.Viewer;
import dev.tazza.console.keys.KeyRow;
import dev.tazza.keyspace.Database;
import dev.tazza.keyspace.KeyInspector;
import dev.tazza.keyspace.KeyTable;
import dev.tazza.keyspace.Keyspace;
import java.lang.ref.WeakReference;
import java.util.Locale;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** One scan of a database for one user, a slice at a time. Keys that come or go meanwhile may or may not be counted. */
public final class Analysis {
    enum State {
        RUNNING,
        DONE,
        CANCELLED,
        /** The database was flushed, swapped or loaded anew. */
        INTERRUPTED,
        FAILED
    }

    /** {@code progress} is from 0 to 1. The report is of the keys that were reached. */
    public record Status(
            String state, double progress, long keys, long ageMillis, long tookMillis, Tally.@Nullable Report report) {}

    final Viewer viewer;
    final Database db;

    private final Keyspace keyspace;
    private final Rules rules;
    private final Predicate<Slice> counted;
    private final Executor elsewhere;
    private final long startedAtMillis;

    /** Weak, so that a finished analysis does not keep flushed data alive. */
    private final WeakReference<KeyTable> table;

    private CompletableFuture<Tally.Report> report = new CompletableFuture<>();
    private @Nullable Tally tally;
    private State state = State.RUNNING;
    private long cursor;
    private long examined;
    private long keys;
    private long endedAtMillis;
    private double progress;

    /** The report is summed up {@code elsewhere}, as that may take longer than a slice. */
    Analysis(Keyspace keyspace, Database db, Viewer viewer, Executor elsewhere) {
        this.keyspace = keyspace;
        this.db = db;
        this.viewer = viewer;
        this.elsewhere = elsewhere;
        rules = viewer.user().rules();
        counted = KeyRow.storageShownTo(viewer, db.index());
        table = new WeakReference<>(db.table());
        tally = new Tally(keyspace.context().limits(), db.table().usedBytes());
        startedAtMillis = db.nowMillis();
    }

    boolean isRunning() {
        return state == State.RUNNING;
    }

    /** Whether the user's rules are still those that chose the keys. */
    boolean isStillAllowed() {
        return rules.equals(viewer.user().rules());
    }

    /** Scans until about {@code deadlineNanos}. */
    void step(long deadlineNanos) {
        Tally gathered = tally;
        if (gathered == null) {
            return;
        }
        if (!table.refersTo(db.table())) {
            end(State.INTERRUPTED);
            return;
        }
        KeyInspector inspector = new KeyInspector(keyspace, db);
        long nowMillis = db.nowMillis();
        do {
            cursor = inspector.scan(cursor, key -> {
                examined++;
                if (counted.test(key.key())) {
                    keys++;
                    gathered.add(key, nowMillis);
                }
            });
        } while (cursor != 0 && System.nanoTime() - deadlineNanos < 0);
        progress = cursor == 0 ? 1 : Math.min(0.99, (double) examined / Math.max(1, db.size()));
        if (cursor == 0) {
            end(State.DONE);
        }
    }

    void end(State outcome) {
        Tally gathered = tally;
        if (gathered != null) {
            tally = null;
            state = outcome;
            endedAtMillis = db.nowMillis();
            report = CompletableFuture.supplyAsync(gathered::report, elsewhere);
        }
    }

    Status status() {
        Tally.Report ready = report.getNow(null);
        State shown = ready == null ? State.RUNNING : state;
        long untilMillis = isRunning() ? db.nowMillis() : endedAtMillis;
        return new Status(
                shown.name().toLowerCase(Locale.ROOT),
                progress,
                keys,
                db.nowMillis() - untilMillis,
                untilMillis - startedAtMillis,
                ready);
    }
}
