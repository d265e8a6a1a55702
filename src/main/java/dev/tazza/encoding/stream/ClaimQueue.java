package dev.tazza.encoding.stream;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.Iterator;
import java.util.List;
import java.util.NavigableSet;
import java.util.TreeSet;
import java.util.function.Predicate;

/**
 * A group's pending entries in the order in which XREADGROUP CLAIM takes them: the nacked ones as they were handed
 * back, then the rest from the longest idle. A group builds one when it is first asked, so others pay nothing.
 */
final class ClaimQueue {
    static final Comparator<PendingEntry> ORDER = Comparator.<PendingEntry, Boolean>comparing(
                    entry -> entry.owner != null)
            .thenComparingLong(entry -> entry.deliveredAtMillis)
            .thenComparingLong(entry -> entry.turn);

    private static final int OWN_BYTES = 88;
    private static final int BYTES_PER_ENTRY = 40;

    private final NavigableSet<PendingEntry> entries = new TreeSet<>(ORDER);
    private final Footprint footprint;

    ClaimQueue(Iterable<PendingEntry> pending, Footprint groupFootprint) {
        footprint = new Footprint(groupFootprint);
        footprint.add(OWN_BYTES);
        pending.forEach(this::add);
    }

    void add(PendingEntry entry) {
        entries.add(entry);
        footprint.add(BYTES_PER_ENTRY);
    }

    /** Must come before any change to the entry's owner or time. */
    void remove(PendingEntry entry) {
        if (entries.remove(entry)) {
            footprint.add(-BYTES_PER_ENTRY);
        }
    }

    /**
     * The first entries, up to {@code limit} and while they are {@code due}. Those that the stream no longer has leave
     * the queue on the way, or a capped stream's dead ones would be stepped over by every read.
     */
    List<PendingEntry> head(StreamLog stream, long limit, Predicate<PendingEntry> due) {
        List<PendingEntry> head = new ArrayList<>();
        for (Iterator<PendingEntry> iterator = entries.iterator(); head.size() < limit && iterator.hasNext(); ) {
            PendingEntry entry = iterator.next();
            if (!due.test(entry)) {
                break;
            }
            if (stream.find(entry.key()) != null) {
                head.add(entry);
            } else {
                iterator.remove();
                footprint.add(-BYTES_PER_ENTRY);
            }
        }
        return head;
    }

    /** Takes its bytes off its group's count. */
    void discard() {
        footprint.add(-footprint.bytes());
    }
}
