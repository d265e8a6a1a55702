package dev.tazza.replication.replica;

import dev.tazza.bytes.Slice;
import dev.tazza.engine.Client;
import dev.tazza.engine.ClientFlag;
import dev.tazza.engine.Clients;
import dev.tazza.keyspace.Keyspace;
import dev.tazza.persistence.aof.AppendOnlyFile;
import dev.tazza.replication.backlog.ReplicationHistory;
import dev.tazza.replication.backlog.ReplicationStream;
import dev.tazza.replication.backlog.Stopwatch;
import dev.tazza.resp.ReplyWriter;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Applies a primary's stream: counts what has run, passes it on to this server's replicas, and acknowledges it. */
public final class IncomingStream {
    /** One connection's worth. */
    private final class Session implements Client.Attachment {
        final PrimaryConnection connection;
        final Client client;
        final Runnable onLoss;
        final DurableOffset durable = new DurableOffset(aof);

        /** A transaction counts only once it has run, so a link that breaks within one resumes at its MULTI. */
        final ReplyWriter transaction = new ReplyWriter();

        boolean ackWanted = true;

        /** The offset at the last request for an acknowledgement, until the AOF is known to hold it. */
        long awaitedInAof = DurableOffset.NONE;

        Session(PrimaryConnection connection, Client client, Runnable onLoss) {
            this.connection = connection;
            this.client = client;
            this.onLoss = onLoss;
        }

        @Override
        public void closed() {
            transaction.clear();
            if (session == this) {
                session = null;
                onLoss.run();
            }
        }

        void ran(Slice request) {
            if (session != this) {
                return;
            }
            if (client.is(ClientFlag.IN_TRANSACTION)) {
                transaction.raw(request);
                return;
            }
            if ((transaction.length() > 0 || transaction.overflowed()) && !countTransaction()) {
                // It has been applied, so resuming before it would apply it twice.
                stream.lose();
                client.close();
                return;
            }
            stream.append(request);
            history.database(client.db().index());
            faults.afterRequest(client);
        }

        /** Returns false if there was no memory for its bytes. */
        private boolean countTransaction() {
            try {
                stream.append(transaction.contents(new Slice()));
                return !transaction.overflowed();
            } catch (OutOfMemoryError e) {
                return false;
            } finally {
                transaction.clear();
            }
        }
    }

    private final ReplicationHistory history;
    private final ReplicationStream stream;
    private final Clients clients;
    private final Keyspace keyspace;
    private final AppendOnlyFile aof;
    private final ReplayFaults faults;
    private final Stopwatch sinceAck = new Stopwatch();
    private @Nullable Session session;

    public IncomingStream(
            ReplicationHistory history,
            ReplicationStream stream,
            Clients clients,
            Keyspace keyspace,
            AppendOnlyFile aof,
            ReplayFaults faults) {
        this.faults = faults;
        this.history = history;
        this.stream = stream;
        this.clients = clients;
        this.keyspace = keyspace;
        this.aof = aof;
    }

    /** Answers REPLCONF GETACK, at the end of the cycle. */
    public void acknowledgeSoon() {
        if (session != null) {
            session.ackWanted = true;
        }
    }

    public void beforeReplies() {
        Session current = session;
        if (current == null || !(current.ackWanted || current.awaitedInAof != DurableOffset.NONE)) {
            return;
        }
        long durable = current.durable.get(history.offset());
        if (current.ackWanted) {
            current.ackWanted = false;
            current.awaitedInAof =
                    aof.isEnabled() && durable < history.offset() ? history.offset() : DurableOffset.NONE;
            acknowledge(current, durable);
        } else if (durable >= current.awaitedInAof) {
            current.awaitedInAof = DurableOffset.NONE;
            acknowledge(current, durable);
        }
    }

    /** {@code onLoss} runs between commands if the link ends other than by {@link #stop}. */
    void start(PrimaryConnection connection, Runnable onLoss) {
        PrimaryLink link = new PrimaryLink(connection, clients);
        Client client = link.client;
        Session started = client.attach(Session.class, unused -> new Session(connection, client, onLoss));
        session = started;
        faults.forgetFailures();
        client.select(keyspace.database(history.database() < keyspace.databaseCount() ? history.database() : 0));
        client.tapRequests(started::ran);
        connection.handTo(link);
    }

    void stop() {
        if (session != null) {
            session.client.close();
            session = null;
        }
    }

    /** See {@link ReplayFaults}. */
    @Nullable
    String divergence() {
        return faults.divergence();
    }

    void endDivergence() {
        faults.endDivergence();
    }

    boolean canStore() {
        return !faults.isDiskFailing();
    }

    boolean isRunning() {
        return session != null && !session.client.is(ClientFlag.CLOSED);
    }

    /** Bytes of the stream that have come and are not yet counted. */
    long pendingBytes() {
        return session == null ? 0 : session.client.inputBytes() + session.transaction.length();
    }

    void tick() {
        if (session != null) {
            session.durable.mark(history.offset());
            if (sinceAck.seconds() >= 1) {
                acknowledge(session, session.durable.get(history.offset()));
            }
        }
    }

    private void acknowledge(Session current, long durable) {
        if (faults.divergence() != null) {
            return;
        }
        List<String> words = new ArrayList<>(List.of("REPLCONF", "ACK", Long.toString(history.offset())));
        if (durable != DurableOffset.NONE) {
            words.addAll(List.of("FACK", Long.toString(durable)));
        }
        current.connection.send(words);
        sinceAck.restart();
    }
}
