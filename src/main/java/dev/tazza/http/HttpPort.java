package dev.tazza.http;

import io.netty.bootstrap.ServerBootstrap;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFactory;
import io.netty.channel.ChannelFuture;
import io.netty.channel.ChannelInitializer;
import io.netty.channel.ChannelOption;
import io.netty.channel.IoEventLoop;
import io.netty.channel.ServerChannel;
import io.netty.channel.SingleThreadIoEventLoop;
import io.netty.channel.nio.NioIoHandler;
import io.netty.channel.socket.SocketChannel;
import io.netty.channel.socket.SocketProtocolFamily;
import io.netty.channel.socket.nio.NioServerSocketChannel;
import io.netty.util.concurrent.DefaultThreadFactory;
import io.netty.util.concurrent.Future;
import java.io.IOException;
import java.net.Inet4Address;
import java.net.InetAddress;
import java.nio.channels.spi.SelectorProvider;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.function.Predicate;

/** The listening sockets of an HTTP port, and its thread. The executor calls the methods. */
@SuppressWarnings("FutureReturnValueIgnored") // Nothing can be done about a close that fails.
public final class HttpPort {
    /** One more closes the oldest, so that idle connections cannot shut out a request. */
    public static final int MAX_CONNECTIONS = 128;

    private static final long CONNECTION_SECONDS = 30;

    private final IoEventLoop loop;
    private final Consumer<SocketChannel> service;
    private final List<Channel> listeners = new ArrayList<>();

    /** Oldest first. Only the loop touches it. */
    private final Deque<Channel> connections = new ArrayDeque<>();

    /** {@code service} gives each connection its handlers, on the port's thread. */
    public HttpPort(String threadName, Consumer<SocketChannel> service) {
        loop = new SingleThreadIoEventLoop(null, new DefaultThreadFactory(threadName), NioIoHandler.newFactory());
        this.service = service;
    }

    public ScheduledExecutorService thread() {
        return loop;
    }

    /** Moves to {@code addresses}. A connection is served if {@code admits} takes the address that it came to. */
    public void listen(List<InetAddress> addresses, int port, Predicate<InetAddress> admits) throws IOException {
        listeners.forEach(listener -> listener.close().awaitUninterruptibly());
        listeners.clear();
        // NIO lets go of a socket only at the next poll, which comes before any task that is scheduled now.
        loop.schedule(() -> {}, 1, TimeUnit.MILLISECONDS).awaitUninterruptibly();
        for (InetAddress address : addresses) {
            ChannelFuture bound = bootstrap(address, admits).bind(address, port).awaitUninterruptibly();
            if (!bound.isSuccess()) {
                throw new IOException(
                        address.getHostAddress() + ": " + bound.cause().getMessage(), bound.cause());
            }
            listeners.add(bound.channel());
        }
    }

    public void close() {
        loop.shutdownGracefully(0, 0, TimeUnit.SECONDS).awaitUninterruptibly();
    }

    private ServerBootstrap bootstrap(InetAddress address, Predicate<InetAddress> admits) {
        SocketProtocolFamily family =
                address instanceof Inet4Address ? SocketProtocolFamily.INET : SocketProtocolFamily.INET6;
        ChannelFactory<ServerChannel> sockets = () -> new NioServerSocketChannel(SelectorProvider.provider(), family);
        return new ServerBootstrap()
                .group(loop)
                .channelFactory(sockets)
                .childOption(ChannelOption.ALLOW_HALF_CLOSURE, true)
                .childHandler(new ChannelInitializer<SocketChannel>() {
                    @Override
                    protected void initChannel(SocketChannel channel) {
                        if (admits.test(channel.localAddress().getAddress())) {
                            serve(channel);
                        } else {
                            channel.close();
                        }
                    }
                });
    }

    private void serve(SocketChannel channel) {
        if (connections.size() >= MAX_CONNECTIONS) {
            connections.remove().close();
        }
        connections.add(channel);
        Future<?> limit = loop.schedule(() -> channel.close(), CONNECTION_SECONDS, TimeUnit.SECONDS);
        channel.closeFuture().addListener(closed -> {
            limit.cancel(false);
            connections.remove(channel);
        });
        service.accept(channel);
    }
}
