package dev.tazza.net;

import dev.tazza.config.Settings;
import dev.tazza.engine.Clients;
import dev.tazza.engine.Link;
import io.netty.channel.Channel;
import io.netty.channel.ChannelConfig;
import io.netty.channel.ChannelException;
import io.netty.channel.ChannelFuture;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInboundHandlerAdapter;
import io.netty.channel.ChannelInitializer;
import io.netty.channel.ChannelOption;
import io.netty.channel.EventLoop;
import io.netty.channel.ServerChannel;
import io.netty.channel.ServerChannelRecvByteBufAllocator;
import java.io.IOException;
import java.net.SocketAddress;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Opens listening sockets and turns what they accept into connections. */
@SuppressWarnings("FutureReturnValueIgnored") // Nothing can be done about a close that fails.
final class Acceptor {
    /** Prepares an accepted channel and says where it comes from, or gives null to turn it away. */
    @FunctionalInterface
    interface Reception {
        Link.@Nullable Ends receive(Channel channel);
    }

    private static final Logger LOG = LoggerFactory.getLogger(Acceptor.class);

    /** A few milliseconds' worth. With fewer, a pool that connects to a busy server waits for many cycles. */
    private static final int ACCEPTS_PER_CYCLE = 64;

    private final ExecutorLoop loop;
    private final Clients clients;
    private final Settings settings;
    private final Descriptors descriptors;
    private Consumer<Channel> onConnection = channel -> {};

    Acceptor(ExecutorLoop loop, Clients clients, Settings settings, Descriptors descriptors) {
        this.descriptors = descriptors;
        this.loop = loop;
        this.clients = clients;
        this.settings = settings;
    }

    private EventLoop executor() {
        return loop.events();
    }

    void onConnection(Consumer<Channel> observer) {
        onConnection = observer;
    }

    Transport transport() {
        return loop.transport();
    }

    /**
     * Binds without polling, which a {@code ServerBootstrap} cannot do. So at the start no client gets in before the
     * users have been loaded.
     */
    Channel listen(Supplier<ServerChannel> factory, SocketAddress address, Reception reception) throws IOException {
        Reception observed = channel -> {
            Link.Ends ends = reception.receive(channel);
            onConnection.accept(channel);
            return ends;
        };
        return bind(
                factory,
                address,
                channel -> loop.sockets().adopt(channel, observed, clients, settings.network.protoMaxBulkLen));
    }

    /** For connections that are no clients. They stay on the executor, where {@code reception} sets each up. */
    Channel listenForPeers(Supplier<ServerChannel> factory, SocketAddress address, Consumer<Channel> reception)
            throws IOException {
        return bind(factory, address, accepted -> {
            accepted.pipeline().addLast(new ChannelInitializer<>() {
                @Override
                protected void initChannel(Channel channel) {
                    reception.accept(channel);
                }
            });
            executor().register(accepted);
        });
    }

    private Channel bind(Supplier<ServerChannel> factory, SocketAddress address, Consumer<Channel> adopter)
            throws IOException {
        Channel listener;
        try {
            listener = factory.get();
        } catch (ChannelException | UnsupportedOperationException e) {
            throw new IOException("Address family not supported", e);
        }
        listener.config().setOption(ChannelOption.SO_BACKLOG, settings.network.tcpBacklog.asInt());
        listener.config()
                .setRecvByteBufAllocator(new ServerChannelRecvByteBufAllocator().maxMessagesPerRead(ACCEPTS_PER_CYCLE));
        listener.pipeline().addLast(new Arrivals(adopter));
        loop.await(executor().register(listener));
        ChannelFuture bound = listener.bind(address);
        loop.await(bound);
        if (!bound.isSuccess()) {
            listener.close();
            throw new IOException(bound.cause().getMessage(), bound.cause());
        }
        return listener;
    }

    /** The addresses are free again when this returns. */
    void close(List<Channel> listeners) {
        if (!listeners.isEmpty()) {
            listeners.forEach(Channel::close);
            // NIO lets go of a socket only at the next poll.
            loop.await(executor().submit(() -> {}));
        }
    }

    private final class Arrivals extends ChannelInboundHandlerAdapter {
        private final Consumer<Channel> adopter;

        Arrivals(Consumer<Channel> adopter) {
            this.adopter = adopter;
        }

        @Override
        public void channelRead(ChannelHandlerContext context, Object accepted) {
            Channel channel = (Channel) accepted;
            if (descriptors.admit(channel)) {
                adopter.accept(channel);
            } else {
                channel.unsafe().closeForcibly();
            }
        }

        /** Out of descriptors, the socket stays readable; trying again at once would spin. */
        @Override
        public void exceptionCaught(ChannelHandlerContext context, Throwable cause) {
            LOG.warn("Accepting client connection: {}", cause.getMessage());
            ChannelConfig config = context.channel().config();
            config.setAutoRead(false);
            context.executor().schedule(() -> config.setAutoRead(true), 1, TimeUnit.SECONDS);
        }
    }
}
