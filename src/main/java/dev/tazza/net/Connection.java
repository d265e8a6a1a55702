package dev.tazza.net;

import dev.tazza.config.type.NumberSetting;
import dev.tazza.resp.RequestBatch;
import dev.tazza.resp.RequestDecoder;
import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFutureListener;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInboundHandlerAdapter;
import io.netty.channel.ChannelOutboundBuffer;
import io.netty.channel.SimpleChannelInboundHandler;
import io.netty.channel.socket.ChannelInputShutdownEvent;
import io.netty.handler.ssl.SslCloseCompletionEvent;
import io.netty.handler.ssl.SslHandler;
import io.netty.handler.ssl.SslHandshakeCompletionEvent;
import java.io.IOException;
import java.security.cert.X509Certificate;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import javax.net.ssl.SSLPeerUnverifiedException;
import javax.net.ssl.SSLSession;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The socket's side of a client: decodes what arrives into batches, and writes what it is given. Only the thread of
 * the channel's loop calls it, apart from the methods that say otherwise.
 */
@SuppressWarnings("FutureReturnValueIgnored") // A failed write or close reaches exceptionCaught.
final class Connection extends ChannelInboundHandlerAdapter {
    /** Hears from a connection, on the connection's thread. */
    interface Listener {
        boolean isAuthenticated();

        /** The peer has shown a certificate that the authorities vouch for. Comes before any request. */
        void certified(X509Certificate certificate);

        void received(RequestBatch batch);

        void receivedPart();

        void drained();

        void inputEnded();
    }

    private static final Logger LOG = LoggerFactory.getLogger(Connection.class);

    /** How long a peer has to take the last replies. Its client has gone, so no other limit holds it. */
    static final long LINGER_SECONDS = 60;

    private final Channel channel;
    private final Listener listener;
    private final NumberSetting maxBulkBytes;
    private final RequestDecoder decoder = new RequestDecoder();
    /** Reading and decoding wait until the client exists, and before authentication until each batch has run. */
    private boolean held = true;

    private boolean inputEnded;
    private int readingStops;

    Connection(Channel channel, Listener listener, NumberSetting maxBulkBytes) {
        this.channel = channel;
        this.listener = listener;
        this.maxBulkBytes = maxBulkBytes;
        reading(false);
    }

    @Override
    public void channelRead(ChannelHandlerContext context, Object message) {
        ByteBuf bytes = (ByteBuf) message;
        try {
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
        reportIfDrained();
    }

    @Override
    public void userEventTriggered(ChannelHandlerContext context, Object event) {
        if (event instanceof SslCloseCompletionEvent closure && closure.isSuccess()) {
            // The TLS handler would keep all that follows a close_notify, outside every limit.
            context.pipeline().addFirst(new SimpleChannelInboundHandler<ByteBuf>() {
                @Override
                protected void channelRead0(ChannelHandlerContext first, ByteBuf dropped) {}
            });
            channelInactive(context);
        } else if (event instanceof ChannelInputShutdownEvent) {
            channelInactive(context);
        } else if (event instanceof SslHandshakeCompletionEvent handshake && handshake.isSuccess()) {
            reportCertificate(context.pipeline().get(SslHandler.class).engine().getSession());
        }
    }

    @Override
    public void channelInactive(ChannelHandlerContext context) {
        inputEnded = true;
        decode();
        listener.drained();
    }

    @Override
    public void exceptionCaught(ChannelHandlerContext context, Throwable cause) {
        fail(cause);
    }

    /** Lets decoding go on. */
    void proceed() {
        if (held) {
            held = false;
            reading(true);
            decode();
        }
    }

    void write(ByteBuf bytes) {
        if (bytes.isDirect()) {
            channel.write(bytes, channel.voidPromise());
            return;
        }
        // The copy into direct memory can fail, and a void promise would hide the gap in the replies.
        channel.write(bytes).addListener(written -> {
            if (!written.isSuccess()) {
                fail(written.cause());
            }
        });
    }

    void flush() {
        channel.flush();
    }

    void reportIfDrained() {
        if (channel.isWritable()) {
            listener.drained();
        }
    }

    /** Reading goes on when each call that stopped it has been matched by one that resumes it. */
    void reading(boolean read) {
        readingStops += read ? -1 : 1;
        // Once the input has ended, asking to read would only report the end again.
        if (!inputEnded) {
            channel.config().setAutoRead(readingStops == 0);
        }
    }

    void close(boolean afterSending) {
        decoder.discard();
        if (afterSending && unsentBytes() > 0) {
            channel.writeAndFlush(Unpooled.EMPTY_BUFFER).addListener(ChannelFutureListener.CLOSE);
            Future<?> deadline = channel.eventLoop().schedule(this::closeNow, LINGER_SECONDS, TimeUnit.SECONDS);
            channel.closeFuture().addListener(closed -> deadline.cancel(false));
        } else {
            closeNow();
        }
    }

    /** Any thread may ask. */
    long unsentBytes() {
        ChannelOutboundBuffer buffer = channel.unsafe().outboundBuffer();
        return buffer == null ? 0 : buffer.totalPendingWriteBytes();
    }

    /** For the methods that any thread may call. */
    RequestDecoder decoder() {
        return decoder;
    }

    private void reportCertificate(SSLSession session) {
        try {
            listener.certified((X509Certificate) session.getPeerCertificates()[0]);
        } catch (SSLPeerUnverifiedException none) {
            LOG.trace("{} has shown no certificate", channel.remoteAddress());
        }
    }

    private void fail(Throwable cause) {
        if (cause instanceof IOException || cause.getCause() instanceof IOException) {
            LOG.debug("The connection from {} failed: {}", channel.remoteAddress(), cause.toString());
        } else {
            decoder.discard();
            LOG.warn("Closing the connection from {}", channel.remoteAddress(), cause);
        }
        closeNow();
    }

    /** Goes round a TLS handler that has output left, which it would hold for seconds to deliver a close_notify. */
    private void closeNow() {
        ChannelHandlerContext first = channel.pipeline().firstContext();
        if (first != null && unsentBytes() > 0) {
            first.close();
        } else {
            channel.close();
        }
    }

    private void decode() {
        boolean authenticated = !held && listener.isAuthenticated();
        RequestBatch batch = held ? null : decoder.decode(maxBulkBytes.get(), authenticated);
        if (batch != null) {
            held = !authenticated;
            if (held) {
                reading(false);
            }
            listener.received(batch);
        } else if (decoder.pendingBytes() > 0) {
            listener.receivedPart();
        }
        if (inputEnded && (!held || !channel.isActive())) {
            listener.inputEnded();
        }
    }
}
