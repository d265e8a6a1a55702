package dev.tazza.net;

import static java.util.Objects.requireNonNull;

import dev.tazza.config.type.NumberSetting;
import dev.tazza.engine.Client;
import dev.tazza.engine.Clients;
import dev.tazza.engine.Link;
import dev.tazza.resp.OutputBuffer;
import dev.tazza.resp.RequestBatch;
import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import io.netty.channel.Channel;
import java.security.cert.X509Certificate;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/**
 * Joins a connection on an {@link IoThread} to its client: each side's calls travel to the other by {@link CrossThreadQueue}.
 */
final class RelayedLink implements Link {
    /** Reading stops while this much is on its way to an executor that is busy. */
    private static final long MAX_RELAYED_BYTES = 1 << 20;

    /** The half that runs on the connection's thread. */
    private final class SocketSide implements Connection.Listener {
        @Override
        public boolean isAuthenticated() {
            return client().isAuthenticated();
        }

        @Override
        public void certified(X509Certificate certificate) {
            thread.toExecutor.send(() -> clients.certified(client(), certificate));
        }

        @Override
        public void received(RequestBatch batch) {
            boolean tooFarAhead = relayedInput.addAndGet(batch.length()) > MAX_RELAYED_BYTES;
            if (tooFarAhead) {
                connection.reading(false);
            }
            long undecoded = connection.decoder().pendingBytes();
            thread.toExecutor.send(() -> {
                relayedInput.addAndGet(-batch.length());
                undecodedBytes = undecoded;
                clients.receive(client(), batch);
                if (tooFarAhead) {
                    reading(true);
                }
            });
        }

        @Override
        public void receivedPart() {
            long undecoded = connection.decoder().pendingBytes();
            thread.toExecutor.send(() -> {
                undecodedBytes = undecoded;
                clients.receivePart(client());
            });
        }

        @Override
        public void drained() {
            thread.toExecutor.send(() -> clients.drained(client()));
        }

        @Override
        public void inputEnded() {
            thread.toExecutor.send(() -> clients.endInput(client()));
        }
    }

    private final Ends ends;
    private final Clients clients;
    private final IoThread thread;
    private final Connection connection;
    private final AtomicLong relayedInput = new AtomicLong();
    private final AtomicLong relayedOutput = new AtomicLong();
    private @Nullable Client client;
    private long undecodedBytes;

    /** Runs on the connection's thread. */
    RelayedLink(Channel channel, Ends ends, Clients clients, IoThread thread, NumberSetting maxBulkBytes) {
        this.ends = ends;
        this.clients = clients;
        this.thread = thread;
        connection = new Connection(channel, new SocketSide(), maxBulkBytes);
        if (!ends.tls()) {
            thread.buffers.readInto(channel, connection.decoder());
        }
        channel.pipeline().addLast(connection);
        thread.toExecutor.send(() -> {
            client = clients.connect(Client.Kind.NORMAL, this, channel.alloc()::buffer);
            thread.toSockets.send(connection::proceed);
        });
    }

    @Override
    public Ends ends() {
        return ends;
    }

    @Override
    public int ioThread() {
        return thread.number;
    }

    @Override
    public void send(OutputBuffer output) {
        long length = output.length();
        List<ByteBuf> chunks = new ArrayList<>(1);
        if (output.isSmall()) {
            // The copy into a direct buffer is left to the other thread.
            chunks.add(output.drainInto(
                    Unpooled.wrappedBuffer(new byte[(int) length]).clear()));
        } else {
            output.drainTo(chunks::add);
        }
        // Bytes count twice while they change hands, so the executor may see a backlog where there is less.
        boolean backedUp = relayedOutput.addAndGet(length) + connection.unsentBytes() > BACKED_UP_BYTES / 4;
        thread.toSockets.send(() -> {
            chunks.forEach(connection::write);
            relayedOutput.addAndGet(-length);
            connection.flush();
            if (backedUp) {
                connection.reportIfDrained();
            }
        });
    }

    @Override
    public long unsentBytes() {
        return relayedOutput.get() + connection.unsentBytes();
    }

    @Override
    public long undecodedBytes() {
        return undecodedBytes;
    }

    @Override
    public void recycle(RequestBatch batch) {
        boolean holdsDecoding = batch.isUnauthenticated();
        connection.decoder().recycle(batch);
        if (holdsDecoding) {
            thread.toSockets.send(connection::proceed);
        }
    }

    @Override
    public void authenticated() {
        thread.toSockets.send(connection::proceed);
    }

    @Override
    public void reading(boolean read) {
        thread.toSockets.send(() -> connection.reading(read));
    }

    @Override
    public void shrink() {
        connection.decoder().releaseSpare();
    }

    @Override
    public void close(boolean afterSending) {
        thread.toSockets.send(() -> connection.close(afterSending));
    }

    private Client client() {
        return requireNonNull(client);
    }
}
