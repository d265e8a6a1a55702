package dev.tazza.encoding.stream;

import static java.util.Objects.requireNonNull;

import dev.tazza.bytes.Slice;
import dev.tazza.encoding.Sds;
import dev.tazza.encoding.Structure;
import org.jspecify.annotations.Nullable;

/**
 * A stream: a {@link RadixTree} of {@link StreamNode nodes} by their base IDs, the counters that outlive its entries,
 * and its consumer groups. Entries are only ever added to the last node.
 */
public final class StreamLog implements Structure {
    /** The most that an entry's names and values may come to, and the size at which any node is full. */
    public static final int MAX_ENTRY_BYTES = 1 << 30;

    /** A count of entries that deletions have made it impossible to tell. */
    public static final long UNKNOWN = -1;

    private static final int OWN_BYTES = 272;

    private final Footprint footprint = new Footprint(null);
    private final RadixTree<StreamNode> nodes = new RadixTree<>(footprint);
    private final RadixTree<ConsumerGroup> groups = new RadixTree<>(footprint);
    private final Slice scratch = new Slice();
    private @Nullable StreamNode tail;
    private long length;
    private long entriesAdded;
    private StreamId firstId = StreamId.MIN;
    private StreamId lastId = StreamId.MIN;
    private StreamId maxDeletedId = StreamId.MIN;

    public long length() {
        return length;
    }

    /** How many entries it has ever had. */
    public long entriesAdded() {
        return entriesAdded;
    }

    /** The ID of the first live entry, or 0-0. */
    public StreamId firstId() {
        return firstId;
    }

    /** The ID that a new entry must exceed. */
    public StreamId lastId() {
        return lastId;
    }

    /** The highest ID that {@link #delete} has taken, or 0-0. */
    public StreamId maxDeletedId() {
        return maxDeletedId;
    }

    public RadixTree<StreamNode> nodes() {
        return nodes;
    }

    public StreamCursor range(StreamId low, StreamId high, boolean reverse) {
        return new StreamCursor(nodes, low, high, reverse);
    }

    public StreamCursor entries() {
        return range(StreamId.MIN, StreamId.MAX, false);
    }

    /** A cursor on the entry with this ID, if there is one. */
    public @Nullable StreamCursor find(StreamId id) {
        StreamCursor cursor = range(id, id, false);
        return cursor.next() ? cursor : null;
    }

    public boolean hasEntryAfter(StreamId id) {
        return lastId.isAfter(id) && range(id.next(), StreamId.MAX, true).next();
    }

    /** Adds an entry whose ID is after {@link #lastId()}. A limit of zero is none. */
    public void append(StreamId id, EntryWords words, long maxNodeBytes, long maxNodeEntries) {
        StreamNode last = tail;
        if (last == null) {
            link(StreamNode.startingWith(id, words, new Sds()));
        } else if (isFull(last, words, maxNodeBytes, maxNodeEntries)) {
            long before = last.memoryBytes();
            Sds buffer = last.seal();
            footprint.add(last.memoryBytes() - before);
            link(StreamNode.startingWith(id, words, buffer));
        } else {
            long before = last.memoryBytes();
            last.append(id, words, scratch);
            footprint.add(last.memoryBytes() - before);
        }
        scratch.clear();
        if (length++ == 0) {
            firstId = id;
        }
        entriesAdded++;
        lastId = id;
    }

    public boolean delete(StreamId id) {
        StreamCursor entry = find(id);
        if (entry == null) {
            return false;
        }
        StreamNode node = entry.node();
        if (node.live() == 1) {
            unlink(node);
        } else {
            node.markDeleted(entry.position());
            countDeleted(node, 1);
        }
        if (id.isAfter(maxDeletedId)) {
            maxDeletedId = id;
        }
        if (id.equals(firstId)) {
            findFirstEntry();
        }
        return true;
    }

    /** Returns how many entries went. */
    public long trim(Trim trim) {
        long before = length;
        boolean byId = trim.minId().isAfter(StreamId.MIN);
        for (StreamNode node = nodes.first();
                node != null && (byId || length > trim.maxLength());
                node = nodes.first()) {
            if (before - length + node.live() > trim.limit()) {
                break;
            }
            if (length - node.live() < trim.maxLength()
                    && !(byId && trim.minId().isAfter(node.lastId()))) {
                if (!trim.wholeNodes()) {
                    trimWithin(node, trim);
                }
                break;
            }
            unlink(node);
        }
        if (length != before) {
            findFirstEntry();
        }
        return before - length;
    }

    /** Replaces the counters. No live entry may come after {@code last}. */
    public void setCounters(StreamId last, long added, StreamId maxDeleted) {
        lastId = last;
        entriesAdded = added;
        maxDeletedId = maxDeleted;
        // A node of nothing but tombstones must not stand in the way of the IDs that are now free again.
        while (tail != null && tail.base.isAfter(last)) {
            unlink(tail);
        }
    }

    /**
     * Adds a node from a file, taking over its bytes. Returns false, after which the stream must be dropped, unless it
     * is sound and all its IDs are in order after those before it.
     */
    public boolean load(StreamId base, Sds bytes) {
        if (!NodeCheck.isSound(bytes) || (tail != null && !base.isAfter(lastId))) {
            return false;
        }
        StreamNode node = new StreamNode(base, bytes);
        if (node.live() == 0) {
            return true;
        }
        link(node);
        StreamCursor cursor = range(base, StreamId.MAX, false);
        int inOrder = 0;
        for (; cursor.next() && cursor.id().isAfter(lastId); inOrder++) {
            lastId = cursor.id();
            firstId = length++ == 0 ? lastId : firstId;
        }
        entriesAdded = length;
        return inOrder == node.live() && !lastId.isAfter(node.lastId());
    }

    public RadixTree<ConsumerGroup> groups() {
        return groups;
    }

    public @Nullable ConsumerGroup group(Slice name) {
        return groups.get(new NameKey(name));
    }

    /** Null if the name is taken. */
    public @Nullable ConsumerGroup addGroup(Slice name, StreamId lastDelivered, long entriesRead) {
        if (group(name) != null) {
            return null;
        }
        ConsumerGroup group = new ConsumerGroup(this, name, new Footprint(footprint));
        group.moveTo(lastDelivered, entriesRead);
        groups.add(group);
        return group;
    }

    public void removeGroup(ConsumerGroup group) {
        groups.remove(group);
        footprint.add(-group.memoryBytes());
    }

    /** How many entries had been added up to and with {@code id}, if the counters can tell; else {@link #UNKNOWN}. */
    public long entriesAddedUpTo(StreamId id) {
        if (entriesAdded == 0 || id.equals(lastId) || (length == 0 && lastId.isAfter(id))) {
            return entriesAdded;
        }
        if (id.isAfter(lastId) || id.isAfter(firstId) || hasGapFrom(firstId)) {
            return UNKNOWN;
        }
        return entriesAdded - length + (id.equals(firstId) ? 1 : 0);
    }

    /** Whether an entry has been deleted from among the live ones at or after {@code id}. */
    boolean hasGapFrom(StreamId id) {
        return length > 0 && !firstId.isAfter(maxDeletedId) && !id.isAfter(maxDeletedId);
    }

    @Override
    public long memoryBytes() {
        return OWN_BYTES + footprint.bytes();
    }

    @Override
    public StreamLog copy() {
        StreamLog copy = new StreamLog();
        nodes.forEach(node -> copy.link(node.copy()));
        copy.length = length;
        copy.firstId = firstId;
        copy.setCounters(lastId, entriesAdded, maxDeletedId);
        for (ConsumerGroup group : groups) {
            group.copyConsumersTo(
                    requireNonNull(copy.addGroup(group.name(), group.lastDelivered(), group.entriesRead())));
        }
        return copy;
    }

    private static boolean isFull(StreamNode node, EntryWords words, long maxBytes, long maxEntries) {
        return (maxEntries > 0 && node.entryCount() >= maxEntries)
                || node.pack.bytes() + words.bytes()
                        >= (maxBytes > 0 ? Math.min(maxBytes, MAX_ENTRY_BYTES) : MAX_ENTRY_BYTES);
    }

    /** Makes tombstones at the start of the first node. */
    private void trimWithin(StreamNode node, Trim trim) {
        int dropped = 0;
        StreamCursor cursor = entries();
        while (dropped < node.live()
                && cursor.next()
                && (length - dropped > trim.maxLength() || trim.minId().isAfter(cursor.id()))) {
            node.markDeleted(cursor.position());
            dropped++;
        }
        countDeleted(node, dropped);
    }

    private void countDeleted(StreamNode node, int count) {
        long before = node.memoryBytes();
        node.countDeleted(count);
        footprint.add(node.memoryBytes() - before);
        length -= count;
    }

    private void findFirstEntry() {
        StreamCursor cursor = entries();
        if (cursor.next()) {
            firstId = cursor.id();
            cursor.node().entriesStart = cursor.position();
        } else {
            firstId = StreamId.MIN;
        }
    }

    private void link(StreamNode node) {
        nodes.add(node);
        tail = node;
        footprint.add(node.memoryBytes());
    }

    private void unlink(StreamNode node) {
        nodes.remove(node);
        tail = nodes.last();
        length -= node.live();
        footprint.add(-node.memoryBytes());
    }
}
