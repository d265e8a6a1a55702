package dev.tazza.engine;

import dev.tazza.resp.RequestBatch;

/** What has crossed one connection, or all those of one thread. Only the executor counts. */
public final class Traffic {
    private long reads;
    private long batches;
    private long requests;
    private long inputBytes;
    private long writes;
    private long outputBytes;

    public long reads() {
        return reads;
    }

    /** The reads that completed a request. */
    public long batches() {
        return batches;
    }

    public long requests() {
        return requests;
    }

    public long inputBytes() {
        return inputBytes;
    }

    public long writes() {
        return writes;
    }

    public long outputBytes() {
        return outputBytes;
    }

    public void sent(long bytes) {
        writes++;
        outputBytes += bytes;
    }

    void received(RequestBatch batch) {
        reads++;
        batches++;
        requests += batch.requests();
        inputBytes += batch.length();
    }

    void receivedPart() {
        reads++;
    }
}
