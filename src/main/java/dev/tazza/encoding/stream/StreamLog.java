package dev.tazza.encoding.stream;

import static java.util.Objects.requireNonNull;

import dev.tazza.bytes.Slice;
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

    /** From here on, a whole node of spare room is worth it to spare growing each node in steps. */
    private static final int ENTRIES_OF_A_BUSY_STREAM = 2000;

    private static final int OWN_BYTES = 288;
    private static final int RDB_VERSION_OF_DEDUPLICATION = 13;
    private static final int RDB_VERSION_OF_NACKS = 14;

    /** How many entries are nacked, over all groups. */
    long nacked;

    private final Footprint footprint = new Footprint(null);
    private final RadixTree<StreamNode> nodes = new RadixTree<>(footprint);
    private final RadixTree<ConsumerGroup> groups = new RadixTree<>(footprint);
    private @Nullable NodePages pages;
    private @Nullable StreamNode tail;
    private long length;
    private long entriesAdded;
    private StreamId firstId = StreamId.MIN;
    private StreamId lastId = StreamId.MIN;
    private StreamId maxDeletedId = StreamId.MIN;
    private @Nullable Deduplication deduplication;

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
            link(StreamNode.startingWith(id, words, null));
        } else if (isFull(last, words, maxNodeBytes, maxNodeEntries)) {
            byte[] spare = seal(last);
            link(StreamNode.startingWith(id, words, entriesAdded >= ENTRIES_OF_A_BUSY_STREAM ? spare : null));
        } else {
            if (last.page != null) {
                requireNonNull(pages).takeOut(last);
            }
            long before = last.memoryBytes();
            last.append(id, words);
            footprint.add(last.memoryBytes() - before);
        }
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

    /** What a trim did. No entry after {@code highest} went. */
    public record Trimmed(long count, StreamId highest) {}

    public Trimmed trim(Trim trim) {
        long before = length;
        boolean byId = trim.minId().isAfter(StreamId.MIN);
        References references = trim.policy() == ReferencePolicy.KEEPREF ? null : new References(this);
        StreamId highest = StreamId.MIN;
        for (StreamNode node = nodes.first();
                node != null && (byId || length > trim.maxLength());
                node = nodes.higher(node.base)) {
            if (before - length + node.live() > trim.limit()
                    || (trim.policy() == ReferencePolicy.ACKED
                            && requireNonNull(references).isUnread(node.base))) {
                break;
            }
            boolean whollyDue = length - node.live() >= trim.maxLength()
                    || (byId && trim.minId().isAfter(node.lastId()));
            if (references == null && whollyDue) {
                highest = node.lastId();
                unlink(node);
            } else if (references != null || !trim.wholeNodes()) {
                highest = trimWithin(node, trim, references, highest);
                if (whollyDue && node.live() == 0) {
                    unlink(node);
                }
            }
            if (!whollyDue) {
                break;
            }
        }
        if (length != before) {
            findFirstEntry();
        }
        return new Trimmed(before - length, highest);
    }

    /** Replaces the counters. No live entry may come after {@code last}. */
    public void setCounters(StreamId last, long added, StreamId maxDeleted) {
        lastId = last;
        entriesAdded = added;
        maxDeletedId = maxDeleted;
        groups.forEach(ConsumerGroup::discardClaimQueue);
        // A node of nothing but tombstones must not stand in the way of the IDs that are now free again.
        while (tail != null && tail.base.isAfter(last)) {
            unlink(tail);
        }
    }

    /** Adds a node whose entries are in order, from after {@link #lastId()} up to {@code last}. */
    void appendNode(StreamNode node, StreamId last) {
        if (tail != null) {
            seal(tail);
        }
        link(node);
        length += node.live();
        entriesAdded = length;
        lastId = last;
        if (nodes.size() == 1) {
            findFirstEntry();
        }
    }

    /** Whether it has taken an idempotent entry, or has other limits for them than the default ones. */
    public boolean hasDeduplication() {
        return deduplication != null;
    }

    /** Begins one if it {@link #hasDeduplication() has none}, which is a change. */
    public Deduplication deduplication() {
        if (deduplication == null) {
            deduplication = new Deduplication();
        }
        return deduplication;
    }

    /** For reading only. */
    public Deduplication deduplicationOrDefault() {
        return deduplication != null ? deduplication : new Deduplication();
    }

    /** Returns whether the limits were others, in which case every IID is forgotten. */
    public boolean configureDeduplication(int durationSeconds, int maxSize) {
        boolean differs = deduplication == null
                ? durationSeconds != Deduplication.DEFAULT_DURATION_SECONDS || maxSize != Deduplication.DEFAULT_MAX_SIZE
                : durationSeconds != deduplication.durationSeconds() || maxSize != deduplication.maxSize();
        if (differs) {
            deduplication().configure(durationSeconds, maxSize);
        }
        return differs;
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
        nacked -= group.nackedCount();
        footprint.add(-group.memoryBytes());
    }

    /** How many entries had been added up to and with {@code id}, if the counters can tell; else {@link #UNKNOWN}. */
    public long entriesAddedUpTo(StreamId id) {
        if (entriesAdded == 0 || (length == 0 && !id.isAfter(lastId))) {
            return entriesAdded;
        }
        if (id.isAfter(lastId) || (maxDeletedId.isAfter(id) && id.isAfter(StreamId.MIN))) {
            return UNKNOWN;
        }
        if (id.equals(lastId)) {
            return entriesAdded;
        }
        return id.isAfter(firstId) || hasGaps() ? UNKNOWN : entriesAdded - length + (id.equals(firstId) ? 1 : 0);
    }

    /** Whether an entry has been deleted from after the first live one. */
    boolean hasGaps() {
        return hasDeletedFrom(firstId);
    }

    /** Whether an entry has been deleted at or after {@code id}, from a stream that still has some. */
    boolean hasDeletedFrom(StreamId id) {
        return length > 0 && maxDeletedId.isAfter(StreamId.MIN) && !id.isAfter(maxDeletedId);
    }

    @Override
    public long memoryBytes() {
        return OWN_BYTES + footprint.bytes() + (deduplication == null ? 0 : deduplication.memoryBytes());
    }

    @Override
    public int rdbVersion() {
        if (nacked > 0) {
            return RDB_VERSION_OF_NACKS;
        }
        return deduplication == null ? 0 : RDB_VERSION_OF_DEDUPLICATION;
    }

    @Override
    public StreamLog copy() {
        StreamLog copy = new StreamLog();
        nodes.forEach(node -> copy.link(node.copy()));
        copy.length = length;
        copy.firstId = firstId;
        copy.deduplication = deduplication == null ? null : deduplication.copy();
        copy.setCounters(lastId, entriesAdded, maxDeletedId);
        for (ConsumerGroup group : groups) {
            group.copyConsumersTo(
                    requireNonNull(copy.addGroup(group.name(), group.lastDelivered(), group.entriesRead())));
        }
        return copy;
    }

    private static boolean isFull(StreamNode node, EntryWords words, long maxBytes, long maxEntries) {
        return (maxEntries > 0 && node.entryCount() >= maxEntries)
                || node.length() + words.bytes()
                        >= (maxBytes > 0 ? Math.min(maxBytes, MAX_ENTRY_BYTES) : MAX_ENTRY_BYTES);
    }

    /** Makes tombstones of a node's entries that are due and may go. Returns the last, or else {@code highest}. */
    private StreamId trimWithin(StreamNode node, Trim trim, @Nullable References references, StreamId highest) {
        StreamId last = highest;
        int dropped = 0;
        StreamCursor cursor = range(node.base, StreamId.MAX, false);
        for (int left = node.live(); left > 0 && cursor.next(); left--) {
            StreamId id = cursor.id();
            if (length - dropped <= trim.maxLength() && !trim.minId().isAfter(id)) {
                break;
            }
            if (trim.policy() == ReferencePolicy.DELREF) {
                requireNonNull(references).release(id);
            } else if (references != null && references.isReferenced(id)) {
                continue;
            }
            node.markDeleted(cursor.position());
            dropped++;
            last = id;
        }
        countDeleted(node, dropped);
        return last;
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

    /** Packs a node that is to have a successor. Returns an array that is then free for reuse, if any is. */
    private byte @Nullable [] seal(StreamNode node) {
        if (node.page != null) {
            return null;
        }
        if (footprint.bytes() >= NodePages.FROM_STREAM_BYTES && NodePages.takes(node)) {
            pages = pages == null ? new NodePages(footprint) : pages;
            return pages.add(node);
        }
        long before = node.memoryBytes();
        byte[] spare = node.seal();
        footprint.add(node.memoryBytes() - before);
        return spare;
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
        if (node.page != null) {
            requireNonNull(pages).remove(node, nodes.lower(node.base) == null);
        }
        if (pages != null && footprint.bytes() < NodePages.UNTIL_STREAM_BYTES) {
            pages.dissolve(nodes);
        }
    }
}
