package dev.tazza.encoding.dict;

import dev.tazza.bytes.SipHash;
import dev.tazza.bytes.Slice;
import dev.tazza.encoding.arena.Arena;
import dev.tazza.encoding.arena.LengthPrefixed;
import java.util.function.LongConsumer;
import java.util.random.RandomGenerator;
import org.jspecify.annotations.Nullable;

/**
 * A hash index over the cells of an {@link Arena}. Each cell holds its key as {@link LengthPrefixed} bytes at a fixed offset;
 * the rest of the cell, and its allocation, are the owner's business. Callers {@link #hash} a key once and pass the
 * hash to each step of an operation.
 *
 * <p>Resizing is incremental. Buckets migrate in order from the old {@link BucketTable} to the new, a few with each
 * addition or removal, and a key stays in the old table until its bucket goes. So a lookup searches one table only,
 * and never changes anything. Slots carry enough of the hash that migration reads no cell.
 */
public final class Dict {
    /** Mean keys to a bucket above which the table doubles. At six, a quarter of the buckets overflow. */
    private static final int MAX_LOAD = 6;

    private static final int LOAD_AFTER_SHRINKING = 4;
    private static final int BUCKETS_PER_CHANGE = 4;
    private static final int MAX_BUCKETS = 1 << BucketTable.HASH_BITS;
    private static final int OVERHEAD_BYTES = 128;
    private static final int WARMED_CELL_BYTES = 40;

    private final Arena arena;
    private final int keyOffset;
    private final SipHash hasher;

    private BucketTable table = new BucketTable(1);

    /** The table being filled; the same as {@link #table} when no resize is under way. */
    private BucketTable target = table;

    private int migratedBuckets;
    private long size;

    /** Whether the table was sized ahead for a load, and so must not shrink before the first removal. */
    private boolean reserved;

    public Dict(Arena arena, int keyOffset, SipHash hasher) {
        this.arena = arena;
        this.keyOffset = keyOffset;
        this.hasher = hasher;
    }

    public long size() {
        return size;
    }

    public long buckets() {
        return target.mask + 1L;
    }

    /** The heap that the index takes, without the cells. */
    public long memoryBytes() {
        return OVERHEAD_BYTES + table.memoryBytes() + (isResizing() ? target.memoryBytes() : 0);
    }

    public int hash(Slice key) {
        return hasher.hash(key);
    }

    public int hashAt(long address) {
        return LengthPrefixed.hash(arena.page(address), Arena.offset(address) + keyOffset, hasher);
    }

    public Slice keyAt(long address, Slice into) {
        return LengthPrefixed.read(arena.page(address), Arena.offset(address) + keyOffset, into);
    }

    /** The address of the cell that holds {@code key}, or {@link Arena#NONE}. */
    public long find(Slice key, int hash) {
        return search(key, hash);
    }

    /** Whether this very cell is here. It is not read, so the address may be stale. */
    public boolean contains(int hash, long address) {
        long slot = BucketTable.slot(hash, address);
        return tableOf(hash).replace(slot, slot);
    }

    /** Adds a cell whose key is not here yet. */
    public void add(int hash, long address) {
        resize(BUCKETS_PER_CHANGE);
        tableOf(hash).add(BucketTable.slot(hash, address));
        size++;
    }

    /** Returns whether the cell was here. */
    public boolean remove(int hash, long address) {
        reserved = false;
        resize(BUCKETS_PER_CHANGE);
        boolean removed = tableOf(hash).remove(BucketTable.slot(hash, address));
        size -= removed ? 1 : 0;
        return removed;
    }

    /** Follows a cell that moved, if it is here. */
    public void replace(int hash, long from, long to) {
        tableOf(hash).replace(BucketTable.slot(hash, from), BucketTable.slot(hash, to));
    }

    /**
     * Loads the bucket of {@code hash} into the cache. A loop of these loads has no dependencies, so their misses
     * overlap. The result means nothing, but must be kept or the compiler drops the load.
     */
    public long prefetchBucket(int hash) {
        BucketTable holder = tableOf(hash);
        int bucket = hash & holder.mask;
        long[] segment = holder.segment(bucket);
        int start = BucketTable.start(bucket);
        return start < segment.length ? segment[start] + segment[start + BucketTable.SLOTS] : 0;
    }

    /** As {@link #prefetchBucket}, for the start of a cell, which may straddle two cache lines. */
    public long prefetchCell(long address) {
        if (address == Arena.NONE) {
            return 0;
        }
        byte[] page = arena.page(address);
        int at = Arena.offset(address);
        return page[at] + (long) page[Math.min(at + WARMED_CELL_BYTES, page.length) - 1];
    }

    /** The first cell whose slot agrees with {@code hash}, without reading it: a guess that is good for prefetching. */
    public long guess(int hash) {
        return search(null, hash);
    }

    /**
     * Visits the cells of one bucket and returns the next cursor; a walk starts and ends at 0. The visitor must not
     * add or remove, but anything may happen between calls: a key that is there throughout is visited at least once,
     * and exactly once if nothing changes.
     *
     * <p>The cursor counts with its bits reversed. The buckets that one bucket splits into, or merges with, are then
     * neighbours in the order of the walk, so a resize leaves what was visited before the cursor.
     */
    public long scan(long cursor, LongConsumer visitor) {
        int smallMask = Math.min(table.mask, target.mask);
        int largeMask = Math.max(table.mask, target.mask);
        int next = (int) cursor;
        visit(table.mask == smallMask ? table : target, next & smallMask, visitor);
        if (!isResizing()) {
            return advance(next, smallMask);
        }
        do {
            visit(table.mask == largeMask ? table : target, next & largeMask, visitor);
            next = advance(next, largeMask);
        } while ((next & (smallMask ^ largeMask)) != 0);
        return next;
    }

    /** Visits every cell once, in the order of memory. The visitor must not add or remove. */
    public void forEach(LongConsumer visitor) {
        for (int bucket = migratedBuckets; bucket <= table.mask; bucket++) {
            table.forEachAddress(bucket, visitor);
        }
        for (int bucket = 0; isResizing() && bucket <= target.mask; bucket++) {
            target.forEachAddress(bucket, visitor);
        }
    }

    /** A cell chosen uniformly, or {@link Arena#NONE}: draws a bucket and a place in it until that place is taken. */
    public long random(RandomGenerator random) {
        int places = Math.max(table.longestChain(), target.longestChain());
        int oldBuckets = table.mask + 1 - migratedBuckets;
        int buckets = oldBuckets + (isResizing() ? target.mask + 1 : 0);
        long slot = 0;
        while (slot == 0 && size > 0) {
            int bucket = random.nextInt(buckets);
            int place = random.nextInt(places);
            slot = bucket < oldBuckets
                    ? table.slotAt(migratedBuckets + bucket, place)
                    : target.slotAt(bucket - oldBuckets, place);
        }
        return BucketTable.addressOf(slot);
    }

    public boolean isResizing() {
        return target != table;
    }

    /** Starts a resize if one is due and migrates at most {@code maxBuckets}. Returns whether there is more to do. */
    public boolean resize(int maxBuckets) {
        if (!isResizing() && !startResize()) {
            return false;
        }
        for (int i = 0; i < maxBuckets && migratedBuckets <= table.mask; i++) {
            table.migrate(migratedBuckets, target);
            migratedBuckets++;
        }
        if (migratedBuckets > table.mask) {
            table = target;
            migratedBuckets = 0;
        }
        return true;
    }

    /** Sizes an empty dict for {@code keys}, sparing a bulk load every resize. Removal may shrink it again. */
    public void reserve(long keys) {
        if (size == 0) {
            table = new BucketTable(bucketsFor(keys, MAX_LOAD));
            target = table;
            migratedBuckets = 0;
            reserved = true;
        }
    }

    private boolean startResize() {
        int buckets = table.mask + 1;
        if (size >= (long) buckets * MAX_LOAD && buckets < MAX_BUCKETS) {
            target = new BucketTable(buckets * 2);
        } else if (size < buckets && buckets > 1 && !reserved) {
            target = new BucketTable(Math.max(buckets / 8, bucketsFor(size, LOAD_AFTER_SHRINKING)));
        }
        return isResizing();
    }

    private static int bucketsFor(long keys, int load) {
        int needed = (int) Math.min(MAX_BUCKETS, keys / load + 1);
        return Integer.highestOneBit(needed * 2 - 1);
    }

    private long search(@Nullable Slice key, int hash) {
        BucketTable holder = tableOf(hash);
        int wanted = hash & (MAX_BUCKETS - 1);
        int bucket = hash & holder.mask;
        do {
            long[] segment = holder.segment(bucket);
            int start = BucketTable.start(bucket);
            if (start >= segment.length) {
                return Arena.NONE;
            }
            for (int i = 0; i < BucketTable.SLOTS; i++) {
                long slot = segment[start + i];
                if (slot == 0) {
                    return Arena.NONE;
                }
                if (BucketTable.hashOf(slot) == wanted) {
                    long address = BucketTable.addressOf(slot);
                    if (key == null
                            || LengthPrefixed.matches(arena.page(address), Arena.offset(address) + keyOffset, key)) {
                        return address;
                    }
                }
            }
            bucket = BucketTable.nextBucket(segment, start);
        } while (bucket != 0);
        return Arena.NONE;
    }

    private BucketTable tableOf(int hash) {
        return (hash & table.mask) < migratedBuckets ? target : table;
    }

    private void visit(BucketTable holder, int bucket, LongConsumer visitor) {
        if (holder != table || bucket >= migratedBuckets) {
            holder.forEachAddress(bucket, visitor);
        }
    }

    private static int advance(int cursor, int mask) {
        return Integer.reverse(Integer.reverse(cursor | ~mask) + 1);
    }
}
