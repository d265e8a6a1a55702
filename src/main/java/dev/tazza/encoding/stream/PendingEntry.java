package dev.tazza.encoding.stream;

/** An entry that has been delivered and not yet acknowledged. Its group's tree and its consumer's share this object. */
public final class PendingEntry implements RadixTree.Item {
    static final int OWN_BYTES = 48;

    GroupConsumer owner;

    private final long millis;
    private final long sequence;
    private long deliveredAtMillis;
    private long deliveries;

    PendingEntry(StreamId id, GroupConsumer owner) {
        millis = id.millis();
        sequence = id.sequence();
        this.owner = owner;
    }

    @Override
    public StreamId key() {
        return new StreamId(millis, sequence);
    }

    public GroupConsumer owner() {
        return owner;
    }

    public long deliveredAtMillis() {
        return deliveredAtMillis;
    }

    public long deliveries() {
        return deliveries;
    }

    /** Zero if the clock has gone back since the delivery. */
    public long idleMillis(long nowMillis) {
        return Math.max(0, nowMillis - deliveredAtMillis);
    }

    public void delivered(long atMillis, long timesInAll) {
        deliveredAtMillis = atMillis;
        deliveries = timesInAll;
    }
}
