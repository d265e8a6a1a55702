package dev.tazza.encoding.dict;

import static dev.tazza.encoding.dict.Slots.EMPTY;
import static dev.tazza.encoding.dict.Slots.HASH_LIMIT;

import dev.tazza.bytes.SipHash;
import dev.tazza.bytes.Slice;
import dev.tazza.encoding.arena.Arena;
import dev.tazza.encoding.arena.LengthPrefixed;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.LongConsumer;
import java.util.random.RandomGenerator;
import org.jspecify.annotations.Nullable;

/**
 * A hash index over the cells of an {@link Arena}. Each cell holds its key as {@link LengthPrefixed} bytes at a fixed
 * offset; the rest of the cell, and its allocation, are the owner's business. Callers {@link #hash} a key once and pass
 * the hash to each step of an operation. A key can be marked, and the marked keys walked apart from the rest.
 *
 * <p>The table grows by an eighth when it is seven eighths full, so a key costs 9 to 10.5 bytes at any size. Rehashing
 * is incremental: keys migrate from the old {@link SlotTable} to the new in the order of their hashes, a few with each
 * addition or removal. So a lookup searches one table only, and migration is a sequential copy that reads no cell.
 *
 * <p>Order has a danger. Keys that are added or removed in the order of a walk crowd one end of a table that looks
 * roomy. So each dict salts its hashes, which makes another's order harmless; an addition that meets a crowd starts the
 * table growing; and a table shrinks only as far as its fullest part allows.
 */
public final class Dict {
    private static final int MIN_HOMES = 8;
    private static final int MIN_GROWTH_HOMES = 16;
    private static final int HOMES_PER_STEP = 32;
    private static final int STEPS_PER_CHANGE = 4;

    /** Some microseconds' worth. See {@link #ofCollection}. */
    private static final int STEPS_PER_CHANGE_OF_COLLECTION = 128;

    private static final int HOMES_PER_SCAN = 8;

    /** Chance alone makes a run this long less than once in ten million additions. */
    private static final int CROWD_SLOTS = 2048;

    /** The keys among which {@link #randomMarked} chooses. */
    private static final int MARKED_SAMPLE = 16;

    private static final int GUESSES = 1024;
    private static final int MIN_HOMES_FOR_GUESSES = 64 * GUESSES;
    private static final int OVERHEAD_BYTES = 256;
    private static final long IN_TARGET = Long.MIN_VALUE;
    private static final int PREFETCHED_CELL_BYTES = 64;

    private final Arena arena;
    private final int keyOffset;
    private final SipHash hasher;
    private final int salt;
    private final int stepsPerChange;

    private SlotTable table = new SlotTable(MIN_HOMES);

    /** The table being filled; the same as {@link #table} when no resize is under way. */
    private SlotTable target = table;

    /** Keys with a lower hash are in {@link #target}. */
    private int migratedBelow;

    private long size;
    private long markedSize;
    private long shrinkBelowSize;

    /** Whether the table was sized ahead for a load, and so must not shrink before the first removal. */
    private boolean reserved;

    /** In a large table, slots that {@link #guess} found lately, by hash, so that {@link #find} need not search again. */
    private long @Nullable [] guesses;

    /** For an owner that also calls {@link #resize} while it is idle. */
    public Dict(Arena arena, int keyOffset, SipHash hasher) {
        this(arena, keyOffset, hasher, STEPS_PER_CHANGE);
    }

    private Dict(Arena arena, int keyOffset, SipHash hasher, int stepsPerChange) {
        this.stepsPerChange = stepsPerChange;
        this.arena = arena;
        this.keyOffset = keyOffset;
        this.hasher = hasher;
        salt = hasher.nextSalt();
    }

    /** Only changes move this one's rehash on. Its steps are longer, so that it is seldom left with two tables. */
    public static Dict ofCollection(Arena arena, int keyOffset, SipHash hasher) {
        return new Dict(arena, keyOffset, hasher, STEPS_PER_CHANGE_OF_COLLECTION);
    }

    public long size() {
        return size;
    }

    public long markedSize() {
        return markedSize;
    }

    /** The heap that the index takes, without the cells. */
    public long memoryBytes() {
        return OVERHEAD_BYTES
                + table.memoryBytes()
                + (isResizing() ? target.memoryBytes() : 0)
                + (guesses == null ? 0 : GUESSES * Long.BYTES);
    }

    public int hash(Slice key) {
        return hasher.hash(key);
    }

    public int hashAt(long address) {
        return LengthPrefixed.hash(arena.page(address), arena.start(address) + keyOffset, hasher);
    }

    public Slice keyAt(long address, Slice into) {
        return LengthPrefixed.read(arena.page(address), arena.start(address) + keyOffset, into);
    }

    /** The address of the cell that holds {@code key}, or {@link Arena#NONE}. */
    public long find(Slice key, int hash) {
        int salted = salted(hash);
        long guessed = guesses == null ? EMPTY : guesses[salted & (GUESSES - 1)];
        if (Slots.hashOf(guessed) == salted && holds(guessed, key)) {
            return Slots.addressOf(guessed);
        }
        SlotTable holder = tableOf(salted);
        long home = holder.home(salted);
        long[] segment = holder.segment(home);
        for (int at = SlotTable.seek(segment, home, salted); Slots.hashOf(segment[at]) == salted; at++) {
            if (holds(segment[at], key)) {
                return Slots.addressOf(segment[at]);
            }
        }
        return Arena.NONE;
    }

    /** Visits the cells that {@link #find} would compare for a key of this hash. The visitor must not add or remove. */
    public void forEachNear(int hash, LongConsumer visitor) {
        int salted = salted(hash);
        SlotTable holder = tableOf(salted);
        long home = holder.home(salted);
        long[] segment = holder.segment(home);
        for (int at = SlotTable.seek(segment, home, salted); Slots.hashOf(segment[at]) == salted; at++) {
            visitor.accept(Slots.addressOf(segment[at]));
        }
    }

    /** Whether this very cell is here. It is not read, so the address may be stale. */
    public boolean contains(int hash, long address) {
        return stored(hash, address) != EMPTY;
    }

    /** As {@link #contains}, and marked. */
    public boolean containsMarked(int hash, long address) {
        return Slots.isMarked(stored(hash, address));
    }

    /** Adds a cell whose key is not here yet. */
    public void add(int hash, long address) {
        resize(stepsPerChange);
        int salted = salted(hash);
        long slot = Slots.of(salted, address);
        SlotTable holder = tableOf(salted);
        int run = holder.add(slot);
        if (run > CROWD_SLOTS) {
            relieveCrowd(slot, run);
        }
        size++;
    }

    /** Returns whether the cell was here. */
    public boolean remove(int hash, long address) {
        reserved = false;
        resize(stepsPerChange);
        int salted = salted(hash);
        forgetGuess(salted);
        long removed = tableOf(salted).remove(Slots.of(salted, address));
        size -= removed == EMPTY ? 0 : 1;
        markedSize -= Slots.isMarked(removed) ? 1 : 0;
        return removed != EMPTY;
    }

    /** Follows a cell that moved, if it is here. It keeps its mark. */
    public void replace(int hash, long from, long to) {
        int salted = salted(hash);
        forgetGuess(salted);
        tableOf(salted).readdress(Slots.of(salted, from), to);
    }

    /** Allocates nothing, so it cannot fail. */
    public void setMark(int hash, long address, boolean marked) {
        int salted = salted(hash);
        if (tableOf(salted).setMark(Slots.of(salted, address), marked)) {
            markedSize += marked ? 1 : -1;
        }
    }

    // Prefetching, in three passes over a range of hashes. Each pass leaves in {@code places} what the next one needs.

    /**
     * Loads the slots where each hash is likely to be into the cache. The processor overlaps as many misses as it can see
     * at once, so all arithmetic is done first and the loads get a loop of their own. The result means nothing, but must
     * be kept or the compiler drops the loads.
     */
    public long prefetchSlots(int[] hashes, long[] places, int from, int to) {
        for (int i = from; i < to; i++) {
            int salted = salted(hashes[i]);
            places[i] = tableOf(salted).place(salted) | (salted < migratedBelow ? IN_TARGET : 0);
        }
        long sum = 0;
        for (int i = from; i < to; i++) {
            sum += tableAt(places[i]).load(places[i]);
        }
        return sum;
    }

    /** Turns each place into the first cell whose slot agrees with the hash, or {@link Arena#NONE}. No cell is read. */
    public void guess(int[] hashes, long[] places, int from, int to) {
        for (int i = from; i < to; i++) {
            int salted = salted(hashes[i]);
            long slot = tableAt(places[i]).slotFrom(places[i], salted);
            places[i] = Slots.hashOf(slot) == salted ? Slots.addressOf(slot) : Arena.NONE;
            if (guesses != null) {
                guesses[salted & (GUESSES - 1)] = Slots.hashOf(slot) == salted ? slot : EMPTY;
            }
        }
    }

    /** As {@link #prefetchSlots}, for the start of each cell, which may straddle two cache lines. */
    public long prefetchCells(long[] addresses, int from, int to) {
        long sum = 0;
        for (int i = from; i < to; i++) {
            if (addresses[i] != Arena.NONE) {
                byte[] page = arena.page(addresses[i]);
                int at = arena.start(addresses[i]);
                sum += page[at] ^ page[at + Math.min(arena.capacity(addresses[i]), PREFETCHED_CELL_BYTES) - 1];
            }
        }
        return sum;
    }

    /**
     * Visits a few cells and returns the next cursor; a walk starts and ends at 0. The visitor must not add or remove,
     * but anything may happen between calls: a key that is there throughout is visited exactly once.
     *
     * <p>That holds because the cursor is not a place in a table but a hash, and means "every key below this one has
     * been visited". A key keeps its hash, and tables of every size keep their keys in that order, so resizing changes
     * only how far a step reaches. With hashes below 100 and steps of eight homes:
     *
     * <pre>
     * cursor  0, 32 homes                          visits  0 to 24, returns 25
     * cursor 25, growing to 40, migrated below 30  visits 25 to 29 in the new table, returns 30
     * cursor 30, shrunk to 10 homes                visits 30 to 99, returns 0
     * </pre>
     */
    public long scan(long cursor, LongConsumer visitor) {
        return visit(hashOfCursor(cursor), HOMES_PER_SCAN, 0, visitor);
    }

    /** As {@link #scan}, for the marked keys. A step leaps over the stretches that have none. */
    public long scanMarked(long cursor, LongConsumer visitor) {
        int from = hashOfCursor(cursor);
        SlotTable holder = tableOf(from);
        int near = holder.nextNearMarks(from);
        if (near >= endOfTableAt(from)) {
            return cursorOf(endOfTableAt(from));
        }
        int homes = Math.min(Census.GROUP_HOMES, HOMES_PER_SCAN * holder.keysPerMark(near));
        return visit(near, homes, Slots.MARK, visitor);
    }

    /** Visits every cell once. The visitor must not add or remove. */
    public void forEach(LongConsumer visitor) {
        int from = 0;
        do {
            from = visit(from, Long.MAX_VALUE, 0, visitor);
        } while (from != 0);
    }

    /** A cell chosen uniformly, or {@link Arena#NONE}: draws places until one is taken. */
    public long random(RandomGenerator random) {
        long oldPlaces = table.places();
        long places = oldPlaces + (isResizing() ? target.places() : 0);
        while (size > 0) {
            long place = random.nextLong(places);
            SlotTable holder = place < oldPlaces ? table : target;
            long slot = holder.slotAt(place < oldPlaces ? place : place - oldPlaces);
            if (slot != EMPTY && tableOf(Slots.hashOf(slot)) == holder) {
                return Slots.addressOf(slot);
            }
        }
        return Arena.NONE;
    }

    /**
     * A marked cell, or {@link Arena#NONE}. Drawing places would take long where marks are rare, and the first mark
     * after a random hash would favour those after wide gaps. So this chooses among the next several, which evens the
     * gaps out and is exactly uniform when there are no more than those.
     */
    public long randomMarked(RandomGenerator random) {
        Sample sample = new Sample((int) Math.min(MARKED_SAMPLE, markedSize));
        for (long cursor = random.nextInt(HASH_LIMIT); sample.wanted > 0; ) {
            cursor = scanMarked(cursor, sample);
        }
        return markedSize == 0 ? Arena.NONE : sample.addresses[random.nextInt(sample.addresses.length)];
    }

    public boolean isResizing() {
        return target != table;
    }

    /** Starts a resize if one is due and takes so many small steps of it. Returns whether there may be more to do. */
    public boolean resize(int steps) {
        if (!isResizing() && !startResize()) {
            return false;
        }
        int to = table.rangeEnd(migratedBelow, (long) steps * HOMES_PER_STEP);
        table.migrate(migratedBelow, to, target);
        migratedBelow = to;
        if (to == HASH_LIMIT) {
            table = target;
            migratedBelow = 0;
        }
        return true;
    }

    /** Sizes an empty dict for {@code keys}, sparing a bulk load every resize. Removal may shrink it again. */
    public void reserve(long keys) {
        if (size == 0) {
            aimAt(keys + keys / 6 + MIN_HOMES);
            table = target;
            migratedBelow = 0;
            reserved = true;
        }
    }

    /** Up to {@code slots} of each table: from where a scan is at {@code cursor}, or around the edge of a rehash. */
    public DictSketch sketch(long cursor, int slots) {
        if (!isResizing()) {
            return new DictSketch(size, List.of(sketch(table, table.home(hashOfCursor(cursor)), slots)), 0);
        }
        List<DictSketch.Table> tables = List.of(
                sketch(table, Math.max(0, table.home(migratedBelow) - slots / 2), slots),
                sketch(target, Math.max(0, target.home(migratedBelow) - slots / 2), slots));
        return new DictSketch(size, tables, (double) migratedBelow / HASH_LIMIT);
    }

    private DictSketch.Table sketch(SlotTable holder, long firstHome, int count) {
        List<DictSketch.Slot> slots = new ArrayList<>();
        for (long slot : holder.slotsFrom(firstHome, count)) {
            int hash = Slots.hashOf(slot);
            // A slot that has migrated is left as it was, and its cell may since have been freed.
            boolean live = slot != EMPTY && tableOf(hash) == holder;
            slots.add(new DictSketch.Slot(
                    slot == EMPTY ? -1 : holder.home(hash), live ? keyAt(Slots.addressOf(slot), new Slice()) : null));
        }
        return new DictSketch.Table(holder.homes, firstHome, slots);
    }

    private boolean startResize() {
        if (size >= table.homes - table.homes / 8) {
            grow();
        } else if (size < shrinkBelowSize && !reserved) {
            long needed = table.keysAtPeakDensity() * 4 / 3;
            if (needed < table.homes * 3 / 4) {
                // The new table also takes what is added while the old one is emptied.
                aimAt(Math.max(Math.max(needed, table.homes / 8), MIN_HOMES));
            } else {
                shrinkBelowSize = size * 3 / 4;
            }
        }
        return isResizing();
    }

    private void grow() {
        aimAt(table.homes + Math.max(table.homes / 8, MIN_GROWTH_HOMES));
    }

    private void aimAt(long homes) {
        if (homes < MIN_HOMES_FOR_GUESSES) {
            guesses = null;
        } else if (guesses == null) {
            long[] none = new long[GUESSES];
            Arrays.fill(none, EMPTY);
            guesses = none;
        }
        target = new SlotTable(homes);
        shrinkBelowSize = homes > MIN_HOMES ? homes / 4 : 0;
    }

    /** Migrates as many slots as the addition had to pass, so that a crowd costs no more than dispersing it does. */
    private void relieveCrowd(long added, int run) {
        try {
            if (!isResizing()) {
                grow();
                shrinkBelowSize = size * 3 / 4;
            }
            resize(run / HOMES_PER_STEP);
        } catch (OutOfMemoryError e) {
            tableOf(Slots.hashOf(added)).remove(added);
            throw e;
        }
    }

    /** Visits at most so many homes of one table, and returns the cursor after them. */
    private int visit(int from, long maxHomes, long requiredBits, LongConsumer visitor) {
        SlotTable holder = tableOf(from);
        int to = Math.min(holder.rangeEnd(from, maxHomes), endOfTableAt(from));
        holder.visit(from, to, requiredBits, visitor);
        return cursorOf(to);
    }

    private long stored(int hash, long address) {
        int salted = salted(hash);
        return tableOf(salted).get(Slots.of(salted, address));
    }

    private boolean holds(long slot, Slice key) {
        long address = Slots.addressOf(slot);
        return LengthPrefixed.matches(arena.page(address), arena.start(address) + keyOffset, key);
    }

    private void forgetGuess(int salted) {
        if (guesses != null) {
            guesses[salted & (GUESSES - 1)] = EMPTY;
        }
    }

    private int salted(int hash) {
        return Math.min((hash * salt) >>> (Integer.SIZE - Slots.HASH_BITS), HASH_LIMIT - 1);
    }

    private SlotTable tableOf(int salted) {
        return salted < migratedBelow ? target : table;
    }

    private SlotTable tableAt(long place) {
        return (place & IN_TARGET) != 0 ? target : table;
    }

    private int endOfTableAt(int salted) {
        return salted < migratedBelow ? migratedBelow : HASH_LIMIT;
    }

    /** A client may send any number. */
    private static int hashOfCursor(long cursor) {
        return (int) Long.remainderUnsigned(cursor, HASH_LIMIT);
    }

    private static int cursorOf(int hash) {
        return hash == HASH_LIMIT ? 0 : hash;
    }

    /** Keeps the first few addresses that it is given. */
    private static final class Sample implements LongConsumer {
        final long[] addresses;
        int wanted;

        Sample(int size) {
            addresses = new long[size];
            wanted = size;
        }

        @Override
        public void accept(long address) {
            if (wanted > 0) {
                addresses[--wanted] = address;
            }
        }
    }
}
