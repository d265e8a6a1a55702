package dev.tazza.net;

import io.netty.channel.IoEventLoop;
import io.netty.channel.SingleThreadIoEventLoop;
import java.util.concurrent.Executor;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.TimeUnit;

/** A loop of its own that reads, decodes, encrypts and writes for some of the connections. */
final class IoThread {
    final int number;
    final IoEventLoop loop;
    final LoopBuffers buffers = new LoopBuffers();
    /** Used by this thread. It departs once the sockets that were ready have all been read. */
    final CrossThreadQueue toExecutor;
    /** Used by the executor, which has it depart after each cycle. */
    final CrossThreadQueue toSockets;

    IoThread(int number, Transport transport, Executor executor, ThreadFactory threads) {
        this.number = number;
        IoEventLoop own = new SingleThreadIoEventLoop(null, threads, transport.ioHandlers());
        loop = own;
        toExecutor = new CrossThreadQueue(executor, courier -> own.execute(courier::depart));
        toSockets = new CrossThreadQueue(own, courier -> {});
    }

    void stop() {
        toSockets.depart();
        // A loop that is shutting down closes its sockets before it runs what is queued.
        loop.submit(() -> {}).awaitUninterruptibly();
        loop.shutdownGracefully(0, 0, TimeUnit.SECONDS).awaitUninterruptibly();
        buffers.release();
    }
}
