package dev.tazza.replication.replica;

import static java.util.Objects.requireNonNull;

import dev.tazza.bytes.Slice;
import dev.tazza.replication.backlog.ReplicationStats;
import dev.tazza.replication.backlog.ReplicationStream;
import dev.tazza.replication.backlog.Stopwatch;
import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFuture;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInboundHandlerAdapter;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A socket to the primary. Its input goes to one reader after another: the handshake, a download and the stream. */
@SuppressWarnings("FutureReturnValueIgnored") // A failed write reaches exceptionCaught.
final class PrimaryConnection extends ChannelInboundHandlerAdapter {
    /** One phase of the conversation. */
    interface Reader {
        /** Takes at least one byte, or all that belong to this phase and then hands the connection on or pauses it. */
        void read(ByteBuf input);

        /** All input has been read, and no more will come. */
        void ended(String cause);
    }

    private final ReplicationStats stats;
    private final ArrayDeque<ByteBuf> unread = new ArrayDeque<>();
    private final List<Slice> unsent = new ArrayList<>();
    private final Stopwatch silence = new Stopwatch();
    private @Nullable Channel channel;
    private @Nullable Reader reader;
    private @Nullable String endCause;
    private boolean open;
    private boolean paused;
    private boolean delivering;
    private boolean closed;

    PrimaryConnection(ReplicationStats stats) {
        this.stats = stats;
    }

    @Override
    public void channelActive(ChannelHandlerContext context) {
        channel = context.channel();
        open = true;
        unsent.forEach(this::write);
        unsent.clear();
    }

    @Override
    public void channelRead(ChannelHandlerContext context, Object message) {
        ByteBuf bytes = (ByteBuf) message;
        silence.restart();
        stats.received(bytes.readableBytes());
        unread.add(bytes);
        deliver();
    }

    @Override
    public void channelInactive(ChannelHandlerContext context) {
        end("it closed the connection");
    }

    @Override
    public void exceptionCaught(ChannelHandlerContext context, Throwable cause) {
        end(cause.toString());
        context.close();
    }

    void opening(ChannelFuture attempt) {
        channel = attempt.channel();
        attempt.addListener(done -> {
            if (!done.isSuccess()) {
                end(String.valueOf(done.cause().getMessage()));
            }
        });
    }

    boolean isOpen() {
        return open;
    }

    boolean isClosed() {
        return closed;
    }

    Channel channel() {
        return requireNonNull(channel);
    }

    /** For how long the primary has sent nothing although it could have. */
    long silentSeconds() {
        return paused ? 0 : silence.seconds();
    }

    void handTo(Reader next) {
        reader = next;
        reading(true);
    }

    void reading(boolean read) {
        if (paused) {
            silence.restart();
        }
        paused = !read;
        if (open && !closed) {
            channel().config().setAutoRead(read);
        }
        deliver();
    }

    /** A request that cannot be sent ends the connection, or its reply would be awaited until the timeout. */
    void send(List<String> words) {
        try {
            write(ReplicationStream.encode(words));
        } catch (OutOfMemoryError e) {
            end(e.toString());
        }
    }

    void write(Slice bytes) {
        if (!open) {
            unsent.add(bytes);
        } else if (channel().isWritable()) {
            // A primary that reads nothing is not sent ever more acknowledgements.
            channel()
                    .writeAndFlush(
                            Unpooled.wrappedBuffer(bytes.toBytes()), channel().voidPromise());
        }
    }

    /** No more input will come. The reader hears of it once it has had what did. */
    void end(String cause) {
        if (endCause == null) {
            endCause = cause;
            deliver();
        }
    }

    /** The reader hears nothing more. */
    void close() {
        if (!closed) {
            closed = true;
            if (channel != null) {
                channel.close();
            }
            deliver();
        }
    }

    private void deliver() {
        if (delivering) {
            return;
        }
        delivering = true;
        try {
            while (!unread.isEmpty() && (closed || !paused)) {
                ByteBuf first = unread.element();
                if (closed || !first.isReadable()) {
                    unread.remove().release();
                } else {
                    requireNonNull(reader).read(first);
                }
            }
        } catch (RuntimeException | OutOfMemoryError e) {
            // What follows a gap must not be applied.
            unread.forEach(ByteBuf::release);
            unread.clear();
            endCause = e.toString();
            paused = false;
        } finally {
            delivering = false;
        }
        if (endCause != null && !closed && !paused) {
            close();
            requireNonNull(reader).ended(endCause);
        }
    }
}
