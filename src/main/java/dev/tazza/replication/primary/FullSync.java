package dev.tazza.replication.primary;

import dev.tazza.engine.memory.HeapShare;
import dev.tazza.persistence.RdbFileLoader;
import dev.tazza.replication.backlog.ReplicationBacklog;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** One snapshot on its way to the replicas that were waiting when it started. It goes at the pace of the slowest. */
abstract sealed class FullSync permits DisklessSync, DiskBasedSync, FunctionsSync {
    /** Nothing more is produced unasked while the slowest replica has this much to take. */
    static final int AHEAD_BYTES = (int) HeapShare.of(64, 4 << 20);

    private static final Logger LOG = LoggerFactory.getLogger(FullSync.class);

    /** All that goes over the wire, the header and any end mark included. */
    final ReplicationBacklog payload = new ReplicationBacklog(0);

    private final List<Replica> receivers;
    private boolean complete;

    FullSync(List<Replica> receivers) {
        this.receivers = new ArrayList<>(receivers);
    }

    abstract boolean endsWithMark();

    /** Whether the dataset is still being walked. */
    boolean isSnapshotting() {
        return false;
    }

    /** What waits to join the payload and is not on disk. */
    long spooledInMemoryBytes() {
        return 0;
    }

    /** There is room for more of the payload. */
    void produce() throws IOException {}

    /** Gives up whatever it holds, finished or not. */
    void close() {}

    final boolean isComplete() {
        return complete;
    }

    /** What has piled up in memory for a replica at {@code position} because keys changed before the walk reached them. */
    final long excessBytes(long position) {
        return Math.max(0, payload.end() - position - 2L * AHEAD_BYTES) + spooledInMemoryBytes();
    }

    /** Drops what everyone has taken, and asks for more. Returns false once no one is left to take any. */
    final boolean advance() {
        receivers.removeIf(replica -> replica.phase != Replica.Phase.RECEIVING_SNAPSHOT || replica.client.isLeaving());
        if (receivers.isEmpty()) {
            close();
            return false;
        }
        payload.releaseBefore(
                receivers.stream().mapToLong(Replica::payloadPosition).min().orElseThrow());
        if (!complete && payload.length() < AHEAD_BYTES) {
            try {
                produce();
            } catch (IOException | RuntimeException | OutOfMemoryError e) {
                // What had been read for the payload is gone, and what follows a gap is of no use.
                abandon(e);
                close();
            }
        }
        return true;
    }

    final void complete() {
        complete = true;
    }

    final void abandon(Throwable cause) {
        LOG.warn("A full sync failed: {}", RdbFileLoader.describe(cause));
        receivers.forEach(replica -> replica.client.close());
    }
}
