package dev.tazza.engine.loop;

import static java.util.Objects.requireNonNull;

import dev.tazza.config.type.NumberSetting;
import dev.tazza.engine.BlockedClients;
import dev.tazza.engine.Blocking;
import dev.tazza.engine.Client;
import dev.tazza.engine.ClientFlag;
import dev.tazza.engine.Clients;
import dev.tazza.engine.CommandRunner;
import dev.tazza.engine.Journal;
import dev.tazza.engine.Link;
import dev.tazza.engine.Scheduler;
import dev.tazza.engine.ServerStats;
import dev.tazza.engine.memory.ClientLimits;
import java.time.InstantSource;

/** The executor's part of one turn of the loop: all that happens between two polls of the sockets. */
public final class EventLoopCycle {
    private static final long NANOS_PER_SECOND = 1_000_000_000;
    private static final long NANOS_PER_MILLI = 1_000_000;

    private final Clients clients;
    private final Dispatcher dispatcher;
    private final CommandRunner runner;
    private final Journal journal;
    private final BlockedClients blockedClients;
    private final Blocking blocking;
    private final Scheduler scheduler;
    private final ClientLimits limits;
    private final Coalescing coalescing;
    private final ServerStats stats;
    private final InstantSource clock;
    private final NumberSetting hz;
    private long nextTickNanos = System.nanoTime();

    public EventLoopCycle(
            Clients clients,
            Dispatcher dispatcher,
            CommandRunner runner,
            Journal journal,
            BlockedClients blockedClients,
            Blocking blocking,
            Scheduler scheduler,
            ClientLimits limits,
            Coalescing coalescing,
            ServerStats stats,
            InstantSource clock,
            NumberSetting hz) {
        this.clients = clients;
        this.dispatcher = dispatcher;
        this.runner = runner;
        this.journal = journal;
        this.blockedClients = blockedClients;
        this.blocking = blocking;
        this.scheduler = scheduler;
        this.limits = limits;
        this.coalescing = coalescing;
        this.stats = stats;
        this.clock = clock;
        this.hz = hz;
    }

    public void run() {
        long startNanos = System.nanoTime();
        cleanUpDeparted();
        scheduler.runPosted();
        if (blockedClients.countWithDeadline() > 0) {
            blockedClients.timeOutDue(clock.millis());
        }
        serveClients();
        if (startNanos - nextTickNanos >= 0) {
            runner.readClock();
            nextTickNanos = runner.lastNanos() + NANOS_PER_SECOND / Math.max(1, hz.get());
            runner.release();
            scheduler.tick();
        }
        if (scheduler.hasWork()) {
            runner.readClock();
            scheduler.runSlice();
        }
        blocking.serve();
        long endNanos = System.nanoTime();
        stats.cycles++;
        stats.cycleNanos += endNanos - startNanos;
        coalescing.cycleEnded(startNanos, endNanos);
    }

    /** Runs requests, makes their effects durable, and only then sends their replies. */
    public void serveClients() {
        stats.turns += clients.awaitingTurn.size();
        stats.cyclesWithTurns += clients.awaitingTurn.isEmpty() ? 0 : 1;
        dispatcher.giveTurns();
        scheduler.runBeforeReplies();
        for (int left = clients.awaitingFlush.size(); left > 0; left--) {
            Client client = clients.awaitingFlush.remove();
            client.awaitingFlush = false;
            flush(client);
        }
    }

    /** Whether the next cycle has work to do even if no socket has. */
    public boolean hasWork() {
        return clients.hasWork() || scheduler.hasWork();
    }

    /** See {@link Coalescing}. */
    public boolean isWorthPausing() {
        return coalescing.isWorthPausing();
    }

    /** The {@link System#nanoTime()} by which the next cycle must start. */
    public long nextDueNanos() {
        if (blockedClients.countWithDeadline() == 0) {
            return nextTickNanos;
        }
        long waitMillis =
                Math.min(blockedClients.nextDeadlineMillis() - clock.millis(), NANOS_PER_SECOND / NANOS_PER_MILLI) + 1;
        long dueNanos = System.nanoTime() + waitMillis * NANOS_PER_MILLI;
        return dueNanos - nextTickNanos < 0 ? dueNanos : nextTickNanos;
    }

    /** Sends what is left to send and drops every client. */
    public void end() {
        for (Client client : clients.all()) {
            flush(client);
            client.close();
        }
        cleanUpDeparted();
    }

    private void flush(Client client) {
        Link link = requireNonNull(client.link());
        if (client.is(ClientFlag.CLOSED)) {
            if (!client.executing) {
                client.reply.clear();
            }
            return;
        }
        if (client.executing || !limits.admit(client)) {
            return;
        }
        if (!journal.mayAcknowledge(client) && client.kind() == Client.Kind.NORMAL) {
            // Its writes have run and may yet be lost, so neither their replies nor an error would be true.
            client.reply.clear();
            client.close();
            return;
        }
        if (client.reply.length() > 0) {
            client.traffic.sent(client.reply.length());
            stats.trafficOf(client.ioThread()).sent(client.reply.length());
            link.send(client.reply);
        }
        if (client.is(ClientFlag.CLOSING)) {
            // While much is unsent the client stays, and so stays under its limits.
            client.stalled = link.unsentBytes() > Link.BACKED_UP_BYTES;
            if (!client.stalled) {
                clients.close(client, true);
            }
        } else if (client.stalled && link.unsentBytes() <= Link.BACKED_UP_BYTES) {
            clients.drained(client);
        }
        limits.count(client);
    }

    private void cleanUpDeparted() {
        for (Client client; (client = clients.nextDeparted()) != null; ) {
            blockedClients.cancel(client);
            client.attachments().forEach(Client.Attachment::closed);
            client.requests.clear();
            client.reply.clear();
            limits.count(client);
        }
    }
}
