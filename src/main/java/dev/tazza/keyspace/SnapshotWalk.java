package dev.tazza.keyspace;

import static java.util.Objects.requireNonNull;

import dev.tazza.bytes.Slice;
import dev.tazza.encoding.Freezable;
import dev.tazza.encoding.arena.Arena;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.LongConsumer;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/**
 * Shows every key exactly once, as it was when the walk began, while commands go on changing the keyspace.
 *
 * <p>Beginning flips the keyspace's current mark, which leaves every record with the old one. A record gets the new
 * mark when it has been shown, either because the walk reached it or because it is about to change; new records are
 * born with it. The walk holds tables and not databases, so a flush or a swap takes nothing from it. It follows each
 * table's scan cursor, which survives resizing and compaction, and the marks filter out what was shown ahead of it.
 *
 * <p>So one bit does the work of a fork. Nothing is copied at the start, and a key is written early only if it changes
 * before its turn. Here the mark flips from 0 to 1, over the keys a, b and c:
 *
 * <pre>
 *                       a  b  c  d    shown
 * the walk begins       0  0  0
 * it reaches a          1  0  0       a
 * SET c, SET d          1  0  1  1    c as it was; d is too new
 * SET a, DEL b          1     1  1    b as it was; a has had its turn
 * it reaches c and d    1     1  1    nothing
 * </pre>
 *
 * <p>At the end every record has the current mark, as at the start, so no pass is needed to clear them.
 *
 * <p>A huge value that is {@link Freezable} is shown as a frozen copy, so that no command waits for it to be written.
 *
 * <p>There is one mark, so a walk must reach its end before the next begins, even if it is {@link #abandon abandoned}.
 */
public final class SnapshotWalk {
    /** Receives the keys, at times in the middle of a command. It must neither throw nor touch the keyspace. */
    public interface Visitor {
        /**
         * Takes a key. If {@code mayHold}, it may return true to go on reading the value after this call; the value
         * then stays unchanged until {@link SnapshotWalk#release} or {@link #finishHeld}.
         */
        boolean visit(SavedKey key, boolean mayHold);

        /** The value that is being held is about to change, and must be read to its end now. */
        void finishHeld();
    }

    /** One database at the start of the walk. */
    public record Extent(int database, long keys, long expiringKeys, int rdbVersion) {}

    /** A value of this size takes milliseconds to write, which is too long to do in the middle of a command. */
    private static final long HUGE_BYTES = 256 << 10;

    private static final int BATCH_KEYS = 48;
    private static final int MAX_BUCKETS_PER_BATCH = 256;

    private record Place(KeyTable table, Slice key) {}

    private final Keyspace keyspace;
    private final boolean marking;
    private final int mark;
    private final Map<KeyTable, Extent> extents = new LinkedHashMap<>();
    private final Deque<KeyTable> unwalked = new ArrayDeque<>();
    private final Set<Place> wanted = new LinkedHashSet<>();
    private final List<LongSupplier> divergences = new ArrayList<>();
    private final SavedKey shown;
    private final LongConsumer collector = this::collect;
    private @Nullable Visitor visitor;
    private @Nullable Place held;
    private long[] batch = new long[2 * BATCH_KEYS];
    private int batched;
    private long cursor;

    private SnapshotWalk(Keyspace keyspace, Visitor visitor, boolean marking) {
        this.keyspace = keyspace;
        this.visitor = visitor;
        this.marking = marking;
        mark = keyspace.currentMark ^ Records.MARK;
        shown = new SavedKey(keyspace);
        for (Database db : keyspace.databases()) {
            KeyTable table = db.table();
            if (table.size() > 0) {
                extents.put(table, new Extent(db.index(), table.size(), table.expiringSize(), table.rdbVersion()));
                unwalked.add(table);
            }
        }
    }

    /** Begins a walk, between commands. */
    public static SnapshotWalk begin(Keyspace keyspace, Visitor visitor) {
        if (keyspace.recordSaver != null) {
            throw new IllegalStateException("The last walk has not ended");
        }
        SnapshotWalk walk = new SnapshotWalk(keyspace, visitor, true);
        keyspace.currentMark = walk.mark;
        keyspace.recordSaver = walk::saveBeforeChange;
        return walk;
    }

    /** A walk for a caller that lets nothing change until its end. It uses no marks, so another may be under way. */
    public static SnapshotWalk ofStillKeyspace(Keyspace keyspace, Visitor visitor) {
        return new SnapshotWalk(keyspace, visitor, false);
    }

    /** The databases that had keys. */
    public List<Extent> extents() {
        return List.copyOf(extents.values());
    }

    /** Shows a few more keys. No value may be held. Returns false when the walk has ended. */
    public boolean step() {
        divergences.clear();
        if (!wanted.isEmpty()) {
            showWanted();
            return true;
        }
        KeyTable table = unwalked.peek();
        if (table == null) {
            if (marking) {
                keyspace.recordSaver = null;
            }
            return false;
        }
        long next = collectBatch(table);
        if (showBatch(table)) {
            cursor = next;
            if (next == 0) {
                extents.remove(unwalked.remove());
            }
        }
        return true;
    }

    /** The visitor has read any held value to its end. */
    public void release() {
        Place place = held;
        if (place != null) {
            held = null;
            markShown(place.table, find(place));
        }
    }

    /** What the copies that were frozen since the last step began keep alive, and the keyspace no longer counts. */
    public long divergedBytes() {
        return divergences.stream().mapToLong(LongSupplier::getAsLong).sum();
    }

    /**
     * Whether {@code key} has a huge value that has yet to be shown, so that changing it now would stall the server. If
     * so the walk takes it next.
     */
    public boolean expediteIfHuge(Database db, Slice key) {
        KeyTable table = db.table();

        long address = table.keys.find(key, table.keys.hash(key));
        if (address == Arena.NONE
                || isShown(table, address)
                || shown.moveTo(0, table, address).memoryBytes() < HUGE_BYTES
                || shown.canFreeze()) {
            return false;
        }
        wanted.add(new Place(table, key.copy()));
        return true;
    }

    /** A quick test that spares most databases {@link #expediteIfHuge}. */
    public static boolean mayHaveHugeValues(Database db) {
        return db.table().structures.memoryBytes() >= HUGE_BYTES;
    }

    /** Shows nothing more. The remaining steps only bring the marks into line. */
    public void abandon() {
        visitor = null;
        held = null;
        wanted.clear();
        Set<KeyTable> live = new HashSet<>();
        keyspace.databases().forEach(db -> live.add(db.table()));
        if (!live.contains(unwalked.peek())) {
            cursor = 0;
        }
        unwalked.retainAll(live);
        extents.keySet().retainAll(live);
    }

    /** Gathers the unshown records of the next buckets. One tight loop over their marks overlaps cache misses. */
    private long collectBatch(KeyTable table) {
        batched = 0;
        long next = cursor;
        int buckets = 0;
        do {
            next = table.keys.scan(next, collector);
        } while (next != 0 && batched < BATCH_KEYS && ++buckets < MAX_BUCKETS_PER_BATCH);
        int unshown = 0;
        for (int i = 0; i < batched; i++) {
            batch[unshown] = batch[i];
            unshown += (flags(table, batch[i]) & Records.MARK) == mark && marking ? 0 : 1;
        }
        batched = unshown;
        return next;
    }

    private void collect(long address) {
        if (batched == batch.length) {
            batch = Arrays.copyOf(batch, 2 * batched);
        }
        batch[batched++] = address;
    }

    /** Returns false if a value is now held. The buckets are then scanned again, as addresses go stale. */
    private boolean showBatch(KeyTable table) {
        int database = databaseOf(table);
        for (int i = 0; i < batched; i++) {
            show(database, table, batch[i], marking);
            if (held != null) {
                return false;
            }
        }
        return true;
    }

    private void showWanted() {
        Place place = wanted.iterator().next();
        wanted.remove(place);
        long address = find(place);
        if (address != Arena.NONE && !isShown(place.table, address)) {
            show(databaseOf(place.table), place.table, address, true);
        }
    }

    private void show(int database, KeyTable table, long address, boolean mayHold) {
        if (visitor != null && visit(visitor, shown.moveTo(database, table, address), mayHold)) {
            // The old mark stays on, so that a change to the value still comes through here.
            held = new Place(table, shown.key().copy());
        } else if (marking) {
            markShown(table, address);
        }
    }

    private boolean visit(Visitor receiver, SavedKey key, boolean mayHold) {
        if (marking && key.canFreeze() && key.memoryBytes() >= HUGE_BYTES) {
            try {
                divergences.add(key.freeze().divergedBytes());
            } catch (OutOfMemoryError e) {
                // It is shown as it is, which takes no memory.
                key.leave();
            }
        }
        boolean holds = receiver.visit(key, mayHold);
        key.leave();
        return holds;
    }

    private void saveBeforeChange(Entry entry) {
        KeyTable table = entry.table();
        if (held != null && held.table == table && held.key.equals(entry.key())) {
            requireNonNull(visitor).finishHeld();
            release();
        } else {
            show(databaseOf(table), table, entry.address(), false);
        }
    }

    private int databaseOf(KeyTable table) {
        return requireNonNull(extents.get(table)).database;
    }

    private boolean isShown(KeyTable table, long address) {
        return !extents.containsKey(table) || (flags(table, address) & Records.MARK) == mark;
    }

    private void markShown(KeyTable table, long address) {
        table.arena.page(address)[table.arena.start(address)] = (byte) ((flags(table, address) & ~Records.MARK) | mark);
    }

    private static int flags(KeyTable table, long address) {
        return table.arena.page(address)[table.arena.start(address)];
    }

    private static long find(Place place) {
        return place.table.keys.find(place.key, place.table.keys.hash(place.key));
    }
}
