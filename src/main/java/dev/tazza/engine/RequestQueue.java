package dev.tazza.engine;

import dev.tazza.resp.RequestBatch;
import java.util.ArrayDeque;
import org.jspecify.annotations.Nullable;

/** A client's requests that have not finished. One that blocks stays at the head, so its arguments need no copy. */
public final class RequestQueue {
    /** The index of the next request in the first batch. */
    public int next;

    private final ArrayDeque<RequestBatch> batches = new ArrayDeque<>(1);
    private long bytes;
    private long memoryBytes;

    void add(RequestBatch batch) {
        batches.add(batch);
        bytes += batch.length();
        memoryBytes += batch.memoryBytes();
    }

    @Nullable
    public RequestBatch first() {
        return batches.peek();
    }

    public void removeFirst() {
        RequestBatch batch = batches.remove();
        bytes -= batch.length();
        memoryBytes -= batch.memoryBytes();
        next = 0;
    }

    long bytes() {
        return bytes;
    }

    /** Many times {@link #bytes()} where the requests are tiny, since each has its place in an index. */
    long memoryBytes() {
        return memoryBytes;
    }

    public void clear() {
        batches.clear();
        memoryBytes = 0;
        bytes = 0;
    }
}
