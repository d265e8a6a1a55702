package dev.tazza.keyspace;

import dev.tazza.bytes.Slice;
import dev.tazza.encoding.Freezable;
import dev.tazza.encoding.Structure;
import dev.tazza.value.DetachedSlot;
import dev.tazza.value.Value;
import dev.tazza.value.ValueType;
import org.jspecify.annotations.Nullable;

/** A key as a {@link SnapshotWalk} shows it. It is on loan for one visit. */
public final class SavedKey {
    private final Keyspace keyspace;
    private final Entry entry;
    private int database;
    private @Nullable Structure frozen;

    SavedKey(Keyspace keyspace) {
        this.keyspace = keyspace;
        entry = new Entry(keyspace.newTable(), keyspace.context());
    }

    SavedKey moveTo(int databaseIndex, KeyTable table, long address) {
        database = databaseIndex;
        frozen = null;
        entry.moveTo(table, address, 0);
        return this;
    }

    /** The number that its database had when the walk began. */
    public int database() {
        return database;
    }

    public Slice key() {
        return isFrozen() ? entry.key().copy() : entry.key();
    }

    /** One that lives outside its record gets a view of its own, which stays good while the value is unchanged. */
    public Value value() {
        if (!entry.isExternal()) {
            return entry.value();
        }
        DetachedSlot slot = new DetachedSlot();
        slot.store(frozen != null ? frozen : entry.external());
        slot.form(entry.form());
        return ValueType.ALL.get(entry.typeId()).view(slot, keyspace.context());
    }

    /** Whether the name and the value are copies, which stay good whatever becomes of the key. */
    public boolean isFrozen() {
        return frozen != null;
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

    public long memoryBytes() {
        return entry.memoryBytes();
    }

    boolean canFreeze() {
        return entry.structure() instanceof Freezable value && value.isWorthFreezing();
    }

    /** Puts a copy in place of the value, which {@link #canFreeze}. */
    Freezable.Frozen freeze() {
        Freezable.Frozen result = ((Freezable) entry.external()).freeze();
        frozen = result.copy();
        return result;
    }

    /** Lets go of a frozen copy. */
    void leave() {
        frozen = null;
    }
}
