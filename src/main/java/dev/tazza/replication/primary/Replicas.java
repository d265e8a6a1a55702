package dev.tazza.replication.primary;

import dev.tazza.bytes.Slice;
import dev.tazza.config.Settings;
import dev.tazza.config.type.OutputLimitsSetting;
import dev.tazza.engine.Client;
import dev.tazza.engine.Command;
import dev.tazza.engine.OnDemand;
import dev.tazza.engine.Scheduler;
import dev.tazza.engine.ServerMode;
import dev.tazza.replication.backlog.ReplicationBacklog;
import dev.tazza.replication.backlog.ReplicationHistory;
import dev.tazza.replication.backlog.ReplicationStats;
import dev.tazza.replication.backlog.ReplicationStream;
import dev.tazza.replication.backlog.Stopwatch;
import dev.tazza.resp.CommandError;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Admits replicas, feeds them once in each cycle, and drops those that stall. */
public final class Replicas {
    private static final Logger LOG = LoggerFactory.getLogger(Replicas.class);
    private static final int QUOTED_REPLY_BYTES = 128;
    private static final String NOT_FOR_VALKEY = "the data holds what this Valkey cannot load: an array, a stream with"
            + " released entries or idempotent producers, or (before 9.0) a hash field with an expiry";

    private final ReplicationHistory history;
    private final ReplicationStream stream;
    private final FullSyncs syncs;
    private final ReplicationStats stats;
    private final Settings settings;
    private final ServerMode mode;
    private final Scheduler scheduler;
    private final OnDemand listenerGate;
    private final List<Replica> all = new ArrayList<>();
    private final Stopwatch sincePing = new Stopwatch();
    private final Stopwatch sinceBlankLine = new Stopwatch();
    private final Stopwatch unneeded = new Stopwatch();

    /** Even without a configured limit, a replica may not fill the heap. */
    private final long ceilingBytes = Runtime.getRuntime().maxMemory() / 4;

    /** For what is written after the replies of a cycle, which would otherwise wait for the next event. */
    private final Scheduler.Job lateFeed = deadlineNanos -> {
        feed();
        return false;
    };

    private boolean pinging = true;

    public Replicas(
            ReplicationHistory history,
            ReplicationStream stream,
            FullSyncs syncs,
            ReplicationStats stats,
            Settings settings,
            ServerMode mode,
            Scheduler scheduler,
            OnDemand listenerGate) {
        this.history = history;
        this.stream = stream;
        this.syncs = syncs;
        this.stats = stats;
        this.settings = settings;
        this.mode = mode;
        this.scheduler = scheduler;
        this.listenerGate = listenerGate;
        stream.onGap(this::dropAll);
        scheduler.background(lateFeed);
    }

    /** Those that are connected, oldest first. */
    public List<Replica> list() {
        return all.stream().filter(replica -> !replica.client.isLeaving()).toList();
    }

    /** Answers SYNC. */
    public void admitLegacy(Client client) {
        startFullSync(client, true);
    }

    /** Answers PSYNC from a server that holds the stream {@code id} up to {@code offset}. */
    public void admit(Client client, String id, long offset) {
        if (canContinue(ReplconfOptions.of(client), id, offset)) {
            Replica replica = enrol(client, false);
            stats.acceptedPartialSyncs++;
            replica.say(replica.replconf.takesNewId ? "+CONTINUE " + history.id() + "\r\n" : "+CONTINUE\r\n");
            replica.resumeAt(offset);
            LOG.info(
                    "Partial resynchronization request from {} accepted, with {} bytes to catch up on.",
                    replica,
                    history.offset() - offset);
        } else {
            startFullSync(client, false);
            stats.refusedPartialSyncs += id.startsWith("?") ? 0 : 1;
        }
    }

    public void feed() {
        long needed = history.offset();
        for (int i = 0; i < all.size(); i++) {
            Replica replica = all.get(i);
            if (!replica.client.isLeaving() && isQuiet(replica) && understandsStream(replica)) {
                feed(replica);
            }
            if (replica.client.isLeaving()) {
                forget(i--);
            } else if (replica.phase != Replica.Phase.AWAITING_SNAPSHOT) {
                needed = Math.min(needed, replica.position);
            }
        }
        syncs.advance();
        history.trim(needed);
    }

    public void tick() {
        if (!all.isEmpty() || mode.isReplica()) {
            unneeded.restart();
        }
        if (all.isEmpty()) {
            sincePing.restart();
            dropUnneededBacklog();
            return;
        }
        if (pinging && sincePing.lap(settings.replication.replPingReplicaPeriod.get())) {
            stream.inject(List.of("ping"));
        }
        boolean blankLineDue = sinceBlankLine.lap(1);
        for (Replica replica : list()) {
            if (!replica.isKeptWaiting()) {
                enforceTimeout(replica);
            } else if (blankLineDue) {
                replica.say("\n");
            }
        }
        startSyncIfDue();
    }

    public int count(Predicate<Replica> condition) {
        int count = 0;
        for (int i = 0; i < all.size(); i++) {
            count += condition.test(all.get(i)) ? 1 : 0;
        }
        return count;
    }

    /** Pings move the offset, so they must stop while replicas are to catch up with it exactly. */
    public void pinging(boolean on) {
        pinging = on;
    }

    /** Makes every replica connect again, and so learn that the history has changed. */
    public void dropAll() {
        all.forEach(replica -> replica.client.close());
    }

    private void feed(Replica replica) {
        try {
            replica.feed();
            enforceOutputLimit(replica);
        } catch (RuntimeException | OutOfMemoryError e) {
            // How much it has been sent is not known. It will say so itself when it connects again.
            replica.client.close();
            LOG.warn("Replica {} is closed because sending to it failed", replica, e);
        }
    }

    private Replica enrol(Client client, boolean legacy) {
        Replica replica = client.attach(Replica.class, unused -> new Replica(client, legacy, history, stats));
        client.kind(Client.Kind.REPLICA);
        client.reply().limit(Long.MAX_VALUE);
        listenerGate.acquire();
        all.add(replica);
        LOG.info("Replica {} asks for synchronization", replica);
        return replica;
    }

    private void forget(int index) {
        LOG.info("Connection with replica {} lost.", all.remove(index));
        listenerGate.release();
    }

    private boolean canContinue(ReplconfOptions replconf, String id, long offset) {
        ValkeyRelease valkey = replconf.valkey();
        return history.canContinue(id, offset)
                && !replconf.snapshotOnly
                && (valkey == null || new ValkeyStreamCheck(valkey, history.backlog(), offset).findUnknown() == null);
    }

    private void startFullSync(Client client, boolean legacy) {
        if (!syncs.canLoad(ReplconfOptions.of(client))) {
            LOG.warn("A Valkey replica at {} is refused: {}", client.ends().remote(), NOT_FOR_VALKEY);
            throw CommandError.of("Can't SYNC: " + NOT_FOR_VALKEY);
        }
        Replica replica = enrol(client, legacy);
        stats.fullSyncs++;
        stream.open();
        syncs.enqueue(replica);
        scheduler.post(this::startSyncIfDue);
    }

    private void startSyncIfDue() {
        if (!mode.isLoading()) {
            syncs.startIfDue(() -> scheduler.hurry(lateFeed));
        }
    }

    private static boolean understandsStream(Replica replica) {
        String unknown = replica.findUnknownCommand();
        if (unknown != null) {
            LOG.warn(
                    "Replica {} is Valkey, which would skip a '{}' command, so it must sync in full.",
                    replica,
                    unknown);
            replica.client.close();
        }
        return unknown == null;
    }

    /** A reply would land in the middle of the stream, so a replica that has asked for one is dropped. */
    private boolean isQuiet(Replica replica) {
        Client client = replica.client;
        if (client.reply().length() == 0) {
            return true;
        }
        Command command = client.lastCommand();
        LOG.warn(
                "Replica generated a reply to command '{}', disconnecting it: {}, reply {}",
                command == null ? "<unknown>" : command.name(),
                replica,
                settings.security.loggable(
                        Slice.of(client.reply().contents(new Slice()).abbreviate(QUOTED_REPLY_BYTES))));
        client.close();
        return false;
    }

    private void enforceOutputLimit(Replica replica) {
        OutputLimitsSetting.Limit limit = settings.network.clientOutputBufferLimit.replica();
        long hardBytes = limit.hardBytes() == 0 ? ceilingBytes : Math.min(limit.hardBytes(), ceilingBytes);
        long bytes = replica.memoryBytes();
        // What the backlog would hold anyway costs nothing, and a partial sync may begin that far behind.
        if (bytes > Math.max(hardBytes, settings.replication.replBacklogSize.get() + ReplicationBacklog.BLOCK_BYTES)
                || replica.outstays(limit.softBytes() > 0 && bytes >= limit.softBytes(), limit.softSeconds())) {
            LOG.warn("Replica {} is closed for overcoming of output buffer limits, {} bytes behind.", replica, bytes);
            stats.outputLimitReached();
            replica.client.close();
        }
    }

    private void enforceTimeout(Replica replica) {
        boolean online = replica.isOnline();
        if (!(online && replica.legacy) && replica.silence.seconds() > settings.replication.replTimeout.get()) {
            LOG.warn("Disconnecting timedout replica ({}): {}", online ? "streaming sync" : "full sync", replica);
            replica.client.close();
        }
    }

    private void dropUnneededBacklog() {
        long limitSeconds = settings.replication.replBacklogTtl.get();
        if (history.hasBacklog() && limitSeconds > 0 && unneeded.seconds() > limitSeconds) {
            stream.close();
            LOG.info("Replication backlog freed after {} seconds without connected replicas.", limitSeconds);
        }
    }
}
