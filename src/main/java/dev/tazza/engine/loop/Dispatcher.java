package dev.tazza.engine.loop;

import static java.util.Objects.requireNonNull;

import dev.tazza.bytes.Slice;
import dev.tazza.config.AofSettings;
import dev.tazza.engine.Blocking;
import dev.tazza.engine.Call;
import dev.tazza.engine.Client;
import dev.tazza.engine.ClientFlag;
import dev.tazza.engine.Clients;
import dev.tazza.engine.Command;
import dev.tazza.engine.CommandRunner;
import dev.tazza.engine.CommandTable;
import dev.tazza.engine.Gate;
import dev.tazza.engine.Gates;
import dev.tazza.engine.Link;
import dev.tazza.engine.ServerStats;
import dev.tazza.engine.memory.ClientLimits;
import dev.tazza.keyspace.Database;
import dev.tazza.keyspace.KeyPrefetcher;
import dev.tazza.resp.RequestBatch;
import java.util.Iterator;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Gives clients their turns. A turn takes a client's requests in runs: it finds the commands of a whole run and
 * {@link KeyPrefetcher prefetches} their keys, then executes them one by one.
 */
public final class Dispatcher {
    private static final Logger LOG = LoggerFactory.getLogger(Dispatcher.class);
    /** A client with more to do then goes to the back of the queue. */
    private static final long TURN_NANOS = 1_000_000;
    /** The replies so far then leave, and the clients that are left keep their places for the next cycle. */
    private static final long CYCLE_NANOS = 4_000_000;
    /** They also leave at this size, while they are still in the processor's cache, unless that costs a further sync. */
    private static final long CYCLE_REPLY_BYTES = 256 << 10;
    /**
     * A client's requests wait while this much of its output is unsent. Its input is still read, so it cannot deadlock.
     */
    private static final long STALLING_OUTPUT_BYTES = 32 << 20;

    /** What is known of a run of requests before they execute. */
    private static final class Lookahead {
        final @Nullable Command[] commands = new Command[KeyPrefetcher.MAX_KEYS];
        final int[] keyHashes = new int[KeyPrefetcher.MAX_KEYS];
        final int[] elementHashes = new int[KeyPrefetcher.MAX_KEYS];
    }

    private final CommandTable table;
    private final CommandRunner runner;
    private final Clients clients;
    private final Gates gates;
    private final Blocking blocking;
    private final ClientLimits limits;
    private final Coalescing coalescing;
    private final AofSettings aof;
    private final ServerStats stats;
    private final Gate primaryGate;
    private final KeyPrefetcher prefetcher = new KeyPrefetcher();
    private final Lookahead lookahead = new Lookahead();
    private final Slice word = new Slice();

    public Dispatcher(
            CommandTable table,
            CommandRunner runner,
            Clients clients,
            Gates gates,
            Blocking blocking,
            ClientLimits limits,
            Coalescing coalescing,
            AofSettings aof,
            ServerStats stats) {
        this.table = table;
        this.runner = runner;
        this.clients = clients;
        this.gates = gates;
        this.blocking = blocking;
        this.limits = limits;
        this.coalescing = coalescing;
        this.aof = aof;
        this.stats = stats;
        primaryGate = call -> gates.admit(call, Gates.Stage.PAUSE) && gates.admit(call, Gates.Stage.TRANSACTION);
    }

    /** Gives one turn to each client that was waiting for one. */
    void giveTurns() {
        // A long command that lets others in is itself in the middle of a run.
        Lookahead ahead = runner.isIdle() ? lookahead : new Lookahead();
        if (clients.awaitingTurn.size() > 1) {
            prefetchAcrossClients();
        }
        long endNanos = System.nanoTime() + CYCLE_NANOS;
        long replyBytes = 0;
        for (int turns = clients.awaitingTurn.size(); turns > 0 && !clients.awaitingTurn.isEmpty(); turns--) {
            Client client = clients.awaitingTurn.remove();
            client.awaitingTurn = false;
            if (client.kind() == Client.Kind.PRIMARY && !runner.isIdle()) {
                // Its commands cannot be refused, so they wait until the script or the reload is over.
                clients.wake(client);
            } else if (!client.executing) {
                takeTurnOrClose(client, ahead);
                replyBytes += client.reply.length();
            }
            if (runner.lastNanos() - endNanos >= 0 || (replyBytes > CYCLE_REPLY_BYTES && !aof.syncsEveryCycle())) {
                break;
            }
        }
        word.clear();
    }

    /** Clients that do not pipeline bring one key each, and together those make a run worth prefetching. */
    private void prefetchAcrossClients() {
        Database db = clients.awaitingTurn.element().db();
        Iterator<Client> waiting = clients.awaitingTurn.iterator();
        for (int seen = 0; seen < KeyPrefetcher.MAX_KEYS && waiting.hasNext(); seen++) {
            Client client = waiting.next();
            RequestBatch batch = client.requests.first();
            if (batch != null && batch.requests() == 1 && client.db() == db) {
                prefetchKey(db, commandOf(batch, 0), batch, 0);
            }
        }
        prefetcher.prefetch(db);
    }

    /** After a fault outside a handler, no one knows how far the request got. It must not run again. */
    private void takeTurnOrClose(Client client, Lookahead ahead) {
        try {
            takeTurn(client, ahead);
        } catch (RuntimeException | OutOfMemoryError e) {
            client.executing = false;
            client.close();
            runner.settle();
            LOG.error("Client id={} is closed because its turn failed", client.id(), e);
        }
    }

    private void takeTurn(Client client, Lookahead ahead) {
        Link link = requireNonNull(client.link());
        if (!client.is(ClientFlag.CLOSED) && !limits.admitInput(client)) {
            return;
        }
        runner.readClock();
        long endNanos = runner.lastNanos() + TURN_NANOS;
        client.lastActiveMillis = client.db().nowMillis();
        boolean hasMore = false;
        RequestBatch batch;
        while ((batch = client.requests.first()) != null && mayRun(client)) {
            if (client.requests.next == batch.requests()) {
                finish(client, link, batch);
            } else if (isBackedUp(client)) {
                client.stalled = true;
                break;
            } else if (runner.lastNanos() - endNanos > 0) {
                hasMore = true;
                clients.wake(client);
                break;
            } else {
                execute(client, batch, lookAhead(client, batch, ahead), ahead, endNanos);
            }
        }
        if (batch != null && batch.isUnauthenticated() && client.isAuthenticated()) {
            // The rest of the batch may wait for ever, and the peer's leaving must be noticed meanwhile.
            link.authenticated();
        }
        // A client that is only waiting for its next turn has enough input queued.
        if (hasMore != client.readingPaused) {
            client.readingPaused = hasMore;
            link.reading(!hasMore);
        }
        if (client.inputEnded && (client.requests.first() == null || client.waitsIndefinitely())) {
            client.closeAfterReply();
        }
        clients.flushSoon(client);
    }

    /** Returns the length of the run. */
    private int lookAhead(Client client, RequestBatch batch, Lookahead ahead) {
        int first = client.requests.next;
        int length = Math.min(KeyPrefetcher.MAX_KEYS, batch.requests() - first);
        Database db = client.db();
        for (int i = 0; i < length; i++) {
            int request = first + i;
            Command command = commandOf(batch, request);
            if (ahead.commands[i] != command) {
                ahead.commands[i] = command;
            }
            // A pipeline often fills or drains one key, which then needs hashing and fetching only once.
            boolean sameKey = i > 0
                    && command != null
                    && command == ahead.commands[i - 1]
                    && batch.haveSameArgument(request, request - 1, command.likelyKey, word);
            ahead.keyHashes[i] = sameKey ? ahead.keyHashes[i - 1] : prefetchKey(db, command, batch, request);
            ahead.elementHashes[i] = prefetchElement(db, command, batch, request);
        }
        prefetcher.prefetch(db);
        return length;
    }

    private @Nullable Command commandOf(RequestBatch batch, int request) {
        return batch.argumentCount(request) == 0 ? null : table.find(batch.argument(request, 0, word));
    }

    /** Returns the hash of the request's first key, or 0 if it has none. */
    private int prefetchKey(Database db, @Nullable Command command, RequestBatch batch, int request) {
        if (command == null || command.likelyKey == 0 || command.likelyKey >= batch.argumentCount(request)) {
            return 0;
        }
        return prefetcher.add(db, batch.argument(request, command.likelyKey, word));
    }

    /** Returns the hash of the field or member that the request names in that key, or 0 if it names none. */
    private int prefetchElement(Database db, @Nullable Command command, RequestBatch batch, int request) {
        if (command == null || command.element == 0 || command.element >= batch.argumentCount(request)) {
            return 0;
        }
        return prefetcher.addElement(db, batch.argument(request, command.element, word));
    }

    private void execute(Client client, RequestBatch batch, int length, Lookahead ahead, long endNanos) {
        Call call = runner.requestCall();
        Gate gate = client.kind() == Client.Kind.PRIMARY ? primaryGate : gates;
        for (int i = 0; i < length; i++) {
            int request = client.requests.next;
            if (batch.argumentCount(request) > 0) {
                Command command = ahead.commands[i];
                if (!load(call, client, batch, request)) {
                    return;
                }
                if (command != null && ahead.keyHashes[i] != 0) {
                    call.arg(command.likelyKey).rememberHash(ahead.keyHashes[i]);
                }
                if (command != null && ahead.elementHashes[i] != 0) {
                    call.arg(command.element).rememberHash(ahead.elementHashes[i]);
                }
                runner.request(call, command, gate);
            }
            if (client.blockedState == null && !client.postponed) {
                client.requests.next++;
                if (client.requestTap != null) {
                    client.requestTap.accept(batch.raw(request, word));
                }
            }
            blocking.serve();
            if (!mayRun(client) || runner.lastNanos() - endNanos > 0 || client.requests.next != request + 1) {
                return;
            }
        }
    }

    private static boolean load(Call call, Client client, RequestBatch batch, int request) {
        try {
            call.load(client, batch, request);
            return true;
        } catch (OutOfMemoryError e) {
            client.reply.error("OOM not enough memory for so many arguments");
            client.closeAfterReply();
            return false;
        }
    }

    private void finish(Client client, Link link, RequestBatch batch) {
        client.requests.removeFirst();
        coalescing.served(runner.lastNanos() - client.lastServedNanos, runner.lastNanos());
        client.lastServedNanos = runner.lastNanos();
        String error = batch.error();
        if (error != null) {
            client.reply.error(error);
            stats.countError(error);
            client.closeAfterReply();
        }
        if (!batch.isWorthReusing()) {
            // It is no longer counted, so nothing may keep it alive.
            runner.release();
            word.clear();
        }
        link.recycle(batch);
    }

    private static boolean isBackedUp(Client client) {
        long limit = client.isAuthenticated() ? STALLING_OUTPUT_BYTES : Link.BACKED_UP_BYTES;
        return client.outputBytes() > limit && client.kind() == Client.Kind.NORMAL;
    }

    private static boolean mayRun(Client client) {
        return !client.isLeaving() && client.blockedState == null && !client.postponed && !client.reply.overflowed();
    }
}
