package dev.tazza.engine.memory;

import static java.util.Objects.requireNonNull;

import dev.tazza.config.Settings;
import dev.tazza.config.type.OutputLimitsSetting;
import dev.tazza.engine.Client;
import dev.tazza.engine.ClientFlag;
import dev.tazza.engine.Clients;
import dev.tazza.engine.Scheduler;
import dev.tazza.engine.ServerStats;
import dev.tazza.resp.CommandError;
import java.time.InstantSource;
import java.util.ArrayDeque;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.stream.LongStream;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Keeps the number of clients, their buffers and their idleness within bounds, and their memory in the ledger. */
public final class ClientLimits {
    private static final Logger LOG = LoggerFactory.getLogger(ClientLimits.class);
    /** This much output never counts against a limit, as with the fixed buffer of a Redis client. */
    private static final long FREE_OUTPUT_BYTES = 16 << 10;
    /** Even without a configured limit, output stops at this many of the largest strings. */
    private static final long MAX_OUTPUT_IN_BULKS = 4;

    private static final long MIN_OUTPUT_CEILING_BYTES = 2L << 30;
    private static final long MIN_MAXMEMORY_CLIENTS_BYTES = 128 << 10;
    private static final long MAX_INPUT_BYTES_BEFORE_AUTH = 4 << 20;
    private static final long STRANGER_STALL_MILLIS = 1000;
    private static final long LONG_INPUT_BYTES = 512 << 10;
    private static final long SHRINK_AFTER_MILLIS = 2000;
    private static final int MIN_SWEPT_PER_TICK = 200;
    private static final int REMEMBERED_SWEEPS = 8;
    private static final long NOT_OVER = -1;

    private final Clients clients;
    private final MemoryLedger ledger;
    private final ServerStats stats;
    private final Settings settings;
    private final InstantSource clock;
    /** All buffers together never take more. Direct memory, which holds the output, is as large as the heap. */
    private final long totalCeilingBytes = Runtime.getRuntime().maxMemory() / 2;

    private final ArrayDeque<Client> unswept = new ArrayDeque<>();
    private final long[] maxInputBySecond = new long[REMEMBERED_SWEEPS];
    private final long[] maxOutputBySecond = new long[REMEMBERED_SWEEPS];
    private int second;
    private boolean shrinking = true;

    public ClientLimits(
            Clients clients,
            MemoryLedger ledger,
            ServerStats stats,
            Settings settings,
            InstantSource clock,
            Scheduler scheduler) {
        this.clients = clients;
        this.ledger = ledger;
        this.stats = stats;
        this.settings = settings;
        this.clock = clock;
        clients.onConnect(this::greet);
        settings.network.clientOutputBufferLimit.onChange(() -> clients.all().forEach(this::capReplies));
        scheduler.everyTick(this::sweep);
    }

    /** For tests that need the memory of idle clients to stand still. */
    public void shrinkIdleBuffers(boolean shrink) {
        shrinking = shrink;
    }

    public long recentMaxInputBytes() {
        return LongStream.of(maxInputBySecond).max().orElse(0);
    }

    public long recentMaxOutputBytes() {
        return LongStream.of(maxOutputBySecond).max().orElse(0);
    }

    /** Closes a client whose buffers have outgrown their limits, and returns whether it lives. */
    public boolean admit(Client client) {
        if (client.kind() != Client.Kind.NORMAL) {
            return !client.reply.overflowed() || drop(client, "ran out of memory for its output");
        }
        if (!admitInput(client)) {
            return false;
        }
        if (client.reply.overflowed() || exceedsOutputLimit(client)) {
            stats.outputLimitDisconnections++;
            return drop(client, "is closed for overcoming of output buffer limits");
        }
        capReplies(client);
        return true;
    }

    public boolean admitInput(Client client) {
        if (client.inputBytes() > MIN_MAXMEMORY_CLIENTS_BYTES && !survivesCounting(client)) {
            return false;
        }
        long limit = settings.network.clientQueryBufferLimit.get();
        if (client.kind() != Client.Kind.NORMAL
                || client.inputBytes()
                        <= (client.isAuthenticated() ? limit : Math.min(limit, MAX_INPUT_BYTES_BEFORE_AUTH))) {
            return true;
        }
        stats.inputLimitDisconnections++;
        return drop(client, "reached max query buffer length");
    }

    /** Brings the ledger up to date with a client, and drops the largest clients if together they take too much. */
    public void count(Client client) {
        recount(client);
        if (client.countedBytes > LONG_INPUT_BYTES && client.isAuthenticated()) {
            ledger.inputGrew(requireNonNull(client.link()).undecodedBytes());
        }
        long configured = settings.memory.maxmemoryClients.bytesOf(settings.memory.maxmemory.get());
        while (ledger.clientBytes() > totalCeilingBytes && evictLargest(true)) {}
        while (configured > 0
                && ledger.clientBytes() > Math.max(configured, MIN_MAXMEMORY_CLIENTS_BYTES)
                && evictLargest(false)) {}
    }

    /** A large request may have arrived whole since the client was last counted. */
    private boolean survivesCounting(Client client) {
        count(client);
        return !client.is(ClientFlag.CLOSED);
    }

    private void recount(Client client) {
        long bytes = client.is(ClientFlag.CLOSED) || client.kind() != Client.Kind.NORMAL ? 0 : client.memoryBytes();
        ledger.addClientBytes(bytes - client.countedBytes);
        client.countedBytes = bytes;
        int spareBytes = bytes == 0 ? 0 : client.reply.stagingCapacity();
        ledger.addSpareClientBytes(spareBytes - client.countedSpareBytes);
        client.countedSpareBytes = spareBytes;
    }

    private void greet(Client client) {
        if (clients.count() >= settings.network.maxclients.get()) {
            throw CommandError.of("max number of clients reached");
        }
        client.overSoftLimitSinceMillis = NOT_OVER;
        capReplies(client);
    }

    /** Makes a reply that alone breaks the hard limit stop growing. */
    private void capReplies(Client client) {
        long hardBytes = client.kind() == Client.Kind.NORMAL ? limitOf(client).hardBytes() : 0;
        long bulkBytes = Math.min(settings.network.protoMaxBulkLen.get(), Integer.MAX_VALUE);
        long ceiling = Math.min(totalCeilingBytes, Math.max(MIN_OUTPUT_CEILING_BYTES, MAX_OUTPUT_IN_BULKS * bulkBytes));
        client.reply.limit(
                hardBytes == 0 ? ceiling : Math.min(ceiling - FREE_OUTPUT_BYTES, hardBytes) + FREE_OUTPUT_BYTES);
    }

    private OutputLimitsSetting.Limit limitOf(Client client) {
        OutputLimitsSetting limits = settings.network.clientOutputBufferLimit;
        return client.is(ClientFlag.SUBSCRIBED) ? limits.pubsub() : limits.normal();
    }

    private boolean exceedsOutputLimit(Client client) {
        OutputLimitsSetting.Limit limit = limitOf(client);
        long bytes = client.outputBytes();
        if (bytes <= FREE_OUTPUT_BYTES || limit.softBytes() == 0 || bytes < limit.softBytes()) {
            client.overSoftLimitSinceMillis = NOT_OVER;
        } else if (client.overSoftLimitSinceMillis == NOT_OVER) {
            client.overSoftLimitSinceMillis = clock.millis();
        } else if (clock.millis() - client.overSoftLimitSinceMillis > TimeUnit.SECONDS.toMillis(limit.softSeconds())) {
            return true;
        }
        return bytes > FREE_OUTPUT_BYTES && limit.hardBytes() > 0 && bytes >= limit.hardBytes();
    }

    /** Returns whether there was a client to drop. */
    private boolean evictLargest(boolean evenIfExempt) {
        List<Client> candidates = clients.all();
        long before = ledger.clientBytes();
        candidates.forEach(this::recount);
        if (ledger.clientBytes() < before) {
            return true;
        }
        candidates.removeIf(client -> client.countedBytes == 0 || (client.is(ClientFlag.NO_EVICT) && !evenIfExempt));
        if (candidates.isEmpty()) {
            return false;
        }
        stats.evictedClients++;
        drop(
                Collections.max(candidates, Comparator.comparingLong(client -> client.countedBytes)),
                "is evicted: client buffers take too much memory");
        return true;
    }

    /** Always returns false, for "it does not live". */
    private boolean drop(Client client, String cause) {
        LOG.warn("Client id={} addr={} {}", client.id(), client.ends().remote(), cause);
        client.close();
        recount(client);
        return false;
    }

    /** Visits every client about once a second. */
    private void sweep() {
        long nowMillis = clock.millis();
        int slot = Math.floorMod(nowMillis / 1000, REMEMBERED_SWEEPS);
        if (slot != second) {
            second = slot;
            maxInputBySecond[slot] = 0;
            maxOutputBySecond[slot] = 0;
        }
        if (unswept.isEmpty()) {
            unswept.addAll(clients.all());
        }
        for (long left = Math.max(MIN_SWEPT_PER_TICK, clients.count() / Math.max(1, settings.general.hz.get()));
                left > 0 && !unswept.isEmpty();
                left--) {
            Client client = unswept.remove();
            if (!client.is(ClientFlag.CLOSED) && admit(client)) {
                tend(client, nowMillis - client.lastActiveMillis);
            }
        }
    }

    private void tend(Client client, long idleMillis) {
        maxInputBySecond[second] = Math.max(maxInputBySecond[second], client.inputBytes());
        maxOutputBySecond[second] = Math.max(maxOutputBySecond[second], client.outputBytes());
        long timeoutSeconds = settings.network.timeout.get();
        boolean waitsRightfully = client.kind() != Client.Kind.NORMAL
                || client.blockedState != null
                || client.postponed
                || client.is(ClientFlag.SUBSCRIBED)
                || client.is(ClientFlag.MONITORING);
        if (timeoutSeconds > 0 && idleMillis / 1000 > timeoutSeconds && !waitsRightfully) {
            client.close();
        } else if (client.stalled && !client.isAuthenticated() && idleMillis > STRANGER_STALL_MILLIS) {
            // A client that has not signed in and does not read its errors would only hold on to its connection.
            stats.outputLimitDisconnections++;
            client.close();
        } else if (shrinking && idleMillis > SHRINK_AFTER_MILLIS) {
            client.reply.shrink();
            requireNonNull(client.link()).shrink();
        }
        count(client);
    }
}
