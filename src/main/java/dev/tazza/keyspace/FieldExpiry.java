package dev.tazza.keyspace;

import static java.util.Objects.requireNonNull;

import dev.tazza.bytes.Slice;
import dev.tazza.encoding.dict.Dict;
import dev.tazza.encoding.hash.Field;
import dev.tazza.value.HashValue;
import dev.tazza.value.ValueType;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.PriorityQueue;
import java.util.Queue;
import org.jspecify.annotations.Nullable;

/**
 * Removes the fields of hashes whose time has passed: those that a command names, and the rest in the background. It
 * follows the {@link ExpiryMode} as keys do, so a replica hides such fields and leaves deleting them to its primary.
 *
 * <p>The background walk goes round each database's index of partly expiring keys. A hash knows its next field due,
 * so a look costs the same whatever its size.
 */
public final class FieldExpiry {
    /** Hears of each field just before it goes. */
    @FunctionalInterface
    public interface Witness {
        void expiring(Database db, Slice key, Slice field);
    }

    private record Due(Slice key, long sinceMillis) {}

    public static final Event EXPIRED = new Event("hexpired", ValueType.HASH);

    /** A unit of background work removes no more, so that a large hash does not hold up the clients. */
    private static final int FIELDS_PER_UNIT = 256;

    /** After a find, and at each tick, the walk goes on until so many hashes in a row had nothing due. */
    private static final int PATIENCE = 64;

    /** In a large index it is more patient, to get round in this many ticks. */
    private static final int TICKS_PER_LAP = 512;

    private final Keyspace keyspace;
    private final Witness witness;
    private final Runnable afterEachUnit;
    private final long[] cursors;
    private final Queue<Due> dueKeys = new PriorityQueue<>(Comparator.comparingLong(Due::sinceMillis));
    private int nextDatabase;
    private long idleLooks;
    private boolean lapEnded;

    /** {@code afterEachUnit} runs after each batch of background deletions from one hash. */
    public FieldExpiry(Keyspace keyspace, Witness witness, Runnable afterEachUnit) {
        this.keyspace = keyspace;
        this.witness = witness;
        this.afterEachUnit = afterEachUnit;
        this.cursors = new long[keyspace.databaseCount()];
    }

    /** Commands must take a field that expires before this time as missing. */
    public long horizonMillis() {
        return keyspace.expiryMode() == ExpiryMode.IGNORE ? Long.MIN_VALUE : keyspace.nowMillis();
    }

    /** Removes those of the named fields that are due. Returns the hash to go on with, or null if its key has gone. */
    public @Nullable HashValue expireNamed(Database db, HashValue hash, List<Slice> names) {
        return expireNamed(db, hash, names, EXPIRED);
    }

    /** The same for the commands that read one field. As in Redis, the last field's going is told as the key's alone. */
    public @Nullable HashValue expireOne(Database db, HashValue hash, Slice name) {
        return expireNamed(db, hash, List.of(name), hash.size() == 1 ? Event.UNANNOUNCED : EXPIRED);
    }

    private @Nullable HashValue expireNamed(Database db, HashValue hash, List<Slice> names, Event event) {
        if (!hasDue(hash) || names.stream().noneMatch(name -> isDue(hash.get(name)))) {
            return hash;
        }
        Slice key = db.keyOf(hash).copy();
        HashValue writable = requireNonNull(openForWriting(db, key));
        List<Slice> expired = new ArrayList<>();
        for (Slice name : names) {
            if (isDue(writable.get(name))) {
                expireNow(db, key, writable, name);
                expired.add(name);
            }
        }
        return report(db, writable, event, expired);
    }

    /** Counts as expired those of the named fields that are due. The caller overwrites them and reports the change. */
    public List<Slice> expireInPlace(Database db, Slice key, HashValue hash, List<Slice> names) {
        if (!hasDue(hash)) {
            return List.of();
        }
        List<Slice> due =
                names.stream().filter(name -> isDue(hash.get(name))).distinct().toList();
        due.forEach(name -> witness.expiring(db, key, name));
        keyspace.stats.expiredFields += due.size();
        return due;
    }

    /** Removes every field that is due. Returns the hash to go on with, or null if its key has gone. */
    public @Nullable HashValue expireAll(Database db, HashValue hash) {
        return hasDue(hash) ? expire(db, db.keyOf(hash).copy(), Integer.MAX_VALUE) : hash;
    }

    /** Removes one field of a hash that is open for writing, as expired. The caller reports the change. */
    public void expireNow(Database db, Slice key, HashValue hash, Slice name) {
        witness.expiring(db, key, name);
        hash.remove(name);
        keyspace.stats.expiredFields++;
    }

    /** Whether {@code hash} has a field that is this server's to remove now. */
    public boolean hasDue(HashValue hash) {
        return isDue(hash.nextToExpire());
    }

    /** Works until about {@code deadlineNanos}. Returns whether there is more to do. */
    public boolean run(long deadlineNanos) {
        if (keyspace.expiryMode() != ExpiryMode.DELETE) {
            return false;
        }
        while (nextDatabase < cursors.length) {
            if (!step(keyspace.database(nextDatabase))) {
                nextDatabase++;
                idleLooks = 0;
                lapEnded = false;
            } else if (System.nanoTime() - deadlineNanos >= 0) {
                return true;
            }
        }
        nextDatabase = 0;
        return false;
    }

    /** Serves one hash or looks into one bucket. Returns false if {@code db} has had its turn. */
    private boolean step(Database db) {
        Dict index = db.table().partlyExpiring;
        if (!dueKeys.isEmpty()) {
            long expiredBefore = keyspace.stats.expiredFields;
            HashValue left = expire(db, dueKeys.element().key(), FIELDS_PER_UNIT);
            keyspace.stats.activelyExpiredFields += keyspace.stats.expiredFields - expiredBefore;
            if (left == null || !hasDue(left)) {
                dueKeys.remove();
            }
            keyspace.releaseValues();
            afterEachUnit.run();
            idleLooks = 0;
            return true;
        }
        if (index.size() == 0 || lapEnded || idleLooks > Math.max(PATIENCE, index.size() / TICKS_PER_LAP)) {
            return false;
        }
        cursors[db.index()] = index.scan(cursors[db.index()], address -> look(db.table(), address));
        lapEnded = cursors[db.index()] == 0;
        return true;
    }

    private void look(KeyTable table, long address) {
        Entry entry = keyspace.entries.at(table, address, table.keys.hashAt(address));
        if (entry.value() instanceof HashValue hash && hasDue(hash)) {
            dueKeys.add(new Due(
                    entry.key().copy(), requireNonNull(hash.nextToExpire()).expiresAtMillis()));
        } else {
            idleLooks++;
        }
        keyspace.releaseValues();
    }

    private @Nullable HashValue expire(Database db, Slice key, int maxFields) {
        HashValue hash = openForWriting(db, key);
        if (hash == null || !hasDue(hash)) {
            return hash;
        }
        List<Slice> expired = new ArrayList<>();
        for (int removed = 0; removed < maxFields && hasDue(hash); removed++) {
            Slice name = requireNonNull(hash.nextToExpire()).name().copy();
            expireNow(db, key, hash, name);
            if (db.isListenedTo()) {
                expired.add(name);
            }
        }
        return report(db, hash, EXPIRED, expired);
    }

    private boolean isDue(@Nullable Field field) {
        return field != null
                && field.expiresAtMillis() < keyspace.nowMillis()
                && keyspace.expiryMode() == ExpiryMode.DELETE;
    }

    /** Expiry is no use of the key, and must not save it from eviction. */
    private @Nullable HashValue openForWriting(Database db, Slice key) {
        boolean touching = keyspace.touching;
        keyspace.touching = false;
        try {
            return db.write(key) instanceof HashValue hash ? hash : null;
        } finally {
            keyspace.touching = touching;
        }
    }

    private static @Nullable HashValue report(Database db, HashValue hash, Event event, List<Slice> expired) {
        boolean exhausted = hash.isExhausted();
        db.changed(hash, event, 0, event.visible() ? expired : List.of());
        return exhausted ? null : hash;
    }
}
