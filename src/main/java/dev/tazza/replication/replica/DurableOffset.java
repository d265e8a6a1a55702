package dev.tazza.replication.replica;

import dev.tazza.persistence.aof.AppendOnlyFile;
import java.util.ArrayDeque;

/** Works out up to which offset of the primary's stream this replica's log has been synced. */
final class DurableOffset {
    static final long NONE = -1;

    /** The log holds the stream up to {@code offset} once it is synced up to {@code logPosition}. */
    private record Mark(long logPosition, long offset) {}

    /** Past this many, as under {@code appendfsync no}, the newest stands for all that follow. */
    private static final int MAX_MARKS = 256;

    private final AppendOnlyFile log;
    private final ArrayDeque<Mark> marks = new ArrayDeque<>();
    private long durable = NONE;

    DurableOffset(AppendOnlyFile log) {
        this.log = log;
    }

    /** Notes where the log and the stream stand, so that a sync that ends after more writes counts up to here. */
    void mark(long offset) {
        if (marks.size() == MAX_MARKS) {
            marks.removeLast();
        }
        marks.add(new Mark(log.position(), offset));
    }

    /** {@code offset} is how much has been applied. */
    long get(long offset) {
        if (!log.isEnabled()) {
            marks.clear();
            durable = NONE;
        } else if (log.hasSynced(log.position())) {
            marks.clear();
            durable = offset;
        }
        while (!marks.isEmpty() && log.hasSynced(marks.element().logPosition())) {
            durable = marks.remove().offset();
        }
        return durable;
    }
}
