package dev.tazza.engine.memory;

import dev.tazza.keyspace.Keyspace;
import java.util.EnumMap;
import java.util.Map;
import java.util.function.LongConsumer;
import java.util.function.LongSupplier;

/** What the server's memory is spent on. Each part counts its own as it goes; the JVM is never asked. */
public final class MemoryLedger {
    /** A use of memory other than keys and clients. */
    public enum Account {
        SCRIPTS(true),
        FUNCTIONS(true),
        TRACKING(true),
        REPLICATION_BACKLOG(true),
        /** What the backlog holds beyond its size, for replicas that lag. */
        REPLICA_BUFFERS(false),
        CLUSTER_LINKS(false),
        LOG_BUFFER(false);

        /** Buffers that evicting a key would only lengthen do not count against {@code maxmemory}. */
        private final boolean limited;

        Account(boolean limited) {
            this.limited = limited;
        }
    }

    /**
     * Holes up to this much are left to the heap's reserve. A cache makes a hole with each eviction and fills it with
     * the next write, so counting those would have it evict again for what it has just freed.
     */
    private static final long PASSING_HOLE_BYTES = HeapShare.of(48, Long.MAX_VALUE);

    /** Room kept for the next replies. If it counted as used, the messages that an eviction sends would cause more. */
    private long spareClientBytes;

    private final Keyspace keyspace;
    private final Map<Account, LongSupplier> accounts = new EnumMap<>(Account.class);
    private LongConsumer inputListener = bytes -> {};
    private long clientBytes;
    private long limitedAccountBytes;
    private long exemptAccountBytes;
    private long lastingHoleBytes;
    private long peakBytes;
    private long peakAtMillis;

    public MemoryLedger(Keyspace keyspace) {
        this.keyspace = keyspace;
    }

    /** {@code bytes} is asked at each tick. */
    public void open(Account account, LongSupplier bytes) {
        accounts.put(account, bytes);
    }

    public long bytes(Account account) {
        LongSupplier bytes = accounts.get(account);
        return bytes == null ? 0 : bytes.getAsLong();
    }

    public long clientBytes() {
        return clientBytes;
    }

    public void addClientBytes(long change) {
        clientBytes += change;
    }

    /** Says that a client has sent this much of a request that is not complete. */
    void inputGrew(long bytes) {
        inputListener.accept(bytes);
    }

    void onInputGrowth(LongConsumer listener) {
        inputListener = listener;
    }

    public void addSpareClientBytes(long change) {
        spareClientBytes += change;
    }

    /** What {@code maxmemory} limits. */
    public long limitedBytes() {
        return keyspace.usedBytes() + clientBytes + limitedAccountBytes;
    }

    public long exemptBytes() {
        return exemptAccountBytes;
    }

    public long usedBytes() {
        return limitedBytes() + exemptAccountBytes;
    }

    /** All that is used, the lasting holes in the pages and the clients' spare room. */
    public long footprintBytes() {
        return usedBytes() + lastingHoleBytes + spareClientBytes;
    }

    public long peakAtMillis() {
        return peakAtMillis;
    }

    public long peakBytes() {
        return peakBytes;
    }

    /** Brings the accounts, the holes and the peak up to date. */
    public void audit() {
        limitedAccountBytes = 0;
        exemptAccountBytes = 0;
        accounts.forEach((account, bytes) -> {
            if (account.limited) {
                limitedAccountBytes += bytes.getAsLong();
            } else {
                exemptAccountBytes += bytes.getAsLong();
            }
        });
        countHoles();
        keyspace.forgetRemovedElements();
        if (usedBytes() > peakBytes) {
            peakBytes = usedBytes();
            peakAtMillis = keyspace.nowMillis();
        }
    }

    /** Compacts pages until {@code deadlineNanos} if their holes are adding to the footprint. */
    void reclaimHoles(long deadlineNanos) {
        countHoles();
        if (lastingHoleBytes > 0) {
            keyspace.tidy(deadlineNanos);
            countHoles();
        }
    }

    /** See {@link Keyspace#longestElementBytes()}. */
    long longestElementBytes() {
        return keyspace.longestElementBytes();
    }

    void noteElement(int bytes) {
        keyspace.noteElement(bytes);
    }

    private void countHoles() {
        lastingHoleBytes = Math.max(0, keyspace.unusedBytes() - PASSING_HOLE_BYTES);
    }
}
