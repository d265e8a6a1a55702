package dev.tazza.embedded;

import dev.tazza.engine.Clients;
import dev.tazza.net.Listeners;
import io.netty.channel.Channel;
import io.netty.channel.ChannelHandlerContext;
import java.time.Duration;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/** Drops, refuses and slows connections. Until it is asked to, it only keeps a list of them. */
@SuppressWarnings("FutureReturnValueIgnored") // Nothing can be done about a close that fails.
final class ConnectionFaults {
    private final Listeners listeners;
    private final Clients clients;
    private final Set<Channel> channels = ConcurrentHashMap.newKeySet();
    private volatile long delayNanos;
    private volatile int refusingPort;
    private boolean refusing;

    ConnectionFaults(Listeners listeners, Clients clients) {
        this.listeners = listeners;
        this.clients = clients;
        listeners.onConnection(this::adopt);
    }

    /** The server's port, also while nothing listens on it. Any thread may ask. */
    int port() {
        int listening = listeners.port();
        return listening != 0 ? listening : refusingPort;
    }

    void drop() {
        for (Channel channel : channels) {
            // From the first handler, so that no delay holds the close back.
            ChannelHandlerContext first = channel.pipeline().firstContext();
            if (first != null) {
                first.close();
            }
        }
        clients.all().forEach(clients::close);
    }

    void refuse() {
        if (!refusing) {
            refusing = true;
            refusingPort = listeners.port();
            listeners.closePorts();
        }
    }

    void delayReplies(Duration delay) {
        delayNanos = delay.toNanos();
        channels.forEach(this::applyDelay);
    }

    void clear() {
        delayNanos = 0;
        if (refusing) {
            listeners.reopenPorts();
            refusing = false;
        }
    }

    private void adopt(Channel channel) {
        channels.add(channel);
        channel.closeFuture().addListener(closed -> channels.remove(channel));
        applyDelay(channel);
    }

    private synchronized void applyDelay(Channel channel) {
        if (delayNanos > 0 && channel.pipeline().get(WriteDelay.class) == null) {
            channel.pipeline().addLast(new WriteDelay(() -> delayNanos));
        }
    }
}
