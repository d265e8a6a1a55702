package dev.tazza.keyspace;

import dev.tazza.bytes.SipHash;
import dev.tazza.config.Settings;
import dev.tazza.value.ValueContext;
import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;
import java.util.random.RandomGenerator;
import org.jspecify.annotations.Nullable;

/** The numbered databases of one server, and what they share: the time, the listeners and the counts. */
public final class Keyspace {
    /** Saves a record before it changes, for a snapshot that has not reached it yet. */
    @FunctionalInterface
    interface RecordSaver {
        /** Must leave the record with the current mark. */
        void save(Entry entry);
    }

    final OpenEntries entries;
    final LruLfuClock accessClock;
    final KeyspaceStats stats = new KeyspaceStats();
    KeyspaceListener[] listeners = {};

    /** Zero or {@link Records#MARK}. Between snapshots every record carries it. */
    int currentMark;

    @Nullable
    RecordSaver recordSaver;

    long changes;
    long usedBytes;
    boolean touching = true;

    private final ValueContext context;
    private final boolean clustered;
    private final Database[] databases;
    private ExpiryMode expiryMode = ExpiryMode.DELETE;
    private @Nullable ExpiryMode imposedExpiryMode;
    private long nowMillis;
    private long longestElementBytes;

    public Keyspace(Settings settings, RandomGenerator random, SipHash hasher) {
        context = new ValueContext(settings.encoding, hasher, random);
        entries = new OpenEntries(context);
        accessClock = new LruLfuClock(settings, random);
        clustered = settings.cluster.clusterEnabled.get();
        databases = new Database[settings.general.databases.asInt()];
        Arrays.setAll(databases, index -> new Database(this, index, newTable()));
    }

    public int databaseCount() {
        return databases.length;
    }

    public Database database(int index) {
        return databases[index];
    }

    public List<Database> databases() {
        return List.of(databases);
    }

    public ValueContext context() {
        return context;
    }

    public KeyspaceStats stats() {
        return stats;
    }

    /** The time that commands see. It stands still through a transaction or a script. */
    public long nowMillis() {
        return nowMillis;
    }

    public void advanceTo(long millis) {
        if (millis != nowMillis) {
            nowMillis = millis;
            accessClock.advanceTo(millis);
        }
    }

    public ExpiryMode expiryMode() {
        return imposedExpiryMode == null ? expiryMode : imposedExpiryMode;
    }

    /** For the keyspace's owner alone. Others that need a mode use {@link #underExpiryMode}. */
    public void expiryMode(ExpiryMode mode) {
        expiryMode = mode;
    }

    /** Does {@code work} in {@code mode}, whatever the owner has set or sets meanwhile, and returns its result. */
    public <T> @Nullable T underExpiryMode(ExpiryMode mode, Supplier<@Nullable T> work) {
        ExpiryMode outer = imposedExpiryMode;
        imposedExpiryMode = mode;
        try {
            return work.get();
        } finally {
            imposedExpiryMode = outer;
        }
    }

    /** Whether lookups count as use of a key, as they do for all but a NO-TOUCH client. */
    public void touching(boolean touch) {
        touching = touch;
    }

    /** How many changes commands have ever reported. Expiry and eviction do not count. */
    public long changes() {
        return changes;
    }

    /** Counts changes to something that is saved with the keys without being one. */
    public void countChanges(long count) {
        changes += count;
    }

    /** The bytes in records, indexes and structures. */
    public long usedBytes() {
        return usedBytes;
    }

    /** The bytes of heap that pages hold beyond {@link #usedBytes()}. */
    public long unusedBytes() {
        long unused = 0;
        for (Database db : databases) {
            unused += db.table().unusedBytes();
        }
        return unused;
    }

    /**
     * The longest element that a collection may hold. Loading one takes room for a second copy, which has to be left
     * free if the dataset is to open again in the same heap.
     */
    public long longestElementBytes() {
        return longestElementBytes;
    }

    /** Lowers {@link #longestElementBytes()} to what all collections together could still hold. */
    public void forgetRemovedElements() {
        if (longestElementBytes > 0) {
            long structureBytes = Arrays.stream(databases)
                    .mapToLong(db -> db.table().structures.memoryBytes())
                    .sum();
            longestElementBytes = Math.min(longestElementBytes, structureBytes);
        }
    }

    public void noteElement(long bytes) {
        longestElementBytes = Math.max(longestElementBytes, bytes);
    }

    /** Does nothing if {@code listener} is already listening. */
    public void addListener(KeyspaceListener listener) {
        if (!Arrays.asList(listeners).contains(listener)) {
            listeners = Arrays.copyOf(listeners, listeners.length + 1);
            listeners[listeners.length - 1] = listener;
        }
    }

    public void removeListener(KeyspaceListener listener) {
        listeners = Arrays.stream(listeners)
                .filter(other -> !other.equals(listener))
                .toArray(KeyspaceListener[]::new);
    }

    /** Ends the life of every value that a database has handed out. A loop over many keys may call it as it goes. */
    public void releaseValues() {
        entries.closeAll();
    }

    /**
     * Whether a command that died now could have made a change that it has not reported. A string changes in one step.
     */
    public boolean mayHoldUnreportedChange() {
        return entries.holdsWritableCollection();
    }

    /** Empties every database and returns how many keys went. */
    public long flushAll() {
        long removed = 0;
        for (Database db : databases) {
            removed += db.flush();
        }
        return removed;
    }

    public void swap(Database one, Database other) {
        one.exchangeTables(other);
        changes++;
        for (KeyspaceListener listener : listeners) {
            listener.swapped(one, other);
        }
    }

    /** Finishes resizes and compacts pages until {@code deadlineNanos}. Returns whether there is more to do. */
    public boolean tidy(long deadlineNanos) {
        entries.forget();
        for (Database db : databases) {
            while (db.tidy()) {
                if (System.nanoTime() - deadlineNanos >= 0) {
                    return true;
                }
            }
        }
        return false;
    }

    KeyTable newTable() {
        return new KeyTable(context.hasher(), clustered);
    }
}
