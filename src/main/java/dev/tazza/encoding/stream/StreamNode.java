package dev.tazza.encoding.stream;

import dev.tazza.bytes.Slice;
import dev.tazza.encoding.Listpack;
import dev.tazza.encoding.Part;
import dev.tazza.encoding.Sds;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;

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
 */
public final class StreamNode implements RadixTree.Item {
    static final int DELETED = 1;
    static final int SHARED_NAMES = 2;

    /** The flags and the two parts of the ID. */
    static final int LEADING_ELEMENTS = 3;

    private static final int OWN_BYTES = 136;
    private static final int MAX_ELEMENT_OVERHEAD = 10;
    private static final int MAX_FRAME_ELEMENTS = 9;
    private static final int MAX_REUSED_BYTES = 16 * 1024;
    private static final int MAX_SPARE_BYTES = 64 << 20;

    final StreamId base;
    final Listpack pack;
    final int nameCount;

    /** The position of the first shared name. */
    int namesStart;

    /** The position of the first entry that may be live, so that a queue does not step over its old ones each time. */
    int entriesStart;

    private Sds bytes;
    private int live;
    private int deleted;

    /** Takes over the bytes of a sound node. */
    StreamNode(StreamId base, Sds bytes) {
        this.base = base;
        this.bytes = bytes;
        pack = new Listpack(bytes);
        int at = pack.first();
        live = (int) pack.integer(at);
        at = pack.after(at);
        deleted = (int) pack.integer(at);
        at = pack.after(at);
        nameCount = (int) pack.integer(at);
        namesStart = pack.after(at);
        entriesStart = skip(namesStart, nameCount + 1);
    }

    /** A node with one entry, built in {@code buffer}. */
    static StreamNode startingWith(StreamId id, EntryWords words, Sds buffer) {
        buffer.resize(0);
        reserve(buffer, words);
        Listpack header = new Listpack(buffer);
        header.clear();
        header.append(0);
        header.append(0);
        header.append(words.count() / 2);
        for (int i = 0; i < words.count(); i += 2) {
            header.append(words.get(i));
        }
        header.append(0);
        StreamNode node = new StreamNode(id, buffer);
        node.write(id, words, true);
        return node;
    }

    @Override
    public StreamId key() {
        return base;
    }

    /** The listpack, on loan. */
    public Slice bytes() {
        return bytes.view(new Slice());
    }

    /** The parts of the listpack, with its first {@code count} elements, each under the name of what it is. */
    public List<Part> describe(int count) {
        List<String> names = new ArrayList<>(List.of("live", "deleted", "names"));
        names.addAll(Collections.nCopies(Math.min(count, nameCount), "name"));
        names.add("end of names");
        for (int at = skip(namesStart, nameCount + 1); at != pack.end() && names.size() < count; ) {
            long flags = pack.integer(at);
            boolean shared = (flags & SHARED_NAMES) != 0;
            int pairs = shared ? nameCount : (int) pack.integer(skip(at, LEADING_ELEMENTS));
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
        return pack.describe(0, count).stream()
                .map(part -> part.role() == Part.Role.HEADER ? part : part.named(name.next()))
                .toList();
    }

    public int live() {
        return live;
    }

    int entryCount() {
        return live + deleted;
    }

    long memoryBytes() {
        return OWN_BYTES + bytes.memoryBytes();
    }

    StreamNode copy() {
        return new StreamNode(base, bytes.copy());
    }

    void append(StreamId id, EntryWords words, Slice scratch) {
        reserve(bytes, words);
        write(id, words, hasSharedNames(words, scratch));
    }

    /** Cuts the node to its size, and returns a buffer for the next one: for a busy stream, the one that has already grown. */
    Sds seal(boolean busy) {
        if (!busy || bytes.capacity() > MAX_REUSED_BYTES) {
            bytes.trim();
            return new Sds();
        }
        Sds grown = bytes;
        bytes = grown.copy();
        pack.wrap(bytes);
        return grown;
    }

    /** Moves no bytes, so a cursor may go on. {@link #countDeleted} must follow. */
    void markDeleted(int entry) {
        pack.replace(entry, pack.integer(entry) | DELETED);
    }

    void countDeleted(int count) {
        deleted += count;
        live -= count;
        storeCount(pack.after(pack.first()), deleted);
        storeCount(pack.first(), live);
    }

    /** The ID of the entry that was added last, live or not. */
    StreamId lastId() {
        int millisAt = pack.after(entryBefore(pack.end()));
        return new StreamId(
                base.millis() + pack.integer(millisAt), base.sequence() + pack.integer(pack.after(millisAt)));
    }

    /** The position of the entry that ends at {@code position}. */
    int entryBefore(int position) {
        int at = pack.previous(position);
        for (long elements = pack.integer(at); elements > 0; elements--) {
            at = pack.previous(at);
        }
        return at;
    }

    int skip(int position, int elements) {
        int at = position;
        for (int i = 0; i < elements; i++) {
            at = pack.after(at);
        }
        return at;
    }

    private void write(StreamId id, EntryWords words, boolean shared) {
        int pairs = words.count() / 2;
        pack.append(shared ? SHARED_NAMES : 0);
        pack.append(id.millis() - base.millis());
        pack.append(id.sequence() - base.sequence());
        if (!shared) {
            pack.append(pairs);
        }
        for (int i = shared ? 1 : 0; i < words.count(); i += shared ? 2 : 1) {
            pack.append(words.get(i));
        }
        pack.append(LEADING_ELEMENTS + (shared ? pairs : 1 + 2L * pairs));
        storeCount(pack.first(), ++live);
    }

    private boolean hasSharedNames(EntryWords words, Slice scratch) {
        if (words.count() != 2 * nameCount) {
            return false;
        }
        for (int i = 0, at = namesStart; i < words.count(); i += 2, at = pack.after(at)) {
            if (!pack.get(at, scratch).equals(words.get(i))) {
                return false;
            }
        }
        return true;
    }

    private void storeCount(int position, int count) {
        int before = pack.bytes();
        pack.replace(position, count);
        namesStart += pack.bytes() - before;
        entriesStart += pack.bytes() - before;
    }

    /** Grows the buffer ahead of the writing, so that running out of memory cannot leave half an entry. */
    private static void reserve(Sds buffer, EntryWords words) {
        long most = words.bytes() + (long) MAX_ELEMENT_OVERHEAD * (words.count() + MAX_FRAME_ELEMENTS);
        int needed = Math.toIntExact(buffer.length() + most);
        if (needed > buffer.capacity()) {
            // Doubling would leave a short stream with as much spare room as entries.
            buffer.reserve(needed + Math.min(needed / 8, MAX_SPARE_BYTES));
        }
    }
}
