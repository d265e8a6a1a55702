package dev.tazza.encoding.stream;

import static java.util.Objects.requireNonNull;

import dev.tazza.bytes.Slice;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;

/** Readers that share one place in a stream. Every pending entry belongs to exactly one of them. */
public final class ConsumerGroup implements RadixTree.Item {
    private static final int OWN_BYTES = 224;

    private final StreamLog stream;
    private final NameKey name;
    private final Footprint footprint;
    private final RadixTree<GroupConsumer> consumers;
    private final RadixTree<PendingEntry> pending;
    private StreamId lastDelivered = StreamId.MIN;
    private long entriesRead;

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
        if (stream.entriesAdded() == 0) {
            return OptionalLong.of(0);
        }
        long read = canCountFrom(lastDelivered) ? entriesRead : stream.entriesAddedUpTo(lastDelivered);
        return read == StreamLog.UNKNOWN ? OptionalLong.empty() : OptionalLong.of(stream.entriesAdded() - read);
    }

    public void moveTo(StreamId id, long read) {
        lastDelivered = id;
        entriesRead = read;
    }

    /** Steps on to the entry that comes next. */
    public void advanceTo(StreamId id) {
        moveTo(id, canCountFrom(id) ? entriesRead + 1 : stream.entriesAddedUpTo(id));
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
    public PendingEntry assign(StreamId id, GroupConsumer owner) {
        PendingEntry entry = new PendingEntry(id, owner);
        if (pending.add(entry)) {
            footprint.add(PendingEntry.OWN_BYTES);
        } else {
            entry = requireNonNull(pending.get(id));
            entry.owner.pending().remove(entry);
            entry.owner = owner;
        }
        owner.pending().add(entry);
        return entry;
    }

    /** Ends the wait for an acknowledgement. */
    public void release(PendingEntry entry) {
        pending.remove(entry);
        entry.owner.pending().remove(entry);
        footprint.add(-PendingEntry.OWN_BYTES);
    }

    long memoryBytes() {
        return footprint.bytes();
    }

    void copyConsumersTo(ConsumerGroup copy) {
        for (GroupConsumer consumer : consumers) {
            GroupConsumer twin = copy.addConsumer(consumer.name(), consumer.seenAtMillis());
            twin.activeAt(consumer.activeAtMillis());
            for (PendingEntry entry : consumer.pending()) {
                copy.assign(entry.key(), twin).delivered(entry.deliveredAtMillis(), entry.deliveries());
            }
        }
    }

    private boolean canCountFrom(StreamId id) {
        return entriesRead != StreamLog.UNKNOWN && !stream.hasGapFrom(id);
    }
}
