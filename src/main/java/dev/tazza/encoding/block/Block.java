package dev.tazza.encoding.block;

import dev.tazza.bytes.Doubles;
import dev.tazza.bytes.LittleEndian;
import dev.tazza.bytes.SipHash;
import dev.tazza.bytes.Slice;
import dev.tazza.encoding.Part;
import dev.tazza.encoding.Region;
import dev.tazza.encoding.arena.LengthPrefixed;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntConsumer;

/**
 * Entries with distinct names, and the index that finds them, in one run of bytes. It holds a collection that is past
 * the limits of a listpack but too small to repay an arena and a dict of its own. This is a flyweight over a {@link
 * Region}; an entry is named by its position, which is good until the next change.
 *
 * <pre>
 * | count, 2 | end of the entries, 2 | dead bytes, 2 | entry ... | directory slot ... | position in order, 2 ... |
 *
 * entry:  | score, 8 | name, {@link LengthPrefixed} | value, {@link LengthPrefixed} |     as far as the {@link Shape} has them
 * slot:   | position, 2 | tag: the top 16 bits of the name's hash |
 *
 * the set {"hi", "you"}, if their tags are C000 and 4000:
 *
 *   02 00  0D 00  00 00     02 68 69     03 79 6F 75     09 00 00 40     06 00 00 C0
 *   header                  "hi" at 6    "you" at 9      slot of "you"   slot of "hi"
 * </pre>
 *
 * <p>The directory is sorted by tag. Tags are spread evenly, so a tag tells roughly where its slot is: a search starts
 * there and takes about a dozen steps among a thousand entries. Unlike a hash table the directory has no empty slots and
 * is never rebuilt, and a tag makes a scan cursor that no change can upset. A shape with scores also lists the positions
 * in order of score and name, so that a rank is an array index.
 *
 * <p>New entries go behind the others, and one that is removed or changes its size is left as dead bytes, so a change
 * moves only the two tables. The entries are closed up when over an eighth of their bytes are dead.
 *
 * <p>Tags depend on the server's hash key, so these bytes are never written to a file. Bytes that are passed in to be
 * stored must not lie inside this block.
 */
public final class Block {
    /** The position of no entry. */
    public static final int NONE = -1;

    /** Adding an entry shifts the tables, which this keeps to a few KiB. */
    public static final int MAX_ENTRIES = 2048;

    /** Positions take two bytes. */
    private static final int MAX_POSITION = 0xFFFF;

    private static final int END_OFFSET = Short.BYTES;
    private static final int DEAD_OFFSET = END_OFFSET + Short.BYTES;
    private static final int HEADER_BYTES = DEAD_OFFSET + Short.BYTES;
    private static final int POSITION_BYTES = Short.BYTES;
    private static final int SLOT_BYTES = POSITION_BYTES + Short.BYTES;
    private static final int TAG_BITS = Short.SIZE;
    private static final int BYTES_PER_DEAD_BYTE = 8;

    /** Set in the cursors of a block, and above every cursor of a dict. */
    private static final long CURSOR_MARK = 1L << 40;

    /** What an entry has beside its name. */
    public enum Shape {
        NAME(false, false),
        NAME_VALUE(false, true),
        SCORE_NAME(true, false),
        SCORE_NAME_VALUE(true, true);

        private final boolean scored;
        private final boolean valued;

        Shape(boolean scored, boolean valued) {
            this.scored = scored;
            this.valued = valued;
        }
    }

    private final Region region;
    private final SipHash hasher;
    private final boolean scored;
    private final boolean valued;
    private final int nameOffset;
    private final Slice compared = new Slice();

    // What open() last read from the region, which moves as other values change.
    private byte[] array = {};
    private int base;
    private int count;
    private int directory;

    public Block(Region region, Shape shape, SipHash hasher) {
        this.region = region;
        this.hasher = hasher;
        scored = shape.scored;
        valued = shape.valued;
        nameOffset = scored ? Double.BYTES : 0;
    }

    /**
     * The cursor with which a dict takes over a scan. One that began in a block starts again, as the two walk in
     * different orders: it then repeats some entries, which a scan may, and misses none.
     */
    public static long cursorForDict(long cursor) {
        return (cursor & CURSOR_MARK) == 0 ? cursor : 0;
    }

    /** Makes the region an empty block. */
    public void clear() {
        region.resize(HEADER_BYTES);
        open();
        writeHeader(0, HEADER_BYTES, 0);
    }

    public int size() {
        return LittleEndian.getUnsignedShort(region.array(), region.offset());
    }

    /** The entry of {@code name}, or {@link #NONE}. */
    public int find(Slice name) {
        open();
        int slot = search(name, tagOf(name));
        return slot < 0 ? NONE : entryIn(slot);
    }

    /** The entries in no particular order, for an {@code index} from 0 up to the size. */
    public int entryAt(int index) {
        open();
        return entryIn(index);
    }

    /** The entries in order of score, and of name where scores tie. */
    public int entryOfRank(int rank) {
        open();
        return ranked(rank);
    }

    public Slice name(int entry, Slice into) {
        return LengthPrefixed.read(region.array(), region.offset() + entry + nameOffset, into);
    }

    public Slice value(int entry, Slice into) {
        open();
        return LengthPrefixed.read(array, valueAt(entry), into);
    }

    public double score(int entry) {
        return Double.longBitsToDouble(LittleEndian.getLong(region.array(), region.offset() + entry));
    }

    /** How many entries sort before this score and name. */
    public int countBefore(double score, Slice name) {
        open();
        return rankFor(score, name);
    }

    /** Whether {@link #add} or {@link #replaceValue} may be given these. */
    public boolean hasRoomFor(Slice name, Slice value) {
        open();
        return count < MAX_ENTRIES
                && Math.max(name.length(), value.length()) < MAX_POSITION
                && entriesEnd() + sizeOf(name, value) <= MAX_POSITION;
    }

    /** Adds an entry whose name is not here. What the shape has no place for is ignored. */
    public void add(Slice name, Slice value, double score) {
        int bytes = sizeOf(name, value);
        grow(bytes + SLOT_BYTES + (scored ? POSITION_BYTES : 0));
        int tag = tagOf(name);
        int slot = firstSlotFrom(tag);
        int entry = entriesEnd();
        int slotAt = slotAt(slot);
        int rankAt = scored ? rankAt(rankFor(score, name)) : tablesEnd();
        if (scored) {
            shift(rankAt, tablesEnd(), bytes + SLOT_BYTES + POSITION_BYTES);
            LittleEndian.putShort(array, rankAt + bytes + SLOT_BYTES, entry);
        }
        shift(slotAt, rankAt, bytes + SLOT_BYTES);
        shift(directory, slotAt, bytes);
        LittleEndian.putInt(array, slotAt + bytes, tag << Short.SIZE | entry);
        writeEntry(entry, name, value, score);
        writeHeader(count + 1, entry + bytes, deadBytes());
    }

    /** Gives the entry of {@code name} another value. */
    public void replaceValue(int entry, Slice name, Slice value) {
        open();
        if (LengthPrefixed.length(array, valueAt(entry)) == value.length()) {
            LengthPrefixed.write(array, valueAt(entry), value);
            return;
        }
        int bytes = sizeOf(name, value);
        grow(bytes);
        int successor = entriesEnd();
        double score = scored ? scoreOf(entry) : 0;
        LittleEndian.putShort(array, slotAt(search(name, tagOf(name))), successor);
        if (scored) {
            LittleEndian.putShort(array, rankAt(rankFor(score, name)), successor);
        }
        shift(directory, tablesEnd(), bytes);
        writeEntry(successor, name, value, score);
        writeHeader(count, successor + bytes, deadBytes() + sizeOf(entry));
        tidy();
    }

    /** Gives the entry of {@code name} another score. */
    public void replaceScore(int entry, Slice name, double score) {
        open();
        if (scoreOf(entry) == score) {
            return;
        }
        int from = rankAt(rankFor(scoreOf(entry), name));
        int to = rankAt(rankFor(score, name));
        if (to > from) {
            shift(from + POSITION_BYTES, to, -POSITION_BYTES);
            LittleEndian.putShort(array, to - POSITION_BYTES, entry);
        } else {
            shift(to, from, POSITION_BYTES);
            LittleEndian.putShort(array, to, entry);
        }
        LittleEndian.putLong(array, base + entry, Double.doubleToRawLongBits(score));
    }

    /** Returns whether {@code name} was here. It may be on loan from this block. */
    public boolean remove(Slice name) {
        open();
        int slot = search(name, tagOf(name));
        if (slot < 0) {
            return false;
        }
        int entry = entryIn(slot);
        int rankAt = scored ? rankAt(rankFor(scoreOf(entry), name)) : tablesEnd();
        shift(slotAt(slot + 1), rankAt, -SLOT_BYTES);
        if (scored) {
            shift(rankAt + POSITION_BYTES, tablesEnd(), -SLOT_BYTES - POSITION_BYTES);
        }
        writeHeader(count - 1, entriesEnd(), deadBytes() + sizeOf(entry));
        tidy();
        return true;
    }

    /**
     * Visits the entries of the next tag and returns the next cursor; a walk starts and ends at 0. An entry never changes
     * its tag, so one that is there throughout is visited exactly once. A cursor of a dict starts the walk again.
     */
    public long scan(long cursor, IntConsumer visitor) {
        open();
        int slot = (cursor & CURSOR_MARK) == 0 ? 0 : firstSlotFrom((char) cursor);
        for (int tag = slot < count ? tagIn(slot) : 0; slot < count && tagIn(slot) == tag; slot++) {
            visitor.accept(entryIn(slot));
        }
        return slot == count ? 0 : CURSOR_MARK | tagIn(slot);
    }

    /** The header, up to {@code wanted} entries from the {@code first} in the order of their positions, and the tables. */
    public List<Part> describe(int first, int wanted) {
        open();
        List<Part> parts = new ArrayList<>();
        parts.add(Part.header("count", 0, Short.BYTES, count));
        parts.add(Part.header("entries end", END_OFFSET, Short.BYTES, entriesEnd()));
        parts.add(Part.header("dead bytes", DEAD_OFFSET, Short.BYTES, deadBytes()));
        int[] starts = new int[count + 1];
        Arrays.setAll(starts, slot -> slot < count ? entryIn(slot) : entriesEnd());
        Arrays.sort(starts);
        for (int index = first; index <= count && index - first <= wanted; index++) {
            int end = index == 0 ? HEADER_BYTES : starts[index - 1] + sizeOf(starts[index - 1]);
            if (end < starts[index]) {
                parts.add(Part.unused("dead", end, starts[index] - end));
            }
            if (index < count && index - first < wanted) {
                describeEntry(starts[index], parts);
            }
        }
        parts.add(Part.of(Part.Role.INDEX, "directory", entriesEnd(), count * SLOT_BYTES, count + " slots by tag"));
        if (scored) {
            parts.add(Part.of(
                    Part.Role.INDEX, "order", rankAt(0) - base, count * POSITION_BYTES, count + " positions by score"));
        }
        if (tablesEnd() - base < region.length()) {
            parts.add(Part.unused("spare", tablesEnd() - base, region.length() - (tablesEnd() - base)));
        }
        return parts;
    }

    private void describeEntry(int entry, List<Part> parts) {
        if (scored) {
            byte[] digits = new byte[Doubles.MAX_LENGTH];
            Slice score = new Slice().set(digits, 0, Doubles.print(scoreOf(entry), digits, 0));
            parts.add(Part.of(Part.Role.NUMBER, "score", entry, Double.BYTES, score));
        }
        int valueAt = valueAt(entry) - base;
        parts.add(Part.prefixed("name", entry + nameOffset, valueAt - entry - nameOffset, name(entry, new Slice())));
        if (valued) {
            parts.add(Part.prefixed("value", valueAt, entry + sizeOf(entry) - valueAt, value(entry, new Slice())));
        }
    }

    /** The slot of {@code name}, or a negative number. */
    private int search(Slice name, int tag) {
        for (int slot = firstSlotFrom(tag); slot < count && tagIn(slot) == tag; slot++) {
            if (LengthPrefixed.matches(array, base + entryIn(slot) + nameOffset, name)) {
                return slot;
            }
        }
        return -1;
    }

    /** The first slot whose tag is not below {@code tag}, or the count. */
    private int firstSlotFrom(int tag) {
        int slot = (tag * count) >>> TAG_BITS;
        while (slot > 0 && tagIn(slot - 1) >= tag) {
            slot--;
        }
        while (slot < count && tagIn(slot) < tag) {
            slot++;
        }
        return slot;
    }

    private int rankFor(double score, Slice name) {
        int low = 0;
        int high = count;
        while (low < high) {
            int middle = (low + high) >>> 1;
            int entry = ranked(middle);
            double here = scoreOf(entry);
            if (here < score || (here == score && name(entry, compared).compareTo(name) < 0)) {
                low = middle + 1;
            } else {
                high = middle;
            }
        }
        return low;
    }

    /** Gives back what a change has left unused. The block is whole before this, so it may run out of memory. */
    private void tidy() {
        if (deadBytes() * BYTES_PER_DEAD_BYTE > entriesEnd()) {
            closeUp();
            region.resize(tablesEnd() - base);
        }
    }

    private void closeUp() {
        byte[] former = Arrays.copyOfRange(array, base, directory);
        int end = HEADER_BYTES;
        for (int slot = 0; slot < count; slot++) {
            int entry = entryIn(slot);
            int bytes = endOf(former, entry) - entry;
            System.arraycopy(former, entry, array, base + end, bytes);
            LittleEndian.putShort(array, slotAt(slot), end);
            if (scored) {
                // The copy is done with, and its score makes room for a forwarding address.
                LittleEndian.putShort(former, entry, end);
            }
            end += bytes;
        }
        for (int rank = 0; scored && rank < count; rank++) {
            LittleEndian.putShort(array, rankAt(rank), LittleEndian.getUnsignedShort(former, ranked(rank)));
        }
        shift(directory, tablesEnd(), end - entriesEnd());
        writeHeader(count, end, 0);
    }

    private void grow(int bytes) {
        open();
        int needed = tablesEnd() - base + bytes;
        if (needed > region.length()) {
            region.resize(needed);
            open();
        }
    }

    @SuppressWarnings("ReferenceEquality")
    private void open() {
        byte[] current = region.array();
        // As in Slice, a comparison spares the collector's write barrier.
        if (array != current) {
            array = current;
        }
        base = region.offset();
        count = LittleEndian.getUnsignedShort(current, base);
        directory = base + LittleEndian.getUnsignedShort(current, base + END_OFFSET);
    }

    private void writeHeader(int newCount, int entriesEnd, int deadBytes) {
        LittleEndian.putShort(array, base, newCount);
        LittleEndian.putShort(array, base + END_OFFSET, entriesEnd);
        LittleEndian.putShort(array, base + DEAD_OFFSET, deadBytes);
        count = newCount;
        directory = base + entriesEnd;
    }

    private void writeEntry(int entry, Slice name, Slice value, double score) {
        if (scored) {
            LittleEndian.putLong(array, base + entry, Double.doubleToRawLongBits(score));
        }
        int valueAt = LengthPrefixed.write(array, base + entry + nameOffset, name);
        if (valued) {
            LengthPrefixed.write(array, valueAt, value);
        }
    }

    private void shift(int from, int to, int distance) {
        System.arraycopy(array, from, array, from + distance, to - from);
    }

    private int sizeOf(Slice name, Slice value) {
        return nameOffset + LengthPrefixed.sizeOf(name.length()) + (valued ? LengthPrefixed.sizeOf(value.length()) : 0);
    }

    private int sizeOf(int entry) {
        return endOf(array, base + entry) - base - entry;
    }

    private int endOf(byte[] bytes, int entryAt) {
        int nameEnd = LengthPrefixed.end(bytes, entryAt + nameOffset);
        return valued ? LengthPrefixed.end(bytes, nameEnd) : nameEnd;
    }

    private int tagOf(Slice name) {
        return hasher.hash(name) >>> (Integer.SIZE - TAG_BITS);
    }

    private int tagIn(int slot) {
        return LittleEndian.getUnsignedShort(array, slotAt(slot) + POSITION_BYTES);
    }

    private int entryIn(int slot) {
        return LittleEndian.getUnsignedShort(array, slotAt(slot));
    }

    private int ranked(int rank) {
        return LittleEndian.getUnsignedShort(array, rankAt(rank));
    }

    private double scoreOf(int entry) {
        return Double.longBitsToDouble(LittleEndian.getLong(array, base + entry));
    }

    private int deadBytes() {
        return LittleEndian.getUnsignedShort(array, base + DEAD_OFFSET);
    }

    private int entriesEnd() {
        return directory - base;
    }

    // The rest are indexes into the array.

    private int valueAt(int entry) {
        return LengthPrefixed.end(array, base + entry + nameOffset);
    }

    private int slotAt(int slot) {
        return directory + slot * SLOT_BYTES;
    }

    private int rankAt(int rank) {
        return slotAt(count) + rank * POSITION_BYTES;
    }

    private int tablesEnd() {
        return rankAt(scored ? count : 0);
    }
}
