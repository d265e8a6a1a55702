package dev.tazza.encoding.stream;

import static java.util.Objects.requireNonNull;

import dev.tazza.bytes.Slice;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.OptionalLong;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Readers that share one place in a stream. A pending entry belongs to one of them, unless it is nacked. */
public final class ConsumerGroup implements RadixTree.Item {
    private static final int OWN_BYTES = 240;

    private final StreamLog stream;
    private final NameKey name;
    private final Footprint footprint;
    private final RadixTree<GroupConsumer> consumers;
    private final RadixTree<PendingEntry> pending;
    private StreamId lastDelivered = StreamId.MIN;
    private long entriesRead;
    private long turns;
    private int nacked;
    private @Nullable ClaimQueue claimQueue;

    ConsumerGroup(StreamLog stream, Slice name, Footprint footprint) {
        this.stream = stream;
        this.name = new NameKey(name.copy());
        this.footprint = footprint;
        consumers = new RadixTree<>(footprint);
        pending = new RadixTree<>(footprint);
        footprint.add(OWN_BYTES + (long) name.length());
    }

    @Override
    public RadixTree.Key key() {
        return name;
    }

    public Slice name() {
        return name.text();
    }

    public StreamId lastDelivered() {
        return lastDelivered;
    }

    /** How many of all the entries ever added lie behind the group, or {@link StreamLog#UNKNOWN}. */
    public long entriesRead() {
        return entriesRead;
    }

    /** How many entries lie ahead of the group. Empty if deletions make it impossible to tell without counting. */
    public OptionalLong lag() {
        if (stream.length() == 0 || (stream.firstId().isAfter(lastDelivered) && !stream.hasGaps())) {
            return OptionalLong.of(stream.length());
        }
        long read = canCountOn() ? entriesRead : stream.entriesAddedUpTo(lastDelivered);
        return read == StreamLog.UNKNOWN ? OptionalLong.empty() : OptionalLong.of(stream.entriesAdded() - read);
    }

    public void moveTo(StreamId id, long read) {
        lastDelivered = id;
        entriesRead = read;
    }

    /** Steps on to the entry that comes next. */
    public void advanceTo(StreamId id) {
        // A group behind the first entry has missed those that were trimmed.
        boolean missedNone = canCountOn() && !stream.firstId().isAfter(lastDelivered);
        moveTo(id, missedNone ? entriesRead + 1 : stream.entriesAddedUpTo(id));
    }

    public RadixTree<GroupConsumer> consumers() {
        return consumers;
    }

    public @Nullable GroupConsumer consumer(Slice consumerName) {
        return consumers.get(new NameKey(consumerName));
    }

    /** The name must be free. */
    public GroupConsumer addConsumer(Slice consumerName, long nowMillis) {
        GroupConsumer consumer = new GroupConsumer(consumerName, footprint);
        consumer.seenAt(nowMillis);
        consumers.add(consumer);
        footprint.add(consumer.ownBytes());
        return consumer;
    }

    /** Its pending entries go with it. */
    public void removeConsumer(GroupConsumer consumer) {
        consumer.pending().forEach(this::release);
        consumers.remove(consumer);
        footprint.add(-consumer.ownBytes());
    }

    public RadixTree<PendingEntry> pending() {
        return pending;
    }

    /** Makes {@code id} pending for {@code owner}, taking it from whoever had it. */
    public PendingEntry deliver(StreamId id, GroupConsumer owner, long atMillis, long deliveries) {
        return assign(id, owner, atMillis, deliveries);
    }

    /** Makes {@code id} pending for no one, to be claimed after those that were nacked before it. */
    public void nack(StreamId id, long deliveries) {
        assign(id, null, 0, deliveries);
    }

    /** Ends the wait for an acknowledgement. Returns whether there was one. */
    public boolean acknowledge(StreamId id) {
        PendingEntry entry = pending.get(id);
        if (entry != null) {
            release(entry);
        }
        return entry != null;
    }

    public void release(PendingEntry entry) {
        pending.remove(entry);
        unassign(entry);
        footprint.add(-PendingEntry.OWN_BYTES);
    }

    public int nackedCount() {
        return nacked;
    }

    /** The nacked entries in the order in which they were handed back. This looks at all that are pending. */
    public List<PendingEntry> nackedEntries() {
        List<PendingEntry> entries = new ArrayList<>(nacked);
        for (Iterator<PendingEntry> iterator = pending.iterator(); entries.size() < nacked; ) {
            PendingEntry entry = iterator.next();
            if (entry.owner == null) {
                entries.add(entry);
            }
        }
        entries.sort(ClaimQueue.ORDER);
        return entries;
    }

    /** The pending entries that the stream still has, in the order of claiming, for as long as they are {@code due}. */
    public List<PendingEntry> nextToClaim(long limit, Predicate<PendingEntry> due) {
        if (claimQueue == null) {
            claimQueue = new ClaimQueue(pending, footprint);
        }
        return claimQueue.head(stream, limit, due);
    }

    /** For when an ID that the stream had lost may come back. */
    void discardClaimQueue() {
        if (claimQueue != null) {
            claimQueue.discard();
            claimQueue = null;
        }
    }

    long memoryBytes() {
        return footprint.bytes();
    }

    void copyConsumersTo(ConsumerGroup copy) {
        for (GroupConsumer consumer : consumers) {
            GroupConsumer twin = copy.addConsumer(consumer.name(), consumer.seenAtMillis());
            twin.activeAt(consumer.activeAtMillis());
            consumer.pending().forEach(entry -> copy.adopt(entry, twin));
        }
        nackedEntries().forEach(entry -> copy.adopt(entry, null));
        copy.turns = turns;
    }

    private void adopt(PendingEntry original, @Nullable GroupConsumer owner) {
        assign(original.key(), owner, original.deliveredAtMillis, original.deliveries).turn = original.turn;
    }

    private PendingEntry assign(StreamId id, @Nullable GroupConsumer owner, long atMillis, long deliveries) {
        PendingEntry entry = new PendingEntry(id);
        if (pending.add(entry)) {
            footprint.add(PendingEntry.OWN_BYTES);
        } else {
            entry = requireNonNull(pending.get(id));
            unassign(entry);
        }
        entry.owner = owner;
        entry.deliveredAtMillis = atMillis;
        entry.deliveries = deliveries;
        entry.turn = turns++;
        if (owner == null) {
            countNacked(1);
        } else {
            owner.pending().add(entry);
        }
        if (claimQueue != null) {
            claimQueue.add(entry);
        }
        return entry;
    }

    private void unassign(PendingEntry entry) {
        if (claimQueue != null) {
            claimQueue.remove(entry);
        }
        if (entry.owner == null) {
            countNacked(-1);
        } else {
            entry.owner.pending().remove(entry);
        }
    }

    private void countNacked(int change) {
        nacked += change;
        stream.nacked += change;
    }

    private boolean canCountOn() {
        return entriesRead != StreamLog.UNKNOWN && !stream.hasDeletedFrom(lastDelivered);
    }
}
