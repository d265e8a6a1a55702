package dev.tazza.persistence.aof;

import dev.tazza.bytes.Longs;
import dev.tazza.bytes.Slice;
import java.util.Map;

/**
 * The replication offsets at which an incr file began and was closed, as the manifest gives them. They keep
 * {@code master_repl_offset} from going back at a restart. No data depends on them, so a bad one counts as absent.
 */
record OffsetSpan(long start, long end) {
    static final int MAX_TEXT_BYTES = 64;

    private static final long NONE = -1;
    static final OffsetSpan UNKNOWN = new OffsetSpan(NONE, NONE);

    static OffsetSpan from(long start) {
        return new OffsetSpan(start, NONE);
    }

    static OffsetSpan parse(Map<String, Slice> fields) {
        long start = offset(fields, "startoffset");
        return start == NONE ? UNKNOWN : new OffsetSpan(start, offset(fields, "endoffset"));
    }

    /** Where a restart goes on. Without an end, the file's size stands for what was replicated meanwhile. */
    long resumeAt(long fileBytes) {
        return end != NONE ? end : Math.max(0, start) + fileBytes;
    }

    OffsetSpan reopened() {
        return from(start);
    }

    /** An end is noted only if a restart would otherwise fall short of it, which spares most shutdowns a write. */
    OffsetSpan closedAt(long offset, long fileBytes) {
        return start != NONE && offset > resumeAt(fileBytes) ? new OffsetSpan(start, offset) : this;
    }

    String format() {
        return (start == NONE ? "" : " startoffset " + start) + (end == NONE ? "" : " endoffset " + end);
    }

    private static long offset(Map<String, Slice> fields, String name) {
        long offset = fields.containsKey(name) ? Longs.parse(fields.get(name)) : NONE;
        return offset >= 0 && offset <= Long.MAX_VALUE / 2 ? offset : NONE;
    }
}
