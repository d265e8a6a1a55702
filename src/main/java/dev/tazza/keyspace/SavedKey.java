package dev.tazza.keyspace;

import dev.tazza.bytes.LittleEndian;
import dev.tazza.bytes.Slice;
import dev.tazza.encoding.arena.Arena;
import dev.tazza.value.DetachedSlot;
import dev.tazza.value.Value;
import dev.tazza.value.ValueType;

/** A key as a {@link SnapshotWalk} shows it. It is on loan for one visit. */
public final class SavedKey {
    private final Keyspace keyspace;
    private final Entry entry;
    private int database;

    SavedKey(Keyspace keyspace) {
        this.keyspace = keyspace;
        entry = new Entry(keyspace.newTable(), keyspace.context());
    }

    SavedKey moveTo(int databaseIndex, KeyTable table, long address) {
        database = databaseIndex;
        entry.moveTo(table, address, 0);
        return this;
    }

    /** The number that its database had when the walk began. */
    public int database() {
        return database;
    }

    public Slice key() {
        return entry.key();
    }

    /** One that lives outside its record gets a view of its own, which stays good while the value is unchanged. */
    public Value value() {
        if (!entry.has(Records.EXTERNAL)) {
            return entry.value();
        }
        KeyTable table = entry.table();
        byte[] page = table.arena.page(entry.address());
        int at = Arena.offset(entry.address());
        DetachedSlot slot = new DetachedSlot();
        slot.store(table.structures.get(LittleEndian.getInt(page, at + Records.valueStart(page, at))));
        slot.form(entry.form());
        return ValueType.ALL.get(entry.typeId()).view(slot, keyspace.context());
    }

    /** Or {@link Database#NO_EXPIRY}. */
    public long expiresAtMillis() {
        return entry.expiresAtMillis();
    }

    public int idleSeconds() {
        return keyspace.accessClock.idleSeconds(entry.access());
    }

    public int frequency() {
        return keyspace.accessClock.frequency(entry.access());
    }

    long memoryBytes() {
        return entry.memoryBytes();
    }
}
