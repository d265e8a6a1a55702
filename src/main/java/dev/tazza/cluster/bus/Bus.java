package dev.tazza.cluster.bus;

import dev.tazza.cluster.membership.Network;
import dev.tazza.config.Settings;
import dev.tazza.engine.Scheduler;
import dev.tazza.net.ExecutorLoop;
import dev.tazza.net.Listeners;
import io.netty.bootstrap.Bootstrap;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFuture;
import io.netty.channel.ChannelInitializer;
import io.netty.channel.EventLoopGroup;
import io.netty.util.NetUtil;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The real network: TCP, or TLS under {@code tls-cluster}. Netty's tasks, unlike the scheduler's, also run during a slow script. */
@SuppressWarnings("FutureReturnValueIgnored") // Listeners and handlers hear of the outcomes.
public final class Bus implements Network {
    private static final Logger LOG = LoggerFactory.getLogger(Bus.class);
    /** A packet is held whole, and twice while it grows. */
    private static final long HEAP_LIMIT_BYTES = Math.min(Runtime.getRuntime().maxMemory() / 4, Integer.MAX_VALUE - 8);

    private static final long HEADER_ROOM_BYTES = 1 << 20;

    private final ExecutorLoop loop;
    private final Listeners listeners;
    private final Settings settings;
    private final Scheduler scheduler;
    private final Runnable afterEvents;

    /** {@code afterEvents} follows each batch of packets. */
    public Bus(ExecutorLoop loop, Listeners listeners, Settings settings, Scheduler scheduler, Runnable afterEvents) {
        this.loop = loop;
        this.listeners = listeners;
        this.settings = settings;
        this.scheduler = scheduler;
        this.afterEvents = afterEvents;
    }

    /** Takes any free port for 0, and returns the one that it has. */
    public int listen(int port, Function<Network.Socket, Receiver> acceptor) {
        return listeners.openBus(port, channel -> {
            BusSocket socket = new BusSocket(this::maxDataBytes, afterEvents);
            socket.attach(channel);
            socket.reportTo(acceptor.apply(socket));
            if (isTls()) {
                channel.pipeline().addLast(listeners.tls().newPeerHandler(channel.alloc()));
            }
            channel.pipeline().addLast(socket);
        });
    }

    /** Runs {@code task} on the executor thread, whatever {@code hz} is, until the server stops. */
    public void every(long millis, Runnable task) {
        events().scheduleWithFixedDelay(
                        () -> {
                            try {
                                task.run();
                            } catch (RuntimeException | OutOfMemoryError e) {
                                // Netty would never run it again.
                                LOG.error("The cluster's periodic work failed", e);
                            }
                        },
                        0,
                        millis,
                        TimeUnit.MILLISECONDS);
    }

    @Override
    public Network.Socket connect(String host, int port, Receiver receiver) {
        BusSocket socket = new BusSocket(this::maxDataBytes, afterEvents);
        socket.reportTo(receiver);
        InetAddress literal = NetUtil.createInetAddressFromIpAddressString(host);
        EventLoopGroup events = events();
        try {
            if (literal != null) {
                events.execute(() -> dial(socket, new InetSocketAddress(literal, port)));
            } else {
                Thread lookUp = scheduler.newThread("tazza-resolver", () -> lookUp(host, port, socket, events));
                lookUp.setDaemon(true);
                lookUp.start();
            }
        } catch (OutOfMemoryError noThread) {
            events.execute(socket::fail);
        }
        return socket;
    }

    @Override
    public boolean isTls() {
        return settings.tls.tlsCluster.get();
    }

    private void lookUp(String host, int port, BusSocket socket, EventLoopGroup events) {
        InetSocketAddress target = new InetSocketAddress(host, port);
        try {
            events.execute(target.isUnresolved() ? socket::fail : () -> dial(socket, target));
        } catch (RejectedExecutionException stopped) {
            LOG.debug("The server stopped while {} was looked up", host);
        }
    }

    private void dial(BusSocket socket, InetSocketAddress target) {
        if (socket.isClosed()) {
            return;
        }
        Bootstrap bootstrap = loop.outbound().handler(new ChannelInitializer<Channel>() {
            @Override
            protected void initChannel(Channel channel) {
                socket.attach(channel);
                if (isTls()) {
                    channel.pipeline().addLast(listeners.tls().clientContext().newHandler(channel.alloc()));
                }
                channel.pipeline().addLast(socket);
            }
        });
        InetAddress source = NetUtil.createInetAddressFromIpAddressString(settings.network.bindSourceAddr.get());
        ChannelFuture connected = source == null
                ? bootstrap.connect(target)
                : bootstrap.connect(target, new InetSocketAddress(source, 0));
        if (connected.cause() != null) {
            // Without a descriptor there is no channel, and a listener would be called on another thread.
            socket.fail();
            return;
        }
        connected.addListener(outcome -> {
            if (!outcome.isSuccess()) {
                // Closing the socket fails its connection at once, but then there is no one left to tell.
                socket.fail();
            }
        });
    }

    private int maxDataBytes() {
        long longestWord = Math.min(settings.network.protoMaxBulkLen.get(), HEAP_LIMIT_BYTES);
        return (int) Math.min(2 * longestWord + HEADER_ROOM_BYTES, HEAP_LIMIT_BYTES);
    }

    private EventLoopGroup events() {
        return loop.outbound().config().group();
    }
}
