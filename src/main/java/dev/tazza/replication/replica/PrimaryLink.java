package dev.tazza.replication.replica;

import dev.tazza.engine.Client;
import dev.tazza.engine.Clients;
import dev.tazza.engine.Link;
import dev.tazza.resp.OutputBuffer;
import dev.tazza.resp.RequestBatch;
import dev.tazza.resp.RequestDecoder;
import io.netty.buffer.ByteBuf;
import io.netty.channel.Channel;
import io.netty.handler.ssl.SslHandler;
import io.netty.util.NetUtil;
import java.net.InetSocketAddress;
import java.net.SocketAddress;
import org.jspecify.annotations.Nullable;

/** Joins the connection to a primary to the client that runs its commands. Nothing that the client writes is sent. */
final class PrimaryLink implements Link, PrimaryConnection.Reader {
    final Client client;

    private final PrimaryConnection connection;
    private final Clients clients;
    private final RequestDecoder decoder = new RequestDecoder();
    private final Ends ends;

    PrimaryLink(PrimaryConnection connection, Clients clients) {
        this.connection = connection;
        this.clients = clients;
        Channel channel = connection.channel();
        ends = new Ends(
                print(channel.remoteAddress()),
                print(channel.localAddress()),
                false,
                channel.remoteAddress() instanceof InetSocketAddress remote
                        && remote.getAddress().isLoopbackAddress(),
                channel.pipeline().get(SslHandler.class) != null,
                -1);
        client = clients.connect(Client.Kind.PRIMARY, this, channel.alloc()::buffer);
    }

    @Override
    public void read(ByteBuf input) {
        decoder.append(input);
        input.skipBytes(input.readableBytes());
        // What the primary took must be taken here too, whatever proto-max-bulk-len says.
        RequestBatch batch = decoder.decode(Long.MAX_VALUE, true);
        if (batch == null) {
            clients.receivePart(client);
        } else {
            clients.receive(client, batch);
        }
    }

    @Override
    public void ended(String cause) {
        clients.endInput(client);
    }

    @Override
    public Ends ends() {
        return ends;
    }

    @Override
    public void send(OutputBuffer output) {
        output.clear();
    }

    @Override
    public long unsentBytes() {
        return 0;
    }

    @Override
    public long undecodedBytes() {
        return decoder.pendingBytes();
    }

    @Override
    public void recycle(RequestBatch batch) {
        decoder.recycle(batch);
    }

    @Override
    public void reading(boolean read) {
        connection.reading(read);
    }

    @Override
    public void shrink() {
        decoder.releaseSpare();
    }

    @Override
    public void close(boolean afterSending) {
        decoder.discard();
        connection.close();
    }

    private static String print(@Nullable SocketAddress address) {
        return address instanceof InetSocketAddress inet
                ? NetUtil.toSocketAddressString(NetUtil.toAddressString(inet.getAddress()), inet.getPort())
                : "";
    }
}
