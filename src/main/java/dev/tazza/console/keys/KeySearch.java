package dev.tazza.console.keys;

import dev.tazza.bytes.Glob;
import dev.tazza.bytes.Slice;
import dev.tazza.console.access.Viewer;
import dev.tazza.keyspace.Database;
import dev.tazza.keyspace.KeyInspector;
import dev.tazza.keyspace.Keyspace;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** One stretch of a scan for keys. It ends with enough of them, or after so many steps that the page should hear. */
public final class KeySearch {
    public static final int MAX_KEYS = 100;

    private static final int MAX_STEPS = 500;

    /** An empty {@code type} is any. */
    public record Filter(Slice pattern, String type) {}

    /**
     * What was found.
     *
     * @param cursor where the scan goes on, or "0" after its end
     * @param share of the database that this stretch has gone through
     */
    public record Found(List<KeyRow> keys, String cursor, double share) {}

    private final Keyspace keyspace;
    private final Database db;
    private final Viewer viewer;
    private final Filter filter;
    private final int wanted;
    private final List<KeyRow> rows = new ArrayList<>();
    private long cursor;
    private long examined;
    private int steps;

    /** The last step of the scan may add a few keys beyond those {@code wanted}. */
    public KeySearch(Keyspace keyspace, Database db, Viewer viewer, Filter filter, long cursor, int wanted) {
        viewer.require("scan", db.index());
        this.keyspace = keyspace;
        this.db = db;
        this.viewer = viewer;
        this.filter = filter;
        this.cursor = cursor;
        this.wanted = wanted;
    }

    /** Scans until about {@code deadlineNanos}. Returns null while there is more to do. */
    public @Nullable Found step(long deadlineNanos) {
        KeyInspector inspector = new KeyInspector(keyspace, db);
        Predicate<Slice> visible = viewer.visibleKeys(db.index());
        Predicate<Slice> detailed = KeyRow.storageShownTo(viewer, db.index());
        do {
            cursor = inspector.scan(cursor, key -> {
                examined++;
                // The rules come first, so that the time of a search tells nothing of hidden names.
                if (visible.test(key.key()) && matches(key)) {
                    rows.add(KeyRow.of(key, db.nowMillis(), detailed.test(key.key())));
                }
            });
        } while (!isDone() && System.nanoTime() - deadlineNanos < 0);
        return isDone() || ++steps == MAX_STEPS
                ? new Found(rows, Long.toString(cursor), (double) examined / Math.max(1, db.size()))
                : null;
    }

    private boolean isDone() {
        return cursor == 0 || rows.size() >= wanted;
    }

    private boolean matches(KeyInspector key) {
        return (filter.pattern.isEmpty() || Glob.matches(filter.pattern, key.key()))
                && (filter.type.isEmpty()
                        || filter.type.equals(key.value().type().name()));
    }
}
