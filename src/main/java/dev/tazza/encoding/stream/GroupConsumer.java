package dev.tazza.encoding.stream;

import dev.tazza.bytes.Slice;

/** One reader in a {@link ConsumerGroup}, with the entries that it has yet to acknowledge. */
public final class GroupConsumer implements RadixTree.Item {
    /** The active time of a consumer that has never been given an entry. */
    public static final long NEVER = -1;

    private static final int OWN_BYTES = 136;

    private final NameKey name;
    private final RadixTree<PendingEntry> pending;
    private long seenAtMillis;
    private long activeAtMillis = NEVER;

    GroupConsumer(Slice name, Footprint footprint) {
        this.name = new NameKey(name.copy());
        pending = new RadixTree<>(footprint);
    }

    @Override
    public RadixTree.Key key() {
        return name;
    }

    public Slice name() {
        return name.text();
    }

    public RadixTree<PendingEntry> pending() {
        return pending;
    }

    /** When it last tried to read or claim. */
    public long seenAtMillis() {
        return seenAtMillis;
    }

    public void seenAt(long millis) {
        seenAtMillis = millis;
    }

    /** When it last succeeded, or {@link #NEVER}. */
    public long activeAtMillis() {
        return activeAtMillis;
    }

    public void activeAt(long millis) {
        activeAtMillis = millis;
    }

    long ownBytes() {
        return OWN_BYTES + (long) name().length();
    }
}
