package dev.tazza.encoding.dict;

import static dev.tazza.encoding.dict.Slots.EMPTY;
import static dev.tazza.encoding.dict.Slots.HASH_BITS;
import static dev.tazza.encoding.dict.Slots.HASH_LIMIT;
import static dev.tazza.encoding.dict.Slots.MARK;
import static dev.tazza.encoding.dict.Slots.hashOf;

import java.util.Arrays;
import java.util.function.LongConsumer;
import org.jspecify.annotations.Nullable;

/**
 * One generation of a {@link Dict}: {@link Slots} in the order of their hashes, with gaps. A key's home is its hash
 * scaled to the size of the table, which can therefore be any size. The key lies at its home, or as little after it as
 * the keys before it allow. With ten homes and hashes below 100:
 *
 * <pre>
 * home      0    1    2    3    4    5    6    7    8    9   tail
 * before  |    | 12 | 17 | 25 |    |    | 64 |    |    | 91 | 98 |    |
 * add 15  |    | 12 | 15 | 17 | 25 |    | 64 |    |    | 91 | 98 |    |
 * </pre>
 *
 * <p>This is linear probing kept in order (Amble and Knuth, "Ordered hash tables"). A search stops at the first larger
 * hash, so a miss is as quick as a hit: three or four slots on average at seven eighths full. Adding and removing shift
 * the slots up to the next gap, and leave no tombstone.
 *
 * <p>Slots lie in segments that are allocated on first use, so no step of growth is large. Each has a tail of its own
 * and always ends with an empty slot, so no search leaves its segment. A full one fills a 1 MiB region of G1.
 */
final class SlotTable {
    private static final int SEGMENT_HOMES = (1 << 17) - 2 * Census.GROUP_HOMES;
    private static final int SEGMENT_SLOTS = (1 << 17) - 8;
    private static final int LINE_SLOTS = 8;
    private static final long[] UNALLOCATED = {EMPTY};

    final long homes;
    private final long[][] segments;
    private final Census census;
    private int longestSegment;
    private long allocatedSlots;

    /** A segment that the generation before has done with. Reusing it keeps growth from leaving garbage. */
    private long @Nullable [] spare;

    SlotTable(long homes) {
        this.homes = homes;
        segments = new long[segmentNumber(homes - 1) + 1][];
        Arrays.fill(segments, UNALLOCATED);
        census = new Census(homes);
    }

    long memoryBytes() {
        return allocatedSlots * Long.BYTES + census.memoryBytes();
    }

    long home(int hash) {
        return (hash * homes) >>> HASH_BITS;
    }

    long[] segment(long home) {
        return segments[segmentNumber(home)];
    }

    /** Where {@code home} lies in its segment. In one that is not allocated, that is its only slot. */
    static int indexOf(long[] segment, long home) {
        return Math.min((int) (home % SEGMENT_HOMES), segment.length - 1);
    }

    /** The first index from {@code home} on that is empty or has {@code hash} or more. */
    static int seek(long[] segment, long home, int hash) {
        return seekFrom(segment, indexOf(segment, home), hash);
    }

    private static int seekFrom(long[] segment, int start, int hash) {
        int at = start;
        while (hashOf(segment[at]) < hash) {
            at++;
        }
        return at;
    }

    // Prefetching. A place is a segment's number and a home's index in it, and leaves the top bit to the caller.

    long place(int hash) {
        long home = home(hash);
        return (long) segmentNumber(home) << Integer.SIZE | home % SEGMENT_HOMES;
    }

    /** Reads the two cache lines in which a search from {@code place} is likely to end. */
    long load(long place) {
        long[] segment = segmentAt(place);
        int last = segment.length - 1;
        return segment[Math.min((int) place, last)] ^ segment[Math.min((int) place + LINE_SLOTS - 1, last)];
    }

    /** The first slot from {@code place} on that is empty or has {@code hash} or more. */
    long slotFrom(long place, int hash) {
        long[] segment = segmentAt(place);
        return segment[seekFrom(segment, Math.min((int) place, segment.length - 1), hash)];
    }

    private long[] segmentAt(long place) {
        return segments[(int) (place >>> Integer.SIZE) & Integer.MAX_VALUE];
    }

    // One key. It is named by its slot, without the mark.

    /** The slot as it is stored, with any mark; or {@link Slots#EMPTY}. */
    long get(long slot) {
        long home = home(hashOf(slot));
        long[] segment = segment(home);
        int at = locate(segment, home, slot);
        return at < 0 ? EMPTY : segment[at];
    }

    /** Returns how far from its home the next gap was. */
    int add(long slot) {
        long home = home(hashOf(slot));
        long[] segment = allocated(home);
        int at = seek(segment, home, hashOf(slot));
        int gap = at;
        while (segment[gap] != EMPTY) {
            gap++;
        }
        if (gap == segment.length - 1) {
            segment = lengthenTail(home);
        }
        System.arraycopy(segment, at, segment, at + 1, gap - at);
        segment[at] = slot;
        census.count(home, slot, 1);
        return gap - indexOf(segment, home);
    }

    /** Returns the slot as it was stored, or {@link Slots#EMPTY}. */
    long remove(long slot) {
        long home = home(hashOf(slot));
        long[] segment = segment(home);
        int at = locate(segment, home, slot);
        if (at < 0) {
            return EMPTY;
        }
        long stored = segment[at];
        long firstHome = home - home % SEGMENT_HOMES;
        for (long next; (next = segment[at + 1]) != EMPTY && home(hashOf(next)) <= firstHome + at; at++) {
            segment[at] = next;
        }
        segment[at] = EMPTY;
        census.count(home, stored, -1);
        return stored;
    }

    void readdress(long slot, long address) {
        long home = home(hashOf(slot));
        long[] segment = segment(home);
        int at = locate(segment, home, slot);
        if (at >= 0) {
            segment[at] += address - Slots.addressOf(slot);
        }
    }

    /** Returns whether that was a change. */
    boolean setMark(long slot, boolean marked) {
        long home = home(hashOf(slot));
        long[] segment = segment(home);
        int at = locate(segment, home, slot);
        if (at < 0 || Slots.isMarked(segment[at]) == marked) {
            return false;
        }
        segment[at] ^= MARK;
        census.countMarks(home, marked ? 1 : -1);
        return true;
    }

    // A range of hashes, from one up to but without another. It lies in one segment.

    /** The end of the range that begins at {@code from} and covers at most {@code maxHomes}. */
    int rangeEnd(int from, long maxHomes) {
        long home = home(from);
        return firstHashAt(home + Math.min(maxHomes, SEGMENT_HOMES - home % SEGMENT_HOMES));
    }

    /** The first hash from {@code from} on near which a key is marked, or {@link Slots#HASH_LIMIT}. */
    int nextNearMarks(int from) {
        long home = census.nextWithMarks(home(from));
        return home == Census.NO_HOME ? HASH_LIMIT : Math.max(from, firstHashAt(home));
    }

    /** How many keys there are to each marked one around {@code hash}, which is {@link #nextNearMarks near some}. */
    int keysPerMark(int hash) {
        return census.keysPerMark(home(hash));
    }

    /** Visits the addresses of the slots that have all the {@code requiredBits}. */
    void visit(int from, int to, long requiredBits, LongConsumer visitor) {
        long[] segment = segment(home(from));
        int end = seek(segment, home(to - 1), to);
        for (int at = seek(segment, home(from), from); at < end; at++) {
            long slot = segment[at];
            if ((slot & requiredBits) == requiredBits && slot != EMPTY) {
                visitor.accept(Slots.addressOf(slot));
            }
        }
    }

    /** Copies a range to {@code target}. Ranges go in order, and each segment is given up once it is passed. */
    void migrate(int from, int to, SlotTable target) {
        long home = home(from);
        long[] segment = segment(home);
        int start = seek(segment, home, from);
        int end = seek(segment, home(to - 1), to);
        try {
            target.append(segment, start, end);
        } catch (OutOfMemoryError e) {
            for (int at = start; at < end; at++) {
                if (segment[at] != EMPTY) {
                    target.remove(segment[at] & ~MARK);
                }
            }
            throw e;
        }
        if (to == HASH_LIMIT) {
            target.spare = null;
        } else if (segmentNumber(home(to)) != segmentNumber(home) && segment.length > UNALLOCATED.length) {
            segments[segmentNumber(home)] = UNALLOCATED;
            allocatedSlots -= segment.length;
            target.spare = segment;
        }
    }

    // The whole

    /** The number of places that {@link #slotAt} tells apart. Each slot is at exactly one. */
    long places() {
        return (long) segments.length * longestSegment;
    }

    long slotAt(long place) {
        long[] segment = segments[(int) (place / longestSegment)];
        return segment[Math.min((int) (place % longestSegment), segment.length - 1)];
    }

    /** A copy of up to {@code count} slots, from {@code home} to no further than the end of its segment. */
    long[] slotsFrom(long home, int count) {
        long[] segment = segment(home);
        int from = indexOf(segment, home);
        return Arrays.copyOfRange(segment, from, Math.min(from + count, segment.length));
    }

    /** How many keys the table would hold if all of it were as full as its fullest part. */
    long keysAtPeakDensity() {
        return census.fullestGroup() * homes / Math.min(homes, Census.GROUP_HOMES);
    }

    /** Adds slots that are in order, and later than any that is here, without searching for each one's place. */
    private void append(long[] source, int start, int end) {
        long[] segment = UNALLOCATED;
        long firstHome = -SEGMENT_HOMES;
        int at = 0;
        for (int i = start; i < end; i++) {
            long slot = source[i];
            if (slot == EMPTY) {
                continue;
            }
            long home = home(hashOf(slot));
            if (home - firstHome >= SEGMENT_HOMES) {
                segment = allocated(home);
                firstHome = home - home % SEGMENT_HOMES;
                at = seek(segment, home, HASH_LIMIT);
            }
            at = Math.max(at, (int) (home - firstHome));
            if (at == segment.length - 1) {
                segment = lengthenTail(home);
            }
            segment[at++] = slot;
            census.count(home, slot, 1);
        }
    }

    private static int locate(long[] segment, long home, long slot) {
        int hash = hashOf(slot);
        for (int at = seek(segment, home, hash); hashOf(segment[at]) == hash; at++) {
            if ((segment[at] & ~MARK) == slot) {
                return at;
            }
        }
        return -1;
    }

    private int firstHashAt(long home) {
        return (int) Math.min(HASH_LIMIT, ((home << HASH_BITS) + homes - 1) / homes);
    }

    private long[] allocated(long home) {
        long[] segment = segment(home);
        return segment.length > UNALLOCATED.length ? segment : allocate(segmentNumber(home));
    }

    private long[] allocate(int number) {
        long ownHomes = homes - (long) number * SEGMENT_HOMES;
        int length = (int) Math.min(SEGMENT_SLOTS, ownHomes + ownHomes / 64 + 4);
        long[] segment = spare != null && spare.length == length ? spare : new long[length];
        spare = null;
        Arrays.fill(segment, EMPTY);
        return install(number, segment, length);
    }

    private long[] lengthenTail(long home) {
        long[] segment = segment(home);
        int added = segment.length / 32 + 4;
        long[] longer = Arrays.copyOf(segment, segment.length + added);
        Arrays.fill(longer, segment.length, longer.length, EMPTY);
        return install(segmentNumber(home), longer, added);
    }

    private long[] install(int number, long[] segment, int addedSlots) {
        segments[number] = segment;
        allocatedSlots += addedSlots;
        longestSegment = Math.max(longestSegment, segment.length);
        return segment;
    }

    private static int segmentNumber(long home) {
        return (int) (home / SEGMENT_HOMES);
    }
}
