package dev.tazza.net;

import dev.tazza.config.type.NumberSetting;
import dev.tazza.engine.Clients;
import dev.tazza.engine.Link;
import io.netty.channel.Channel;
import io.netty.channel.ChannelInitializer;
import io.netty.channel.ChannelOption;
import io.netty.channel.EventLoop;
import io.netty.channel.IoEventLoop;
import io.netty.util.concurrent.DefaultThreadFactory;
import java.util.Arrays;
import java.util.concurrent.ThreadFactory;

/** Shares the clients' sockets out: all to the executor, or with {@code io-threads} above 1, among that many loops. */
final class Sockets {
    private final IoEventLoop executor;
    private final LoopBuffers executorBuffers = new LoopBuffers();
    private final IoThread[] threads;
    private int lastThread;

    Sockets(Transport transport, IoEventLoop executor, int ioThreads) {
        this.executor = executor;
        ThreadFactory factory = new DefaultThreadFactory("tazza-io");
        threads = new IoThread[ioThreads > 1 ? ioThreads : 0];
        Arrays.setAll(threads, i -> new IoThread(i + 1, transport, executor, factory));
    }

    /** Gives an accepted channel a loop. There, {@code reception} prepares it and it becomes a client. */
    @SuppressWarnings("FutureReturnValueIgnored") // Netty closes a channel that it cannot register.
    void adopt(Channel accepted, Acceptor.Reception reception, Clients clients, NumberSetting maxBulkBytes) {
        lastThread = (lastThread + 1) % Math.max(1, threads.length);
        IoThread thread = threads.length == 0 ? null : threads[lastThread];
        accepted.config().setOption(ChannelOption.ALLOW_HALF_CLOSURE, true);
        accepted.pipeline().addLast(new ChannelInitializer<>() {
            @Override
            protected void initChannel(Channel channel) {
                Link.Ends ends = reception.receive(channel);
                if (ends == null) {
                    channel.close();
                    return;
                }

                if (thread == null) {
                    new DirectLink(channel, ends, clients, executorBuffers, maxBulkBytes);
                } else {
                    new RelayedLink(channel, ends, clients, thread, maxBulkBytes);
                }
            }
        });
        EventLoop loop = thread == null ? executor : thread.loop;
        loop.register(accepted);
    }

    /** Hands each I/O thread all that this cycle has for it. */
    void endCycle() {
        for (IoThread thread : threads) {
            thread.toSockets.depart();
        }
    }

    void stop() {
        for (IoThread thread : threads) {
            thread.stop();
        }
        executorBuffers.release();
    }
}
