package dev.tazza.encoding.stream;

import dev.tazza.bytes.Slice;
import dev.tazza.encoding.Listpack;
import dev.tazza.encoding.ListpackElement;
import dev.tazza.encoding.Part;
import dev.tazza.encoding.Sds;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A run of entries in one {@link Listpack}, laid out as Redis lays it out.
 *
 * <pre>
 * node:   | live | deleted | n | name 1 ... name n | 0 | entry ... |
 * entry:  | flags | millis - base | sequence - base | value 1 ... value n          | elements before this one |
 *    or:  | flags | millis - base | sequence - base | m | name, value ... m times  | elements before this one |
 *
 * 5-0 {t: 20}, 7-1 {t: 21}, 7-2 {h: 60} is    3 0 1 t 0    2 0 0 20 4    2 2 1 21 4    0 2 2 1 h 60 6
 * </pre>
 *
 * <p>The base ID and the shared names are those of the first entry. Flag 2 says that an entry has just the shared
 * names. Flag 1 makes it a tombstone, whose bytes stay until the whole node goes. The closing count lets a reader walk
 * backwards. Live entries are in the order of their IDs; tombstones need not be, since XSETID can turn time back.
 *
 * <p>The listpack has an array of its own, or lies in one of the stream's {@link NodePages}. A position counts from its
 * first byte, wherever that is.
 */
public final class StreamNode implements RadixTree.Item {
    static final int DELETED = 1;
    static final int SHARED_NAMES = 2;

    /** The flags and the two parts of the ID. */
    static final int LEADING_ELEMENTS = 3;

    /** The three counts and the zero that ends the names. */
    private static final int HEADER_NUMBERS = 4;

    private static final int OWN_BYTES = 104;
    private static final int MAX_ELEMENT_OVERHEAD = 10;
    private static final int MAX_FRAME_ELEMENTS = 9;
    private static final int MAX_REUSED_BYTES = 16 * 1024;
    private static final int MAX_SPARE_BYTES = 64 << 20;
    private static final byte[] NO_BYTES = {};

    final StreamId base;
    final int nameCount;

    /** The position of the first shared name. */
    int namesStart;

    /** The position of the first entry that may be live, so that a queue does not step over its old ones each time. */
    int entriesStart;

    /** Null while the array is the node's own. */
    NodePages.@Nullable Page page;

    private byte[] array;
    private int offset;
    private int length;
    private int live;
    private int deleted;

    /** Takes over an array that begins with a sound node. */
    StreamNode(StreamId base, byte[] array, int length) {
        this.base = base;
        this.array = array;
        this.length = length;
        live = (int) integer(Listpack.HEADER_BYTES);
        int at = after(Listpack.HEADER_BYTES);
        deleted = (int) integer(at);
        at = after(at);
        nameCount = (int) integer(at);
        namesStart = after(at);
        entriesStart = skip(namesStart, nameCount + 1);
    }

    /** A node with one entry, built in {@code spare} if that is large enough. */
    static StreamNode startingWith(StreamId id, EntryWords words, byte @Nullable [] spare) {
        byte[] array = withRoom(spare == null ? NO_BYTES : spare, 0, words);
        int pairs = words.count() / 2;
        int at = ListpackElement.writeInteger(array, Listpack.HEADER_BYTES, 0);
        at = ListpackElement.writeInteger(array, at, 0);
        at = ListpackElement.writeInteger(array, at, pairs);
        for (int i = 0; i < words.count(); i += 2) {
            at = ListpackElement.write(array, at, words.get(i));
        }
        int length = ListpackElement.writeInteger(array, at, 0) + 1;
        Listpack.frame(array, 0, length, HEADER_NUMBERS + pairs);
        StreamNode node = new StreamNode(id, array, length);
        node.write(id, words, true);
        return node;
    }

    @Override
    public StreamId key() {
        return base;
    }

    /** The listpack, on loan. */
    public Slice bytes() {
        return new Slice().set(array, offset, length);
    }

    /** The parts of the listpack, with its first {@code count} elements, each under the name of what it is. */
    public List<Part> describe(int count) {
        List<String> names = new ArrayList<>(List.of("live", "deleted", "names"));
        names.addAll(Collections.nCopies(Math.min(count, nameCount), "name"));
        names.add("end of names");
        for (int at = skip(namesStart, nameCount + 1); at != end() && names.size() < count; ) {
            long flags = integer(at);
            boolean shared = (flags & SHARED_NAMES) != 0;
            int pairs = shared ? nameCount : (int) integer(skip(at, LEADING_ELEMENTS));
            Collections.addAll(names, (flags & DELETED) == 0 ? "flags" : "flags: deleted", "+ ms", "+ sequence");
            if (!shared) {
                names.add("pairs");
            }
            for (int i = 0; i < Math.min(pairs, count); i++) {
                names.addAll(shared ? List.of("value") : List.of("name", "value"));
            }
            names.add("way back");
            at = skip(at, LEADING_ELEMENTS + (shared ? pairs : 1 + 2 * pairs) + 1);
        }
        Iterator<String> name = names.iterator();
        Sds own = new Sds(offset == 0 ? array : bytes().toBytes());
        own.resize(length);
        return new Listpack(own)
                .describe(0, count).stream()
                        .map(part -> part.role() == Part.Role.HEADER ? part : part.named(name.next()))
                        .toList();
    }

    public int live() {
        return live;
    }

    int entryCount() {
        return live + deleted;
    }

    int length() {
        return length;
    }

    /** Without any page. */
    long memoryBytes() {
        return OWN_BYTES + (page == null ? (long) array.length : 0);
    }

    StreamNode copy() {
        return new StreamNode(base, bytes().toBytes(), length);
    }

    /** The node must not be in a page. */
    void append(StreamId id, EntryWords words) {
        array = withRoom(array, length, words);
        write(id, words, hasSharedNames(words));
    }

    /** Whether deleting entries leaves the size as it is, because both counts take one byte and always will. */
    boolean keepsItsSize() {
        return entryCount() <= Byte.MAX_VALUE
                && skip(Listpack.HEADER_BYTES, 2) == Listpack.HEADER_BYTES + 2 * ListpackElement.totalSizeOf(0);
    }

    /** Cuts the node to its size. Returns the array that it had, if that is worth reusing. */
    byte @Nullable [] seal() {
        try {
            return length == array.length ? null : moveTo(new byte[length], 0);
        } catch (OutOfMemoryError e) {
            // The spare room stays.
            return null;
        }
    }

    /** Copies the listpack. Returns the array that it had, if that was its own and is worth reusing. */
    byte @Nullable [] moveTo(byte[] target, int targetOffset) {
        byte[] former = array;
        System.arraycopy(former, offset, target, targetOffset, length);
        array = target;
        offset = targetOffset;
        return former.length <= MAX_REUSED_BYTES ? former : null;
    }

    /** Moves no bytes, so a cursor may go on. {@link #countDeleted} must follow. */
    void markDeleted(int entry) {
        ListpackElement.writeInteger(array, offset + entry, integer(entry) | DELETED);
    }

    void countDeleted(int count) {
        deleted += count;
        live -= count;
        storeCount(after(Listpack.HEADER_BYTES), deleted);
        storeCount(Listpack.HEADER_BYTES, live);
    }

    /** The ID of the entry that was added last, live or not. */
    StreamId lastId() {
        int millisAt = after(entryBefore(end()));
        return new StreamId(base.millis() + integer(millisAt), base.sequence() + integer(after(millisAt)));
    }

    /** The position of the entry that ends at {@code position}. */
    int entryBefore(int position) {
        int at = previous(position);
        for (long elements = integer(at); elements > 0; elements--) {
            at = previous(at);
        }
        return at;
    }

    /** The position after the last entry. */
    int end() {
        return length - 1;
    }

    long integer(int position) {
        return ListpackElement.readInteger(array, offset + position);
    }

    /** As {@link Listpack#get(int, Slice, byte[])}. */
    Slice text(int position, Slice into, byte[] digits) {
        return ListpackElement.read(array, offset + position, into, digits);
    }

    int after(int position) {
        return position + ListpackElement.totalSize(array, offset + position);
    }

    int skip(int position, int elements) {
        int at = position;
        for (int i = 0; i < elements; i++) {
            at = after(at);
        }
        return at;
    }

    private int previous(int position) {
        return position - ListpackElement.totalSizeBefore(array, offset + position);
    }

    /** There is room for it, so the elements are written one after another and the listpack is framed once. */
    private void write(StreamId id, EntryWords words, boolean shared) {
        int pairs = words.count() / 2;
        int elements = LEADING_ELEMENTS + (shared ? pairs : 1 + 2 * pairs);
        int at = ListpackElement.writeInteger(array, end(), shared ? SHARED_NAMES : 0);
        at = ListpackElement.writeInteger(array, at, id.millis() - base.millis());
        at = ListpackElement.writeInteger(array, at, id.sequence() - base.sequence());
        if (!shared) {
            at = ListpackElement.writeInteger(array, at, pairs);
        }
        for (int i = shared ? 1 : 0; i < words.count(); i += shared ? 2 : 1) {
            at = ListpackElement.write(array, at, words.get(i));
        }
        length = ListpackElement.writeInteger(array, at, elements) + 1;
        Listpack.reframe(array, 0, length, elements + 1);
        storeCount(Listpack.HEADER_BYTES, ++live);
    }

    private boolean hasSharedNames(EntryWords words) {
        if (words.count() != 2 * nameCount) {
            return false;
        }
        for (int i = 0, at = namesStart; i < words.count(); i += 2, at = after(at)) {
            if (!ListpackElement.matches(array, at, words.get(i))) {
                return false;
            }
        }
        return true;
    }

    private void storeCount(int position, int count) {
        int following = after(position);
        int growth = position + ListpackElement.totalSizeOf(count) - following;
        if (growth != 0) {
            array = length + growth > array.length ? Arrays.copyOf(array, length + growth) : array;
            System.arraycopy(array, following, array, following + growth, length - following);
            length += growth;
            namesStart += growth;
            entriesStart += growth;
            Listpack.reframe(array, 0, length, 0);
        }
        ListpackElement.writeInteger(array, offset + position, count);
    }

    /** Grows the array ahead of the writing, so that running out of memory cannot leave half an entry. */
    private static byte[] withRoom(byte[] array, int used, EntryWords words) {
        long most = words.bytes() + (long) MAX_ELEMENT_OVERHEAD * (words.count() + MAX_FRAME_ELEMENTS);
        int needed = Math.toIntExact(used + most);
        // Doubling would leave a short stream with as much spare room as entries.
        return needed <= array.length ? array : Arrays.copyOf(array, needed + Math.min(needed / 8, MAX_SPARE_BYTES));
    }
}
