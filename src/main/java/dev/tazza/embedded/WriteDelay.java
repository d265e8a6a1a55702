package dev.tazza.embedded;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelOutboundHandlerAdapter;
import io.netty.channel.ChannelPromise;
import java.util.ArrayDeque;
import java.util.Queue;
import java.util.concurrent.TimeUnit;
import java.util.function.LongSupplier;

/** Holds a channel's writes back, and the close that follows them, without changing their order. */
@SuppressWarnings("FutureReturnValueIgnored") // Each operation reports to the promise that it came with.
final class WriteDelay extends ChannelOutboundHandlerAdapter {
    private static final long RECHECK_NANOS = TimeUnit.MILLISECONDS.toNanos(10);

    private record Held(long sinceNanos, Runnable operation) {}

    private final LongSupplier delayNanos;
    private final Queue<Held> held = new ArrayDeque<>();

    WriteDelay(LongSupplier delayNanos) {
        this.delayNanos = delayNanos;
    }

    @Override
    public void write(ChannelHandlerContext context, Object message, ChannelPromise promise) {
        if (held.isEmpty() && delayNanos.getAsLong() == 0) {
            context.write(message, promise);
            return;
        }
        // The event loop lends its buffer for small writes, and wants it back.
        ByteBuf lent = (ByteBuf) message;
        ByteBuf copy = Unpooled.copiedBuffer(lent);
        lent.release();
        hold(context, () -> context.writeAndFlush(copy, promise));
    }

    @Override
    public void close(ChannelHandlerContext context, ChannelPromise promise) {
        if (held.isEmpty()) {
            context.close(promise);
        } else {
            hold(context, () -> context.close(promise));
        }
    }

    private void hold(ChannelHandlerContext context, Runnable operation) {
        held.add(new Held(System.nanoTime(), operation));
        if (held.size() == 1) {
            release(context);
        }
    }

    /** It looks again at short intervals, since the delay may be lifted at any time. */
    private void release(ChannelHandlerContext context) {
        for (Held next; (next = held.peek()) != null; held.remove()) {
            long leftNanos = delayNanos.getAsLong() - (System.nanoTime() - next.sinceNanos());
            if (leftNanos > 0 && context.channel().isOpen()) {
                context.executor()
                        .schedule(() -> release(context), Math.min(leftNanos, RECHECK_NANOS), TimeUnit.NANOSECONDS);
                return;
            }
            next.operation().run();
        }
    }
}
