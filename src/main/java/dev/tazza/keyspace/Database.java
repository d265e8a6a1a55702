package dev.tazza.keyspace;

import dev.tazza.bytes.Slice;
import dev.tazza.encoding.arena.Arena;
import dev.tazza.encoding.dict.Dict;
import dev.tazza.resp.CommandError;
import dev.tazza.value.StringValue;
import dev.tazza.value.Value;
import dev.tazza.value.ValueType;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * One numbered database, and the one path by which its keys change.
 *
 * <p>To change a key, get its value for writing, which first saves it for a running snapshot; alter it; then report
 * the change, once. The report counts it, updates the memory total, tells the listeners and removes a collection left
 * empty. A key that was created but never reported is gone again when the command ends.
 *
 * <p>A value is good until the command ends or its key is deleted or replaced. Among the first eight lookups of a
 * command, those of one key give one value; beyond them, finish reading a key before writing it.
 */
public final class Database {
    public static final long NO_EXPIRY = -1;

    private static final int TIDY_STEPS = 64;

    private final Keyspace keyspace;
    private final int index;
    private KeyTable table;

    Database(Keyspace keyspace, int index, KeyTable table) {
        this.keyspace = keyspace;
        this.index = index;
        this.table = table;
    }

    public int index() {
        return index;
    }

    /** How many databases its server has. */
    public int databaseCount() {
        return keyspace.databaseCount();
    }

    /** Whether it is the one database of a cluster's node. */
    public boolean isClustered() {
        return table.slots != null;
    }

    /** See {@link Keyspace#nowMillis()}. */
    public long nowMillis() {
        return keyspace.nowMillis();
    }

    public KeyTable table() {
        return table;
    }

    public long size() {
        return table.size();
    }

    // Reading

    /** Looks a key up for a reader: counts a hit or a miss, and a use of the key. */
    public @Nullable Value read(Slice key) {
        Entry entry = findForReading(key, true);
        return entry == null ? null : entry.value();
    }

    /** As {@link #read(Slice)}, but throws WRONGTYPE for a value of another type. */
    public <V extends Value> @Nullable V read(Slice key, ValueType<V> type) {
        Entry entry = findForReading(key, true);
        return entry == null ? null : typed(entry, type);
    }

    /** Counts a hit or a miss, and a use even by a client whose reads count none. Returns whether the key is there. */
    public boolean touch(Slice key) {
        Entry entry = findForReading(key, false);
        if (entry != null) {
            entry.access(keyspace.accessClock.touched(entry.access()));
        }
        return entry != null;
    }

    /** Counts a hit or a miss but no use, for commands that ask about a key without reading it. */
    public @Nullable Value inspect(Slice key) {
        Entry entry = findForReading(key, false);
        return entry == null ? null : entry.value();
    }

    /** Looks a key up without counting anything. An expired key is still expired. */
    public @Nullable Value peek(Slice key) {
        Entry entry = find(key, table.keys.hash(key), false);
        return entry == null ? null : entry.value();
    }

    /** Null if the key is missing or has expired. Unlike a lookup, this never deletes it. */
    public @Nullable ValueType<?> typeOf(Slice key) {
        long address = table.keys.find(key, table.keys.hash(key));
        if (address == Arena.NONE) {
            return null;
        }
        byte[] page = table.arena.page(address);
        int at = table.arena.start(address);
        return hasPassed(Records.expiresAtMillis(page, at)) ? null : ValueType.ALL.get(page[at] & Records.TYPE_MASK);
    }

    /** When the key of {@code value} expires, or {@link #NO_EXPIRY}. */
    public long expiresAtMillis(Value value) {
        return entryOf(value).expiresAtMillis();
    }

    public Slice keyOf(Value value) {
        return entryOf(value).key();
    }

    public long memoryBytes(Value value) {
        return entryOf(value).memoryBytes();
    }

    /** Where the key's record lies in the arena just now. */
    public long addressOf(Value value) {
        return entryOf(value).address();
    }

    /** The record's 24 bits of use, as they are. */
    public int accessBits(Value value) {
        return entryOf(value).access();
    }

    public int idleSeconds(Value value) {
        return keyspace.accessClock.idleSeconds(entryOf(value).access());
    }

    public int frequency(Value value) {
        return keyspace.accessClock.frequency(entryOf(value).access());
    }

    /** Gives a restored key its history of use. A negative figure, or one that the policy does not keep, is ignored. */
    public void restoreUse(Value value, long idleSeconds, int frequency) {
        LruLfuClock clock = keyspace.accessClock;
        if (clock.countsFrequency() ? frequency >= 0 : idleSeconds >= 0) {
            entryOf(value)
                    .access(
                            clock.countsFrequency()
                                    ? clock.withFrequency(frequency)
                                    : clock.withIdleSeconds(idleSeconds));
        }
    }

    /** One step of {@link Dict#scan} over the keys, expired ones included. The visitor must not touch the database. */
    public long scan(long cursor, Consumer<Slice> visitor) {
        Slice key = new Slice();
        return table.keys.scan(cursor, address -> visitor.accept(table.keys.keyAt(address, key)));
    }

    /** Visits every key that has not expired. The visitor must not touch the database. */
    public void forEachKey(Consumer<Slice> visitor) {
        Slice key = new Slice();
        table.keys.forEach(address -> {
            if (!hasPassed(table.expiresAtMillis(address))) {
                visitor.accept(table.keys.keyAt(address, key));
            }
        });
    }

    /** A copy of a key chosen uniformly, which may have expired; null if there are none. */
    public @Nullable Slice randomKey() {
        long address = table.keys.random(keyspace.context().random());
        return address == Arena.NONE
                ? null
                : table.keys.keyAt(address, new Slice()).copy();
    }

    // Opening for a change

    public @Nullable Value write(Slice key) {
        Entry entry = findForWriting(key, table.keys.hash(key));
        return entry == null ? null : entry.value();
    }

    /** As {@link #write(Slice, ValueType)}, for a command that Redis counts among the readers. */
    public <V extends Value> @Nullable V readAndWrite(Slice key, ValueType<V> type) {
        return inspect(key) == null ? null : write(key, type);
    }

    /** Throws WRONGTYPE for a value of another type. */
    public <V extends Value> @Nullable V write(Slice key, ValueType<V> type) {
        Entry entry = findForWriting(key, table.keys.hash(key));
        return entry == null ? null : typed(entry, type);
    }

    /** As {@link #write(Slice, ValueType)}, but a missing key starts out empty. */
    public <V extends Value> V writeOrCreate(Slice key, ValueType<V> type) {
        int hash = table.keys.hash(key);
        Entry entry = findForWriting(key, hash);
        if (entry != null) {
            return typed(entry, type);
        }
        V value = create(key, hash, type, Long.BYTES).view(type);
        value.clear();
        return value;
    }

    /** Whether {@code value} was created by this command and has not been reported yet. */
    public boolean isNew(Value value) {
        return entryOf(value).provisional;
    }

    /** Makes {@code key} the string {@code text}, whatever it held. It keeps its expiry. */
    public StringValue putString(Slice key, Slice text) {
        int hash = table.keys.hash(key);
        Entry entry = findForWriting(key, hash);
        if (entry == null) {
            entry = create(key, hash, ValueType.STRING, StringValue.storedLength(text));
        }
        int formerTypeId = entry.typeId();
        StringValue string = entry.view(ValueType.STRING);
        string.set(text);
        entry.setFlags(Records.TYPE_MASK, ValueType.STRING.id());
        if (!entry.provisional) {
            announceOverwrite(entry, formerTypeId);
        }
        return string;
    }

    /**
     * Gives {@code key} the content of {@code source}, whatever it held, and no expiry. Large content is moved and
     * not copied, so the source must be dropped: it has no key, or was opened for writing and is deleted next.
     */
    public Value put(Slice key, Value source) {
        int hash = table.keys.hash(key);
        Entry entry = findForWriting(key, hash);
        if (entry == null) {
            entry = create(
                    key,
                    hash,
                    source.type(),
                    source.slot().structure() == null ? source.slot().length() : Integer.BYTES);
        }
        entry.adopt(source);
        entry.expireAt(NO_EXPIRY);
        return entry.value();
    }

    /** Tells that {@code value}, which was {@link #put}, took the place of a {@code former} type, if there was one. */
    public void overwrote(Value value, @Nullable ValueType<?> former) {
        if (former != null) {
            announceOverwrite(entryOf(value), former.id());
        }
    }

    /** Stands for storing a value whose time has already come: it counts as expired, and takes the old one along. */
    public boolean expireOnArrival(Slice key) {
        keyspace.stats.expiredKeys++;
        return delete(key);
    }

    /** Sets or, with {@link #NO_EXPIRY}, removes the expiry of a value that is open for writing. */
    public void expireAt(Value value, long millis) {
        writableEntryOf(value).expireAt(millis);
    }

    /** Whether an expiry being set now should delete the key instead. A replica leaves that to its primary. */
    public boolean isAlreadyDue(long millis) {
        return millis <= keyspace.nowMillis() && keyspace.expiryMode() == ExpiryMode.DELETE;
    }

    // Reporting

    public void changed(Value value, Event event) {
        changed(value, event, 1);
    }

    /** Reports a change to {@code count} elements. A further event for the same change has a count of zero. */
    public void changed(Value value, Event event, long count) {
        changed(value, event, count, List.of());
    }

    /** The same, naming the parts that changed. The caller may spare itself the list unless {@link #isListenedTo}. */
    public void changed(Value value, Event event, long count, List<Slice> subkeys) {
        Entry entry = writableEntryOf(value);
        keyspace.changes += count;
        announce(entry, event);
        if (!subkeys.isEmpty()) {
            for (KeyspaceListener listener : keyspace.listeners) {
                listener.subkeysChanged(this, entry.key(), event, subkeys);
            }
        }
        if (value.isExhausted()) {
            remove(entry, Event.DEL);
        } else {
            if (keyspace.accessClock.countsOnlyChanges()) {
                entry.access(keyspace.accessClock.initial());
            }
            settle(entry, value);
        }
    }

    public boolean isListenedTo() {
        return keyspace.listeners.length > 0;
    }

    /** Ends a change that no one is to hear of or count: a key being loaded. */
    public void loaded(Value value) {
        Entry entry = writableEntryOf(value);
        entry.provisional = false;
        settle(entry, value);
    }

    /** Deletes a key and reports that. Returns whether it was there. */
    public boolean delete(Slice key) {
        Entry entry = findForWriting(key, table.keys.hash(key));
        if (entry != null) {
            keyspace.changes++;
            remove(entry, Event.DEL);
        }
        return entry != null;
    }

    /** Deletes the key of a value that is open for writing, and reports that as {@code event}. */
    public void delete(Value value, Event event) {
        keyspace.changes++;
        remove(writableEntryOf(value), event);
    }

    /** Drops every key at once and returns how many there were. */
    public long flush() {
        long removed = table.size();
        replaceTable(keyspace.newTable());
        keyspace.changes += removed;
        return removed;
    }

    // For the rest of this package

    void replaceTable(KeyTable replacement) {
        keyspace.releaseValues();
        KeyTable former = table;
        table = replacement;
        keyspace.usedBytes -= former.countedBytes;
        replacement.countedBytes = 0;
        recount();
        for (KeyspaceListener listener : keyspace.listeners) {
            listener.flushed(this, former);
        }
    }

    void exchangeTables(Database other) {
        KeyTable mine = table;
        table = other.table;
        other.table = mine;
    }

    boolean tidy() {
        boolean more = table.tidy(TIDY_STEPS);
        recount();
        return more;
    }

    /** Removes a key that no command asked to remove: one that expired or is evicted. */
    void discard(long address, Event event) {
        Entry entry = keyspace.entries.at(table, address, table.keys.hashAt(address));
        preserve(entry);
        noteSize(entry);
        remove(entry, event);
    }

    boolean hasPassed(long expiresAtMillis) {
        return expiresAtMillis != NO_EXPIRY
                && expiresAtMillis < keyspace.nowMillis()
                && keyspace.expiryMode() != ExpiryMode.IGNORE;
    }

    private @Nullable Entry findForReading(Slice key, boolean touch) {
        Entry entry = find(key, table.keys.hash(key), false);
        if (entry == null) {
            keyspace.stats.misses++;
            for (KeyspaceListener listener : keyspace.listeners) {
                listener.keyMissed(this, key);
            }
            return null;
        }
        keyspace.stats.hits++;
        if (touch) {
            touch(entry);
        }
        return entry;
    }

    private @Nullable Entry findForWriting(Slice key, int hash) {
        Entry entry = find(key, hash, true);
        if (entry != null) {
            preserve(entry);
            touch(entry);
            noteSize(entry);
            keyspace.entries.openedForWriting(entry);
        }
        return entry;
    }

    private @Nullable Entry find(Slice key, int hash, boolean writing) {
        long address = table.keys.find(key, hash);
        if (address == Arena.NONE) {
            return null;
        }
        if (!hasPassed(table.expiresAtMillis(address))) {
            return keyspace.entries.at(table, address, hash);
        }
        if (writing || keyspace.expiryMode() == ExpiryMode.DELETE) {
            keyspace.stats.expiredKeys++;
            discard(address, Event.EXPIRED);
        }
        return null;
    }

    private Entry create(Slice key, int hash, ValueType<?> type, int valueBytes) {
        Entry entry = keyspace.entries.take().create(table, key, hash, type.id() | keyspace.currentMark, valueBytes);
        entry.access(keyspace.accessClock.initial());
        entry.provisional = true;
        entry.sizeBin = KeySizes.NO_BIN;
        keyspace.entries.openedForWriting(entry);
        return entry;
    }

    private void preserve(Entry entry) {
        Keyspace.RecordSaver saver = keyspace.recordSaver;
        if (saver != null && entry.mark() != keyspace.currentMark) {
            saver.save(entry);
        }
    }

    private static void noteSize(Entry entry) {
        if (!entry.writable) {
            entry.sizeBin = KeySizes.binOf(entry);
        }
    }

    private void settle(Entry entry, Value value) {
        entry.settle(value);
        table.sizes.move(entry, KeySizes.binOf(entry));
        recount();
    }

    private void touch(Entry entry) {
        if (keyspace.touching) {
            entry.access(keyspace.accessClock.touched(entry.access()));
        }
    }

    private void announce(Entry entry, Event event) {
        KeyspaceListener[] listeners = keyspace.listeners;
        if (entry.provisional) {
            entry.provisional = false;
            for (KeyspaceListener listener : listeners) {
                listener.keyAdded(this, entry.key());
            }
        }
        for (KeyspaceListener listener : listeners) {
            listener.keyChanged(this, entry.key(), event);
        }
    }

    private void announceOverwrite(Entry entry, int formerTypeId) {
        for (KeyspaceListener listener : keyspace.listeners) {
            listener.keyOverwritten(this, entry.key(), formerTypeId != entry.typeId());
        }
    }

    private void remove(Entry entry, Event event) {
        announce(entry, event);
        table.sizes.move(entry, KeySizes.NO_BIN);
        entry.delete();
        recount();
    }

    private void recount() {
        long used = table.usedBytes();
        keyspace.usedBytes += used - table.countedBytes;
        table.countedBytes = used;
    }

    private static <V extends Value> V typed(Entry entry, ValueType<V> type) {
        if (entry.typeId() != type.id()) {
            throw CommandError.wrongType();
        }
        return entry.view(type);
    }

    private static Entry entryOf(Value value) {
        return (Entry) value.slot();
    }

    private static Entry writableEntryOf(Value value) {
        Entry entry = entryOf(value);
        if (!entry.writable) {
            throw new IllegalStateException("The value was not opened for writing");
        }
        return entry;
    }
}
