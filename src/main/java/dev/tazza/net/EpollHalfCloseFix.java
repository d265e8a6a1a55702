package dev.tazza.net;

import io.netty.channel.IoHandle;
import io.netty.channel.IoHandler;
import io.netty.channel.IoHandlerContext;
import io.netty.channel.IoHandlerFactory;
import io.netty.channel.IoOps;
import io.netty.channel.IoRegistration;
import io.netty.channel.epoll.EpollIoHandler;
import io.netty.channel.epoll.EpollIoOps;

/**
 * Keeps a socket in epoll while it waits for nothing, as one does after its peer has half-closed. Netty 4.2.21 takes
 * such a socket out and cannot put it back, so a reply that has to wait for room would be lost.
 */
record EpollHalfCloseFix(IoHandler epoll) implements IoHandler {
    private record Registration(IoRegistration real) implements IoRegistration {
        /** Epoll reports a reset unasked. Edge-triggered, it does so once and not at every poll. */
        @Override
        public long submit(IoOps ops) {
            return real.submit(EpollIoOps.NONE.equals(ops) ? EpollIoOps.EPOLLET : ops);
        }

        @Override
        @SuppressWarnings("TypeParameterUnusedInFormals") // The signature is Netty's.
        public <T> T attachment() {
            return real.attachment();
        }

        @Override
        public boolean isValid() {
            return real.isValid();
        }

        @Override
        public boolean cancel() {
            return real.cancel();
        }
    }

    static IoHandlerFactory factory() {
        IoHandlerFactory handlers = EpollIoHandler.newFactory();
        return executor -> new EpollHalfCloseFix(handlers.newHandler(executor));
    }

    @Override
    public IoRegistration register(IoHandle handle) throws Exception {
        return new Registration(epoll.register(handle));
    }

    @Override
    public void initialize() {
        epoll.initialize();
    }

    @Override
    public int run(IoHandlerContext context) {
        return epoll.run(context);
    }

    @Override
    public void prepareToDestroy() {
        epoll.prepareToDestroy();
    }

    @Override
    public void destroy() {
        epoll.destroy();
    }

    @Override
    public void wakeup() {
        epoll.wakeup();
    }

    @Override
    public boolean isCompatible(Class<? extends IoHandle> type) {
        return epoll.isCompatible(type);
    }
}
