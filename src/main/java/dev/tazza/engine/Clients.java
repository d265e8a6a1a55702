package dev.tazza.engine;

import dev.tazza.keyspace.Keyspace;
import dev.tazza.resp.CommandError;
import dev.tazza.resp.OutputBuffer;
import dev.tazza.resp.ReplyWriter;
import dev.tazza.resp.RequestBatch;
import io.netty.buffer.ByteBuf;
import java.security.cert.X509Certificate;
import java.time.InstantSource;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.function.IntFunction;
import java.util.function.LongConsumer;
import org.jspecify.annotations.Nullable;

/** The connected clients, and which of them have input to run or output to send. */
public final class Clients {
    /** Has the last word on a new connection. */
    @FunctionalInterface
    public interface Greeter {
        /** Prepares the client, or throws the {@link CommandError} with which to turn it away. */
        void greet(Client client);
    }

    public final ArrayDeque<Client> awaitingTurn = new ArrayDeque<>();
    public final ArrayDeque<Client> awaitingFlush = new ArrayDeque<>();

    private final Keyspace keyspace;
    private final InstantSource clock;
    private final ServerStats stats;
    private final Map<Long, Client> byId = new LinkedHashMap<>();
    private final List<Greeter> greeters = new ArrayList<>();
    private final ArrayDeque<Client> departed = new ArrayDeque<>();
    private final List<Client> postponed = new ArrayList<>();
    private LongConsumer bulkListener = bytes -> {};
    private Runnable resumeListener = () -> {};
    private BiConsumer<Client, X509Certificate> certificateListener = (client, certificate) -> {};
    private long lastId;

    public Clients(Keyspace keyspace, InstantSource clock, ServerStats stats) {
        this.keyspace = keyspace;
        this.clock = clock;
        this.stats = stats;
    }

    public int count() {
        return byId.size();
    }

    /** A copy, oldest first. */
    public List<Client> all() {
        return new ArrayList<>(byId.values());
    }

    public @Nullable Client find(long id) {
        return byId.get(id);
    }

    public void onConnect(Greeter greeter) {
        greeters.add(greeter);
    }

    /**
     * Sets who hears of the most bytes that one request or reply can have, as each batch arrives and each time that
     * a client's output outgrows its array.
     */
    public void onBulk(LongConsumer listener) {
        bulkListener = listener;
    }

    /** Registers a connection. One of the normal kind meets the greeters, and may be closing when this returns. */
    public Client connect(Client.Kind kind, Link link, IntFunction<ByteBuf> allocator) {
        Client client = new Client(
                this, ++lastId, kind, link, new ReplyWriter(allocator), keyspace.database(0), clock.millis());
        client.reply.onSpill(() -> bulkListener.accept(client.reply.length() + OutputBuffer.SMALL_BYTES));
        try {
            if (kind == Client.Kind.NORMAL) {
                greeters.forEach(greeter -> greeter.greet(client));
            }
            stats.connections++;
            byId.put(client.id(), client);
        } catch (CommandError refusal) {
            stats.rejectedConnections++;
            client.reply.error(refusal.reply());
            client.closeAfterReply();
        }
        return client;
    }

    /** A client without a connection, for {@link CommandRunner#run}. Its owner reads and clears its replies. */
    public Client internal(Client.Kind kind) {
        return new Client(this, 0, kind, null, new ReplyWriter(), keyspace.database(0), clock.millis());
    }

    public void onCertificate(BiConsumer<Client, X509Certificate> listener) {
        certificateListener = listener;
    }

    /** The client's TLS handshake has ended with a certificate that the authorities vouch for. */
    public void certified(Client client, X509Certificate certificate) {
        if (!client.isLeaving()) {
            certificateListener.accept(client, certificate);
        }
    }

    public void receive(Client client, RequestBatch batch) {
        if (!client.isLeaving()) {
            client.traffic.received(batch);
            stats.trafficOf(client.ioThread()).received(batch);
            client.requests.add(batch);
            bulkListener.accept(batch.length());
            wake(client);
        }
    }

    /** Part of a request has come, which counts as activity and against the client's limits. */
    public void receivePart(Client client) {
        client.traffic.receivedPart();
        stats.trafficOf(client.ioThread()).receivedPart();
        client.lastActiveMillis = clock.millis();
        flushSoon(client);
    }

    /** The peer will send no more. What it did send still runs, unless that means waiting indefinitely. */
    public void endInput(Client client) {
        client.inputEnded = true;
        if (client.waitsIndefinitely()) {
            close(client);
        } else {
            wake(client);
        }
    }

    /** The client's socket has taken most of its output. */
    public void drained(Client client) {
        flushSoon(client);
        if (client.stalled) {
            client.stalled = false;
            wake(client);
        }
    }

    public void wake(Client client) {
        if (!client.awaitingTurn) {
            client.awaitingTurn = true;
            awaitingTurn.add(client);
        }
    }

    /** For a gate: leaves the request where it is until {@link #resumePostponed()}. */
    public void postpone(Client client) {
        client.postponed = true;
        client.heldBack = false;
        postponed.add(client);
    }

    /** As {@link #postpone}, for the server's own convenience: the request runs even if its sender does not wait. */
    public void holdBack(Client client) {
        postpone(client);
        client.heldBack = true;
    }

    /** Lets every postponed client try the gates again, in the order in which they came. */
    public void resumePostponed() {
        for (Client client : postponed) {
            client.postponed = false;
            wake(client);
        }
        postponed.clear();
        resumeListener.run();
    }

    /** Sets what else runs when the postponed clients resume. */
    void onResume(Runnable listener) {
        resumeListener = listener;
    }

    void cancelPostponement(Client client) {
        client.postponed = false;
        postponed.remove(postponed.lastIndexOf(client));
    }

    public int postponedCount() {
        return postponed.size();
    }

    public void flushSoon(Client client) {
        if (!client.awaitingFlush && client.link() != null) {
            client.awaitingFlush = true;
            awaitingFlush.add(client);
        }
    }

    public void close(Client client) {
        close(client, false);
    }

    public void close(Client client, boolean afterSending) {
        if (client.is(ClientFlag.CLOSED)) {
            return;
        }
        client.set(ClientFlag.CLOSED, true);
        byId.remove(client.id());
        if (client.postponed) {
            postponed.remove(client);
        }
        departed.add(client);
        Link link = client.link();
        if (link != null) {
            link.close(afterSending);
        }
    }

    /** The next closed client that has yet to be cleaned up after. */
    @Nullable
    public Client nextDeparted() {
        return departed.poll();
    }

    public boolean hasWork() {
        return !awaitingTurn.isEmpty() || !awaitingFlush.isEmpty() || !departed.isEmpty();
    }
}
