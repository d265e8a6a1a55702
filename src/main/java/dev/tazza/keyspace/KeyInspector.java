package dev.tazza.keyspace;

import dev.tazza.bytes.LittleEndian;
import dev.tazza.bytes.Slice;
import dev.tazza.encoding.Part;
import dev.tazza.encoding.arena.Arena;
import dev.tazza.encoding.dict.Dict;
import dev.tazza.value.Value;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Stream;

/**
 * Looks at keys and leaves no trace: it counts no hit and no use, and passes over an expired key without deleting it.
 * It stands on one key at a time. What it hands out is for reading only, and good until it moves or a command runs.
 */
public final class KeyInspector {
    private final Database db;
    private final LruLfuClock accessClock;
    private final Entry entry;

    public KeyInspector(Keyspace keyspace, Database db) {
        this.db = db;
        accessClock = keyspace.accessClock;
        entry = new Entry(db.table(), keyspace.context());
    }

    /** Returns whether the key is there. */
    public boolean moveTo(Slice key) {
        Dict keys = db.table().keys;
        long address = keys.find(key, keys.hash(key));
        return address != Arena.NONE && moveTo(address);
    }

    /** One step of {@link Dict#scan}, which stands on each of a few keys and runs {@code visitor}. */
    public long scan(long cursor, Consumer<KeyInspector> visitor) {
        return db.table().keys.scan(cursor, address -> {
            if (moveTo(address)) {
                visitor.accept(this);
            }
        });
    }

    public Slice key() {
        return entry.key();
    }

    public Value value() {
        return entry.value();
    }

    /** Or {@link Database#NO_EXPIRY}. */
    public long expiresAtMillis() {
        return entry.expiresAtMillis();
    }

    /** As MEMORY USAGE gives it, with the key's slot in the index. */
    public long memoryBytes() {
        return entry.memoryBytes() + Long.BYTES;
    }

    /** The room that bytes outside the record have for growing. */
    public int spareBytes() {
        return entry.isExternal() && entry.structure() == null ? entry.array().length - entry.length() : 0;
    }

    /** Negative under an LFU policy, which does not keep it. */
    public int idleSeconds() {
        return accessClock.countsFrequency() ? -1 : accessClock.idleSeconds(entry.access());
    }

    /** The record's cell. Only what {@link #describeRecord} does not call unused belongs to this key. */
    public Slice cell() {
        Arena arena = db.table().arena;
        long address = entry.address();
        return new Slice().set(arena.page(address), arena.start(address), arena.capacity(address));
    }

    /** The parts of the {@link #cell}, as {@link Records} lays them out. */
    public List<Part> describeRecord() {
        Slice cell = cell();
        int length = Records.length(cell.array(), cell.offset(), cell.length());
        int expiryBytes = Records.expiryBytes(cell.array(), cell.offset());
        int valueAt = Records.valueStart(cell.array(), cell.offset());
        int expiryAt = valueAt - expiryBytes;
        boolean external = entry.isExternal();
        String flags = value().type().name() + ", form " + entry.form() + (external ? ", external" : "");
        String use = accessClock.countsFrequency()
                ? "frequency " + accessClock.frequency(entry.access())
                : "idle " + idleSeconds() + " s";
        String shape = "expiry " + expiryBytes + ", slack " + (cell.length() - length);
        String value = external ? "number " + LittleEndian.getInt(cell.array(), cell.offset() + valueAt) : "inline";
        return Stream.of(
                        Part.header("flags", 0, Records.ACCESS_OFFSET, flags),
                        Part.header("access", Records.ACCESS_OFFSET, Records.SHAPE_OFFSET - Records.ACCESS_OFFSET, use),
                        Part.header("shape", Records.SHAPE_OFFSET, Records.KEY_OFFSET - Records.SHAPE_OFFSET, shape),
                        Part.prefixed("key", Records.KEY_OFFSET, expiryAt - Records.KEY_OFFSET, key()),
                        Part.of(Part.Role.NUMBER, "expiry", expiryAt, expiryBytes, expiresAtMillis()),
                        Part.of(Part.Role.INDEX, external ? "structure" : "value", valueAt, length - valueAt, value),
                        Part.unused("slack", length, cell.length() - length))
                .filter(part -> part.length() > 0)
                .toList();
    }

    private boolean moveTo(long address) {
        // Only a change needs the hash.
        entry.moveTo(db.table(), address, 0);
        return !db.hasPassed(entry.expiresAtMillis());
    }
}
