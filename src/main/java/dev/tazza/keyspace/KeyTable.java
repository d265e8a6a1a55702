package dev.tazza.keyspace;

import static java.util.Objects.requireNonNull;

import dev.tazza.bytes.LittleEndian;
import dev.tazza.bytes.SipHash;
import dev.tazza.bytes.Slice;
import dev.tazza.encoding.arena.Arena;
import dev.tazza.encoding.dict.Dict;
import org.jspecify.annotations.Nullable;

/**
 * The contents of one database: records in an arena, and the indexes over them. It knows no rules and tells no one.
 * Flushing or swapping a database only exchanges its table, and a snapshot may go on holding the old one.
 */
public final class KeyTable {
    private static final int RDB_VERSION_OF_EXPIRING_PARTS = 12;

    final Arena arena = new Arena();
    final StructureTable structures = new StructureTable();

    final KeySizes sizes = new KeySizes();

    /** Those that have an expiry are marked. */
    final Dict keys;

    /** The keys whose values have parts that expire. */
    final Dict partlyExpiring;

    /** Null outside a cluster. */
    final @Nullable SlotIndex slots;

    /** What {@link Keyspace#usedBytes()} holds for this table. */
    long countedBytes;

    long expiryCursor;
    long evictionCursor;
    long averageTtlMillis;

    private final Arena.Mover mover = this::moved;

    KeyTable(SipHash hasher, boolean clustered) {
        keys = new Dict(arena, Records.KEY_OFFSET, hasher);
        partlyExpiring = new Dict(arena, Records.KEY_OFFSET, hasher);
        slots = clustered ? new SlotIndex(keys) : null;
    }

    public long size() {
        return keys.size();
    }

    public KeySizes sizes() {
        return sizes;
    }

    public long expiringSize() {
        return keys.markedSize();
    }

    public long partlyExpiringSize() {
        return partlyExpiring.size();
    }

    /** The oldest of Redis's RDB versions that holds every value, or 0 if version 10 does. */
    public int rdbVersion() {
        return Math.max(structures.rdbVersion(), partlyExpiringSize() > 0 ? RDB_VERSION_OF_EXPIRING_PARTS : 0);
    }

    /** Estimated from the keys that background expiry has looked at. */
    public long averageTtlMillis() {
        return expiringSize() == 0 ? 0 : averageTtlMillis;
    }

    /** Whether {@code key} has a record, expired or not. */
    public boolean contains(Slice key) {
        return keys.find(key, keys.hash(key)) != Arena.NONE;
    }

    /** Only in a cluster. */
    public SlotIndex slots() {
        return requireNonNull(slots);
    }

    /** Sizes the indexes of an empty table for a load. */
    public void reserve(long keyCount, long expiringCount) {
        keys.reserve(keyCount);
    }

    public long keyIndexBytes() {
        return keys.memoryBytes() + (slots == null ? 0 : slots.memoryBytes());
    }

    public long expiryIndexBytes() {
        return partlyExpiring.memoryBytes();
    }

    public long usedBytes() {
        return arena.usedBytes() + structures.memoryBytes() + keyIndexBytes() + expiryIndexBytes();
    }

    /** Room in the pages that no record is using. */
    public long unusedBytes() {
        return arena.reservedBytes() - arena.usedBytes();
    }

    /** When the record expires, or {@link Database#NO_EXPIRY}. */
    long expiresAtMillis(long address) {
        return Records.expiresAtMillis(arena.page(address), arena.start(address));
    }

    /** The index of the large collection in a record; null for any other value, and for no record. */
    @Nullable
    Dict elementIndex(long address) {
        if (address == Arena.NONE) {
            return null;
        }
        byte[] page = arena.page(address);
        int at = arena.start(address);
        boolean external = (page[at] & Records.EXTERNAL) != 0;
        return external
                ? structures
                        .get(LittleEndian.getInt(page, at + Records.valueStart(page, at)))
                        .index()
                : null;
    }

    /** Does a small step of resizing or compaction. Returns whether there may be more. */
    boolean tidy(int steps) {
        return keys.resize(steps) || partlyExpiring.resize(steps) || arena.compact(mover, steps);
    }

    void moved(long from, long to) {
        repoint(keys.hashAt(to), from, to);
    }

    void repoint(int hash, long from, long to) {
        keys.replace(hash, from, to);
        if (partlyExpiring.size() > 0) {
            partlyExpiring.replace(hash, from, to);
        }
    }
}
