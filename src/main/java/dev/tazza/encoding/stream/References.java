package dev.tazza.encoding.stream;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.PriorityQueue;
import java.util.Queue;

/**
 * Tells one command which groups still refer to the entries that it is removing.
 *
 * <p>No index of that is kept, since it would cost every delivery. The groups' pending lists are merged as the IDs are
 * asked for instead, so a run of ascending IDs costs the groups once, and not once for each ID.
 */
public final class References {
    /** The group has nothing pending between the last ID that was asked for and this one. */
    private record Next(StreamId id, ConsumerGroup group) {}

    private final StreamLog stream;
    private final Queue<Next> merge = new PriorityQueue<>(Comparator.comparing(Next::id));
    private StreamId readByAll = StreamId.MAX;
    private StreamId asked = StreamId.MIN;

    public References(StreamLog stream) {
        this.stream = stream;
        start();
    }

    /** Whether some group has yet to read this far. */
    public boolean isUnread(StreamId id) {
        return id.isAfter(readByAll);
    }

    public boolean isReferenced(StreamId id) {
        return isUnread(id) || seek(id);
    }

    /** Ends the wait for {@code id} in every group, and returns those that had it pending. */
    public List<ConsumerGroup> release(StreamId id) {
        List<ConsumerGroup> holders = new ArrayList<>();
        while (seek(id)) {
            ConsumerGroup group = merge.element().group();
            group.acknowledge(id);
            holders.add(group);
        }
        return holders;
    }

    /** Returns whether a group has {@code id} pending, and puts such a one at the head of the merge. */
    private boolean seek(StreamId id) {
        if (asked.isAfter(id)) {
            start();
        }
        asked = id;
        for (Next head = merge.peek(); head != null && !head.id().isAfter(id); head = merge.peek()) {
            if (head.group().pending().get(id) != null) {
                return true;
            }
            PendingEntry later = merge.remove().group().pending().higher(id);
            if (later != null) {
                merge.add(new Next(later.key(), head.group()));
            }
        }
        return false;
    }

    private void start() {
        merge.clear();
        for (ConsumerGroup group : stream.groups()) {
            merge.add(new Next(StreamId.MIN, group));
            if (readByAll.isAfter(group.lastDelivered())) {
                readByAll = group.lastDelivered();
            }
        }
    }
}
