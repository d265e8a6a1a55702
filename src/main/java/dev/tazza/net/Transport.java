package dev.tazza.net;

import io.netty.channel.Channel;
import io.netty.channel.ChannelConfig;
import io.netty.channel.ChannelOption;
import io.netty.channel.IoHandlerFactory;
import io.netty.channel.ServerChannel;
import io.netty.channel.epoll.Epoll;
import io.netty.channel.epoll.EpollChannelOption;
import io.netty.channel.epoll.EpollServerDomainSocketChannel;
import io.netty.channel.epoll.EpollServerSocketChannel;
import io.netty.channel.epoll.EpollSocketChannel;
import io.netty.channel.kqueue.KQueue;
import io.netty.channel.kqueue.KQueueIoHandler;
import io.netty.channel.kqueue.KQueueServerDomainSocketChannel;
import io.netty.channel.kqueue.KQueueServerSocketChannel;
import io.netty.channel.kqueue.KQueueSocketChannel;
import io.netty.channel.nio.NioIoHandler;
import io.netty.channel.socket.SocketProtocolFamily;
import io.netty.channel.socket.nio.NioChannelOption;
import io.netty.channel.socket.nio.NioServerDomainSocketChannel;
import io.netty.channel.socket.nio.NioServerSocketChannel;
import io.netty.channel.socket.nio.NioSocketChannel;
import io.netty.channel.unix.DomainSocketAddress;
import io.netty.channel.unix.UnixChannel;
import io.netty.util.internal.PlatformDependent;
import java.net.SocketAddress;
import java.net.UnixDomainSocketAddress;
import java.nio.channels.spi.SelectorProvider;
import jdk.net.ExtendedSocketOptions;
import org.slf4j.LoggerFactory;

/** The best way to reach sockets that loads on this platform. */
public enum Transport {
    EPOLL,
    KQUEUE,
    NIO;

    /** The most that Linux takes. */
    private static final int MAX_KEEPALIVE_SECONDS = 32_767;

    private static final int KEEPALIVE_PROBES = 3;

    private static final Transport BEST = choose();

    public static Transport best() {
        return BEST;
    }

    private static Transport choose() {
        if (Epoll.isAvailable()) {
            return EPOLL;
        }
        if (KQueue.isAvailable()) {
            return KQUEUE;
        }
        if (!PlatformDependent.isWindows()) {
            Throwable cause = PlatformDependent.isOsx() ? KQueue.unavailabilityCause() : Epoll.unavailabilityCause();
            LoggerFactory.getLogger(Transport.class)
                    .warn(
                            "Sockets fall back to NIO, which is slower, because the native library did not load: {}. It needs a temporary directory that is writable and allows execution (-Djava.io.tmpdir).",
                            cause.getMessage());
        }
        return NIO;
    }

    IoHandlerFactory ioHandlers() {
        return switch (this) {
            case EPOLL -> EpollHalfCloseFix.factory();
            case KQUEUE -> KQueueIoHandler.newFactory();
            case NIO -> NioIoHandler.newFactory();
        };
    }

    ServerChannel newTcpListener(SocketProtocolFamily family) {
        return switch (this) {
            case EPOLL -> new EpollServerSocketChannel(family);
            case KQUEUE -> new KQueueServerSocketChannel();
            case NIO -> new NioServerSocketChannel(SelectorProvider.provider(), family);
        };
    }

    ServerChannel newUnixListener() {
        return switch (this) {
            case EPOLL -> new EpollServerDomainSocketChannel();
            case KQUEUE -> new KQueueServerDomainSocketChannel();
            case NIO -> new NioServerDomainSocketChannel();
        };
    }

    SocketAddress unixAddress(String path) {
        return this == NIO ? UnixDomainSocketAddress.of(path) : new DomainSocketAddress(path);
    }

    /** Has TCP give up on a peer that stays silent for twice {@code idleSeconds}, unless that is 0. */
    void keepAlive(Channel channel, int idleSeconds) {
        if (idleSeconds == 0) {
            return;
        }
        int idle = Math.min(idleSeconds, MAX_KEEPALIVE_SECONDS);
        boolean epoll = this == EPOLL;
        ChannelConfig config = channel.config();
        config.setOption(ChannelOption.SO_KEEPALIVE, true);
        config.setOption(
                epoll ? EpollChannelOption.TCP_KEEPIDLE : NioChannelOption.of(ExtendedSocketOptions.TCP_KEEPIDLE),
                idle);
        config.setOption(
                epoll ? EpollChannelOption.TCP_KEEPINTVL : NioChannelOption.of(ExtendedSocketOptions.TCP_KEEPINTERVAL),
                Math.max(1, idle / KEEPALIVE_PROBES));
        config.setOption(
                epoll ? EpollChannelOption.TCP_KEEPCNT : NioChannelOption.of(ExtendedSocketOptions.TCP_KEEPCOUNT),
                KEEPALIVE_PROBES);
    }

    /** NIO does not tell, and gives -1. */
    static int descriptor(Channel channel) {
        return channel instanceof UnixChannel unix ? unix.fd().intValue() : -1;
    }

    Channel newTcpChannel() {
        return switch (this) {
            case EPOLL -> new EpollSocketChannel();
            case KQUEUE -> new KQueueSocketChannel();
            case NIO -> new NioSocketChannel();
        };
    }
}
