package dev.tazza.net;

import dev.tazza.config.type.NumberSetting;
import dev.tazza.engine.Client;
import dev.tazza.engine.Clients;
import dev.tazza.engine.Link;
import dev.tazza.resp.OutputBuffer;
import dev.tazza.resp.RequestBatch;
import io.netty.channel.Channel;
import java.security.cert.X509Certificate;

/** Joins a connection to its client when the executor itself serves the socket. */
final class DirectLink implements Link, Connection.Listener {
    private final Ends ends;
    private final Clients clients;
    private final LoopBuffers buffers;
    private final Connection connection;
    private final Client client;

    DirectLink(Channel channel, Ends ends, Clients clients, LoopBuffers buffers, NumberSetting maxBulkBytes) {
        this.ends = ends;
        this.clients = clients;
        this.buffers = buffers;
        connection = new Connection(channel, this, maxBulkBytes);
        if (!ends.tls()) {
            buffers.readInto(channel, connection.decoder());
        }
        client = clients.connect(Client.Kind.NORMAL, this, capacity -> buffers.lendChunk(capacity, channel.alloc()));
        channel.pipeline().addLast(connection);
        connection.proceed();
    }

    @Override
    public boolean isAuthenticated() {
        return client.isAuthenticated();
    }

    @Override
    public void certified(X509Certificate certificate) {
        clients.certified(client, certificate);
    }

    @Override
    public void received(RequestBatch batch) {
        clients.receive(client, batch);
    }

    @Override
    public void receivedPart() {
        clients.receivePart(client);
    }

    @Override
    public void drained() {
        clients.drained(client);
    }

    @Override
    public void inputEnded() {
        clients.endInput(client);
    }

    @Override
    public Ends ends() {
        return ends;
    }

    @Override
    public void send(OutputBuffer output) {
        if (output.isSmall() && connection.unsentBytes() == 0) {
            connection.write(output.drainInto(buffers.lendForWriting()));
        } else {
            output.drainTo(connection::write);
        }
        connection.flush();
    }

    @Override
    public long unsentBytes() {
        return connection.unsentBytes();
    }

    @Override
    public long undecodedBytes() {
        return connection.decoder().pendingBytes();
    }

    @Override
    public void recycle(RequestBatch batch) {
        connection.decoder().recycle(batch);
        connection.proceed();
    }

    @Override
    public void authenticated() {
        connection.proceed();
    }

    @Override
    public void reading(boolean read) {
        connection.reading(read);
    }

    @Override
    public void shrink() {
        connection.decoder().releaseSpare();
    }

    @Override
    public void close(boolean afterSending) {
        connection.close(afterSending);
    }
}
