package dev.tazza.engine.memory;

import dev.tazza.keyspace.Keyspace;
import java.util.EnumMap;
import java.util.Map;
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
        LOG_BUFFER(false);

        /** Buffers that evicting a key would only lengthen do not count against {@code maxmemory}. */
        private final boolean limited;

        Account(boolean limited) {
            this.limited = limited;
        }
    }

    /** Room kept for the next replies. If it counted as used, the messages that an eviction sends would cause more. */
    private long spareClientBytes;

    private final Keyspace keyspace;
    private final Map<Account, LongSupplier> accounts = new EnumMap<>(Account.class);
    private long clientBytes;
    private long limitedAccountBytes;
    private long exemptAccountBytes;
    private long unusedPageBytes;
    private long peakBytes;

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

    /** All that is used, the holes in the pages and the clients' spare room. */
    public long footprintBytes() {
        return usedBytes() + unusedPageBytes + spareClientBytes;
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
        unusedPageBytes = keyspace.unusedBytes();
        peakBytes = Math.max(peakBytes, usedBytes());
    }
}
