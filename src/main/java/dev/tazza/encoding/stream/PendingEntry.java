package dev.tazza.encoding.stream;

import org.jspecify.annotations.Nullable;

/**
 * An entry that has been delivered and not yet acknowledged. Its group's tree and its consumer's share this object. One
 * that a consumer has handed back with XNACK is <i>nacked</i>: it has no owner, and counts as delivered at the epoch.
 */
public final class PendingEntry implements RadixTree.Item {
    static final int OWN_BYTES = 56;

    @Nullable
    GroupConsumer owner;

    long deliveredAtMillis;
    long deliveries;

    /** Its place among all that its group has delivered or taken back, which orders those of one millisecond. */
    long turn;

    private final long millis;
    private final long sequence;

    PendingEntry(StreamId id) {
        millis = id.millis();
        sequence = id.sequence();
    }

    @Override
    public StreamId key() {
        return new StreamId(millis, sequence);
    }

    /** Null if it is nacked. */
    public @Nullable GroupConsumer owner() {
        return owner;
    }

    public long deliveredAtMillis() {
        return deliveredAtMillis;
    }

    public long deliveries() {
        return deliveries;
    }

    /** The count after one more delivery. It stays at the highest number, which marks a fatal failure. */
    public long deliveriesAfterNext() {
        return deliveries == Long.MAX_VALUE ? deliveries : deliveries + 1;
    }

    /** Zero if the clock has gone back since the delivery. */
    public long idleMillis(long nowMillis) {
        return Math.max(0, nowMillis - deliveredAtMillis);
    }

    /** Whether it has waited long enough to be claimed, as a nacked one always has. */
    public boolean isIdle(long minIdleMillis, long nowMillis) {
        return owner == null || idleMillis(nowMillis) >= minIdleMillis;
    }
}
