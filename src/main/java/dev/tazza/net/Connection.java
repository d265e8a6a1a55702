package dev.tazza.net;

import dev.tazza.config.Settings;
import dev.tazza.engine.Client;
import dev.tazza.engine.Clients;
import dev.tazza.engine.Link;
import dev.tazza.engine.ServerStats;
import dev.tazza.resp.OutputBuffer;
import dev.tazza.resp.RequestBatch;
import dev.tazza.resp.RequestDecoder;
import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFutureListener;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInboundHandlerAdapter;
import io.netty.channel.ChannelOutboundBuffer;
import io.netty.channel.socket.ChannelInputShutdownEvent;
import java.io.IOException;
import java.util.function.Consumer;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** One client's socket: decodes what arrives into batches for the executor, and sends what that hands back. */
@SuppressWarnings("FutureReturnValueIgnored") // A failed write or close reaches exceptionCaught.
final class Connection extends ChannelInboundHandlerAdapter implements Link {
    private static final Logger LOG = LoggerFactory.getLogger(Connection.class);

    private final Channel channel;
    private final Ends ends;
    private final Clients clients;
    private final ServerStats stats;
    private final Settings settings;
    private final RequestDecoder decoder = new RequestDecoder();
    private final Consumer<ByteBuf> writer;
    private final Client client;
    /** Before authentication only one request is decoded at a time. */
    private boolean awaitingVerdict;

    Connection(Channel channel, Ends ends, Clients clients, ServerStats stats, Settings settings) {
        this.channel = channel;
        this.ends = ends;
        this.clients = clients;
        this.stats = stats;
        this.settings = settings;
        writer = bytes -> channel.write(bytes, channel.voidPromise());
        client = clients.connect(Client.Kind.NORMAL, this, channel.alloc());
    }

    @Override
    public void channelRead(ChannelHandlerContext context, Object message) {
        ByteBuf bytes = (ByteBuf) message;
        try {
            stats.reads++;
            decoder.append(bytes);
        } finally {
            bytes.release();
        }
    }

    @Override
    public void channelReadComplete(ChannelHandlerContext context) {
        decode();
    }

    @Override
    public void channelWritabilityChanged(ChannelHandlerContext context) {
        if (channel.isWritable()) {
            clients.drained(client);
        }
    }

    @Override
    public void userEventTriggered(ChannelHandlerContext context, Object event) {
        if (event instanceof ChannelInputShutdownEvent) {
            endInput();
        }
    }

    @Override
    public void channelInactive(ChannelHandlerContext context) {
        endInput();
    }

    @Override
    public void exceptionCaught(ChannelHandlerContext context, Throwable cause) {
        if (cause instanceof IOException || cause.getCause() instanceof IOException) {
            LOG.debug("The connection from {} failed: {}", ends.remote(), cause.toString());
        } else {
            decoder.discard();
            LOG.warn("Closing the connection from {}", ends.remote(), cause);
        }
        channel.close();
    }

    @Override
    public Ends ends() {
        return ends;
    }

    @Override
    public void send(OutputBuffer output) {
        output.drainTo(writer);
        channel.flush();
    }

    @Override
    public long unsentBytes() {
        ChannelOutboundBuffer buffer = channel.unsafe().outboundBuffer();
        return buffer == null ? 0 : buffer.totalPendingWriteBytes();
    }

    @Override
    public long undecodedBytes() {
        return decoder.pendingBytes();
    }

    @Override
    public void recycle(RequestBatch batch) {
        decoder.recycle(batch);
        if (awaitingVerdict) {
            awaitingVerdict = false;
            decode();
        }
    }

    @Override
    public void reading(boolean read) {
        channel.config().setAutoRead(read);
    }

    @Override
    public void shrink() {
        decoder.releaseSpare();
    }

    @Override
    public void close(boolean afterSending) {
        decoder.discard();
        if (afterSending && unsentBytes() > 0) {
            channel.writeAndFlush(Unpooled.EMPTY_BUFFER).addListener(ChannelFutureListener.CLOSE);
        } else {
            channel.close();
        }
    }

    private void decode() {
        boolean authenticated = client.isAuthenticated();
        RequestBatch batch =
                awaitingVerdict ? null : decoder.decode(settings.network.protoMaxBulkLen.get(), authenticated);
        if (batch != null) {
            awaitingVerdict = !authenticated;
            clients.receive(client, batch);
        } else if (decoder.pendingBytes() > 0) {
            clients.receivePart(client);
        }
    }

    private void endInput() {
        decode();
        clients.endInput(client);
    }
}
