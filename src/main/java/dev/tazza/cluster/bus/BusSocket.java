package dev.tazza.cluster.bus;

import dev.tazza.bytes.Slice;
import dev.tazza.bytes.Words;
import dev.tazza.cluster.membership.Network;
import dev.tazza.cluster.wire.MalformedPacketException;
import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import io.netty.channel.Channel;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInboundHandlerAdapter;
import io.netty.util.NetUtil;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.SocketAddress;
import java.util.ArrayDeque;
import java.util.function.IntSupplier;
import javax.net.ssl.SSLException;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * One connection of the bus. Packets wait here and go to Netty a piece at a time, because Netty would copy each to direct
 * memory at once, and a message to all nodes is one array however many of them are slow.
 */
@SuppressWarnings("FutureReturnValueIgnored") // A write that fails closes the channel, which the receiver hears of.
final class BusSocket extends ChannelInboundHandlerAdapter implements Network.Socket {
    private static final Logger LOG = LoggerFactory.getLogger(BusSocket.class);
    private static final int PIECE_BYTES = 64 << 10;

    private final IntSupplier maxDataBytes;
    private final Runnable afterEvents;
    private final PacketFramer framer = new PacketFramer();
    private final ArrayDeque<byte[]> waiting = new ArrayDeque<>();
    /** Null once either side has closed. */
    private Network.@Nullable Receiver receiver;

    private @Nullable Channel channel;
    private int sentOfFirst;
    private long unsentBytes;
    private boolean writing;

    BusSocket(IntSupplier maxDataBytes, Runnable afterEvents) {
        this.maxDataBytes = maxDataBytes;
        this.afterEvents = afterEvents;
    }

    void reportTo(Network.Receiver listener) {
        receiver = listener;
    }

    void attach(Channel opening) {
        channel = opening;
    }

    boolean isClosed() {
        return receiver == null;
    }

    /** Ends the connection and tells the receiver. It must not be called from a method of the socket. */
    void fail() {
        Network.Receiver told = receiver;
        close();
        if (told != null) {
            told.closed();
        }
    }

    @Override
    public void send(byte[] packet) {
        if (!isClosed()) {
            waiting.add(packet);
            unsentBytes += packet.length;
            write();
        }
    }

    @Override
    public long unsentBytes() {
        return unsentBytes;
    }

    @Override
    public void close() {
        receiver = null;
        waiting.clear();
        if (channel != null) {
            channel.close();
        }
    }

    @Override
    public String remoteIp() {
        return channel == null ? "" : ip(channel.remoteAddress());
    }

    @Override
    public String localIp() {
        return channel == null ? "" : ip(channel.localAddress());
    }

    @Override
    public void channelActive(ChannelHandlerContext context) {
        write();
    }

    @Override
    public void channelWritabilityChanged(ChannelHandlerContext context) {
        write();
    }

    @Override
    public void channelRead(ChannelHandlerContext context, Object message) {
        ByteBuf input = (ByteBuf) message;
        try {
            while (receiver != null && input.isReadable()) {
                byte[] packet = framer.next(input, maxDataBytes.getAsInt());
                if (packet == null) {
                    receiver.progressed();
                } else {
                    receiver.received(packet);
                }
            }
        } catch (MalformedPacketException e) {
            LOG.warn("Dropping the cluster link with {} for a bad packet: {}", remoteIp(), e.getMessage());
            fail();
        } finally {
            input.release();
        }
    }

    @Override
    public void channelReadComplete(ChannelHandlerContext context) {
        afterEvents.run();
    }

    @Override
    public void channelInactive(ChannelHandlerContext context) {
        fail();
    }

    @Override
    public void exceptionCaught(ChannelHandlerContext context, Throwable cause) {
        if (cause instanceof IOException) {
            LOG.debug("The cluster link with {} broke: {}", remoteIp(), cause.getMessage());
        } else if (cause.getCause() instanceof SSLException tls) {
            LOG.warn(
                    "TLS failed on the cluster link with {}: {}",
                    remoteIp(),
                    Words.quote(Slice.ofUtf8(String.valueOf(tls.getMessage()))));
        } else {
            LOG.warn("Dropping the cluster link with {}", remoteIp(), cause);
        }
        context.close();
    }

    /** A write or a flush can report a change of writability before it returns. */
    private void write() {
        Channel open = channel;
        if (writing || open == null || !open.isActive()) {
            return;
        }
        writing = true;
        try {
            while (!waiting.isEmpty() && open.isWritable()) {
                writePiece(open, waiting.element());
                if (waiting.isEmpty() || !open.isWritable()) {
                    open.flush();
                }
            }
        } finally {
            writing = false;
        }
    }

    private void writePiece(Channel open, byte[] packet) {
        int length = Math.min(PIECE_BYTES, packet.length - sentOfFirst);
        ByteBuf piece = Unpooled.wrappedBuffer(packet, sentOfFirst, length);
        sentOfFirst += length;
        if (sentOfFirst == packet.length) {
            waiting.remove();
            sentOfFirst = 0;
        }
        open.write(piece).addListener(written -> {
            unsentBytes -= length;
            if (!written.isSuccess()) {
                open.close();
            }
        });
    }

    private static String ip(@Nullable SocketAddress address) {
        return address instanceof InetSocketAddress inet ? NetUtil.toAddressString(inet.getAddress()) : "";
    }
}
