package dev.tazza.engine;

import dev.tazza.resp.RequestBatch;
import java.util.ArrayDeque;
import org.jspecify.annotations.Nullable;

/** A client's requests that have not finished. One that blocks stays at the head, so its arguments need no copy. */
final class RequestQueue {
    /** The index of the next request in the first batch. */
    int next;

    private final ArrayDeque<RequestBatch> batches = new ArrayDeque<>(1);
    private long bytes;

    void add(RequestBatch batch) {
        batches.add(batch);
        bytes += batch.length();
    }

    @Nullable
    RequestBatch first() {
        return batches.peek();
    }

    void removeFirst() {
        bytes -= batches.remove().length();
        next = 0;
    }

    long bytes() {
        return bytes;
    }

    void clear() {
        batches.clear();
        bytes = 0;
    }
}
