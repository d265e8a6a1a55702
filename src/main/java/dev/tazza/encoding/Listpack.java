package dev.tazza.encoding;

import dev.tazza.bytes.LittleEndian;
import dev.tazza.bytes.Longs;
import dev.tazza.bytes.Slice;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;

/**
 * A sequence of strings and integers in one run of bytes, laid out as Redis lays it out. This is a flyweight over a
 * {@link Region}; an element is named by its position, the distance of its first byte from the region's start.
 *
 * <pre>
 * | total bytes, 4 | count, 2 (65535: too many, walk to count) | element ... | 0xFF |
 *
 * element:  | tag and content | their length, 7 bits a byte, to be read backwards |
 *
 * 0xxxxxxx            integer 0 to 127          10xxxxxx            string of up to 63 bytes
 * 110xxxxx xxxxxxxx   13-bit integer            1110xxxx xxxxxxxx   string of up to 4095 bytes
 * 0xF1 to 0xF4        16, 24, 32, 64-bit one    0xF0 and 4 bytes    any longer string
 *
 * ["hi", 5] is   0D 00 00 00  02 00   82 68 69 03   05 01   FF
 * </pre>
 *
 * <p>A string that is a canonical integer is stored as one. A change shifts every later position, and bytes that are
 * passed in must not lie inside this listpack.
 */
public final class Listpack {
    /** The position of no element. */
    public static final int NONE = -1;

    /** The size of a listpack with no elements. */
    public static final int EMPTY_BYTES = 7;

    /** Whatever the settings allow, a set, hash or sorted set leaves its compact encoding at this size. */
    public static final int MAX_BYTES = 1 << 30;

    private static final int COUNT_OFFSET = Integer.BYTES;

    /** Also the position of the first element. */
    public static final int HEADER_BYTES = COUNT_OFFSET + Short.BYTES;

    private static final int UNKNOWN_COUNT = 0xFFFF;
    private static final byte TERMINATOR = (byte) 0xFF;

    private final byte[] digits = new byte[Longs.MAX_LENGTH];
    private Region region;

    public Listpack(Region region) {
        this.region = region;
    }

    /** A listpack in memory of its own, from bytes that are a valid one. */
    public static Listpack copyOf(Slice bytes) {
        return new Listpack(new Sds(bytes.toBytes()));
    }

    /** Points this flyweight at another listpack. */
    public Listpack wrap(Region other) {
        if (region != other) {
            region = other;
        }
        return this;
    }

    /** Makes the region an empty listpack. */
    public void clear() {
        region.resize(EMPTY_BYTES);
        frame(region.array(), region.offset(), EMPTY_BYTES, 0);
    }

    public int bytes() {
        return region.length();
    }

    public boolean isEmpty() {
        return bytes() == EMPTY_BYTES;
    }

    public int size() {
        int count = LittleEndian.getUnsignedShort(region.array(), region.offset() + COUNT_OFFSET);
        if (count != UNKNOWN_COUNT) {
            return count;
        }
        count = 0;
        for (int position = first(); position != NONE; position = next(position)) {
            count++;
        }
        if (count < UNKNOWN_COUNT) {
            LittleEndian.putShort(region.array(), region.offset() + COUNT_OFFSET, count);
        }
        return count;
    }

    public int first() {
        return isEmpty() ? NONE : HEADER_BYTES;
    }

    public int last() {
        return previous(end());
    }

    /** The position after the last element: inserting there appends. */
    public int end() {
        return bytes() - 1;
    }

    public int next(int position) {
        int next = after(position);
        return next == end() ? NONE : next;
    }

    /** Like {@link #next}, but gives {@link #end()} after the last element. */
    public int after(int position) {
        return position + ListpackElement.totalSize(region.array(), region.offset() + position);
    }

    public int previous(int position) {
        return position == HEADER_BYTES
                ? NONE
                : position - ListpackElement.totalSizeBefore(region.array(), region.offset() + position);
    }

    /** The position of element {@code index}, counted from the end when negative, or {@link #NONE}. */
    public int seek(long index) {
        int size = size();
        long forward = index < 0 ? index + size : index;
        if (forward < 0 || forward >= size) {
            return NONE;
        }
        boolean fromFront = forward <= size / 2;
        int position = fromFront ? HEADER_BYTES : end();
        for (long steps = fromFront ? forward : size - forward; steps > 0; steps--) {
            position = fromFront ? after(position) : previous(position);
        }
        return position;
    }

    public boolean isInteger(int position) {
        return ListpackElement.isInteger(region.array(), region.offset() + position);
    }

    /** The element at {@code position}, which {@link #isInteger}. */
    public long integer(int position) {
        return ListpackElement.readInteger(region.array(), region.offset() + position);
    }

    /** The element as text. An integer is printed into this flyweight's one buffer, which the next call reuses. */
    public Slice get(int position, Slice into) {
        return get(position, into, digits);
    }

    /** The element as text, with the caller's buffer of {@link Longs#MAX_LENGTH} bytes for an integer. */
    public Slice get(int position, Slice into, byte[] buffer) {
        return ListpackElement.read(region.array(), region.offset() + position, into, buffer);
    }

    /**
     * Shows {@code count} elements, the one at {@code position} and those beyond it towards one end, for as long as the
     * visitor agrees. Returns whether it always did. The visitor must not change this listpack.
     */
    public boolean walk(int position, int count, End towards, Slice loan, Predicate<Slice> visitor) {
        byte[] array = region.array();
        int at = region.offset() + position;
        for (int left = count; left > 0; left--) {
            if (!visitor.test(ListpackElement.read(array, at, loan, digits))) {
                return false;
            }
            if (towards == End.TAIL) {
                at += ListpackElement.totalSize(array, at);
            } else if (left > 1) {
                at -= ListpackElement.totalSizeBefore(array, at);
            }
        }
        return true;
    }

    /** The position of {@code wanted} among every {@code stride}th element from {@code from}, or {@link #NONE}. */
    public int find(int from, Slice wanted, int stride) {
        if (from == NONE) {
            return NONE;
        }
        long number = Longs.parse(wanted);
        boolean numeric = Longs.isValid(number, wanted);
        byte[] array = region.array();
        int base = region.offset();
        int skip = 0;
        for (int at = base + from; array[at] != TERMINATOR; at += ListpackElement.totalSize(array, at)) {
            if (skip-- > 0) {
                continue;
            }
            if (ListpackElement.isInteger(array, at)
                    ? numeric && ListpackElement.readInteger(array, at) == number
                    : ListpackElement.stringMatches(array, at, wanted)) {
                return at - base;
            }
            skip = stride - 1;
        }
        return NONE;
    }

    public void append(Slice element) {
        insert(end(), element);
    }

    public void append(long element) {
        insert(end(), element);
    }

    public void push(End end, Slice element) {
        insert(end == End.HEAD ? HEADER_BYTES : end(), element);
    }

    /** The position of the element at one end, or {@link #NONE}. */
    public int outermost(End end) {
        return end == End.HEAD ? first() : last();
    }

    /** Puts {@code element} before the one at {@code position} and returns that one's new position. */
    public int insert(int position, Slice element) {
        return write(position, 0, element);
    }

    public int insert(int position, long element) {
        return write(position, 0, element);
    }

    public void replace(int position, Slice element) {
        write(position, after(position) - position, element);
    }

    public void replace(int position, long element) {
        write(position, after(position) - position, element);
    }

    /** Deletes up to {@code count} elements. Returns the position of the one that followed them, or {@link #NONE}. */
    public int delete(int position, int count) {
        int stop = position;
        int deleted = 0;
        for (int end = end(); deleted < count && stop != end; deleted++) {
            stop = after(stop);
        }
        region.splice(position, stop - position, 0);
        updateHeader(-deleted);
        return position == end() ? NONE : position;
    }

    /** Deletes {@code count} elements, at least one and at most all, from one end. */
    public void drop(End end, int count) {
        delete(end == End.HEAD ? HEADER_BYTES : seek(-count), count);
    }

    /** Deletes up to {@code limit} copies of {@code element}, those nearest to one end. Returns how many. */
    public int deleteCopies(Slice element, long limit, End from) {
        Slice found = new Slice();
        int deleted = 0;
        for (int position = outermost(from); position != NONE && deleted < limit; ) {
            int following = from == End.HEAD ? next(position) : previous(position);
            if (get(position, found).equals(element)) {
                int shifted = delete(position, 1);
                following = from == End.HEAD ? shifted : following;
                deleted++;
            }
            position = following;
        }
        return deleted;
    }

    /** Appends the {@code count} elements of another listpack that lie between two of its positions. */
    public void appendRange(Listpack source, int from, int to, int count) {
        int position = end();
        region.splice(position, 0, to - from);
        System.arraycopy(
                source.region.array(),
                source.region.offset() + from,
                region.array(),
                region.offset() + position,
                to - from);
        updateHeader(count);
    }

    /** The bytes that {@code element} would take in a listpack. */
    public static int sizeOf(Slice element) {
        long number = Longs.parse(element);
        return ListpackElement.withTrailer(
                Longs.isValid(number, element)
                        ? ListpackElement.sizeOfInteger(number)
                        : ListpackElement.sizeOfString(element.length()));
    }

    /** The header, up to {@code count} elements from the one of index {@code first}, and the terminator. */
    public List<Part> describe(long first, int count) {
        List<Part> parts = new ArrayList<>();
        parts.add(Part.header("total bytes", 0, COUNT_OFFSET, bytes()));
        parts.add(Part.header("count", COUNT_OFFSET, Short.BYTES, size()));
        int position = seek(first);
        for (int i = 0; i < count && position != NONE; i++, position = next(position)) {
            int length = after(position) - position;
            int size = ListpackElement.size(region.array(), region.offset() + position);
            Slice text = get(position, new Slice(), new byte[Longs.MAX_LENGTH]);
            // The tag of a short integer is part of the number.
            int lead = !isInteger(position) ? size - text.length() : size > Short.BYTES ? 1 : 0;
            Part.Role role = isInteger(position) ? Part.Role.NUMBER : Part.Role.TEXT;
            parts.add(new Part(role, "#" + (first + i), position, length, lead, length - size, text));
        }
        parts.add(Part.header("end", end(), 1, ""));
        return parts;
    }

    /** Whether untrusted {@code bytes} are a listpack that every method here can walk, in both directions. */
    public static boolean isValid(Slice bytes) {
        byte[] array = bytes.array();
        int end = bytes.offset() + bytes.length() - 1;
        if (bytes.length() < EMPTY_BYTES
                || LittleEndian.getInt(array, bytes.offset()) != bytes.length()
                || array[end] != TERMINATOR) {
            return false;
        }
        int count = 0;
        for (int at = bytes.offset() + HEADER_BYTES; at < end; at += ListpackElement.totalSize(array, at)) {
            if (!ListpackElement.isValid(array, at, end)) {
                return false;
            }
            count++;
        }
        int declared = LittleEndian.getUnsignedShort(array, bytes.offset() + COUNT_OFFSET);
        return declared == count || declared == UNKNOWN_COUNT;
    }

    /** Writes the header and the terminator around {@code count} elements, of a listpack of {@code length} bytes. */
    public static void frame(byte[] array, int offset, int length, int count) {
        LittleEndian.putInt(array, offset, length);
        LittleEndian.putShort(array, offset + COUNT_OFFSET, Math.min(count, UNKNOWN_COUNT));
        array[offset + length - 1] = TERMINATOR;
    }

    /** As {@link #frame}, for a listpack that has gained or lost elements. */
    public static void reframe(byte[] array, int offset, int length, int addedElements) {
        int count = LittleEndian.getUnsignedShort(array, offset + COUNT_OFFSET);
        frame(array, offset, length, count == UNKNOWN_COUNT ? count : count + addedElements);
    }

    private int write(int position, int replacedBytes, Slice element) {
        long number = Longs.parse(element);
        if (Longs.isValid(number, element)) {
            return write(position, replacedBytes, number);
        }
        int size = ListpackElement.withTrailer(ListpackElement.sizeOfString(element.length()));
        byte[] array = makeRoom(position, replacedBytes, size);
        ListpackElement.writeString(array, region.offset() + position, element);
        return position + size;
    }

    private int write(int position, int replacedBytes, long element) {
        int size = ListpackElement.totalSizeOf(element);
        byte[] array = makeRoom(position, replacedBytes, size);
        ListpackElement.writeInteger(array, region.offset() + position, element);
        return position + size;
    }

    /** Returns the region's array. There are many kinds of region, so each question to one is a call that is not inlined. */
    private byte[] makeRoom(int position, int replacedBytes, int size) {
        if (size != replacedBytes) {
            region.splice(position, replacedBytes, size);
            return updateHeader(replacedBytes == 0 ? 1 : 0);
        }
        return region.array();
    }

    private byte[] updateHeader(int addedElements) {
        byte[] array = region.array();
        reframe(array, region.offset(), region.length(), addedElements);
        return array;
    }
}
