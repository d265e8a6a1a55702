package dev.tazza.replication.replica;

import dev.tazza.persistence.aof.AppendOnlyFile;
import java.util.ArrayDeque;

/** Works out up to which offset of the primary's stream this replica's log has been synced. */
final class DurableOffset {
    static final long NONE = -1;

    /** The AOF holds the stream up to {@code offset} once it is synced up to {@code aofPosition}. */
    private record Mark(long aofPosition, long offset) {}

    /** Past this many, as under {@code appendfsync no}, the newest stands for all that follow. */
    private static final int MAX_MARKS = 256;

    private final AppendOnlyFile aof;
    private final ArrayDeque<Mark> marks = new ArrayDeque<>();
    private long durable = NONE;

    DurableOffset(AppendOnlyFile aof) {
        this.aof = aof;
    }

    /** Notes where the AOF and the stream stand, so that a sync that ends after more writes counts up to here. */
    void mark(long offset) {
        if (marks.size() == MAX_MARKS) {
            marks.removeLast();
        }
        marks.add(new Mark(aof.position(), offset));
    }

    /** {@code offset} is how much has been applied. */
    long get(long offset) {
        if (!aof.isEnabled()) {
            marks.clear();
            durable = NONE;
        } else if (aof.hasSynced(aof.position())) {
            marks.clear();
            durable = offset;
        }
        while (!marks.isEmpty() && aof.hasSynced(marks.element().aofPosition())) {
            durable = marks.remove().offset();
        }
        return durable;
    }
}
