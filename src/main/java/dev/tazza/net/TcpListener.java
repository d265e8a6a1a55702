package dev.tazza.net;

import dev.tazza.config.NetworkSettings;
import dev.tazza.engine.Link;
import io.netty.channel.Channel;
import io.netty.channel.ChannelOption;
import io.netty.channel.socket.SocketProtocolFamily;
import io.netty.util.NetUtil;
import java.io.IOException;
import java.net.Inet4Address;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * One port, on each address of the {@code bind} setting.
 *
 * <p>Java's socket for every IPv6 address also takes IPv4, and then no other can have the port. So where it is asked
 * for, it stands in for the other addresses, and turns away IPv4 connections to any that were not listed.
 */
final class TcpListener {
    private static final Logger LOG = LoggerFactory.getLogger(TcpListener.class);

    private final Acceptor acceptor;
    private final NetworkSettings settings;
    private final @Nullable Tls tls;
    private final List<Channel> channels = new ArrayList<>();
    private final List<String> served = new ArrayList<>();
    private final Set<InetAddress> listed = new HashSet<>();
    private volatile int port;

    TcpListener(Acceptor acceptor, NetworkSettings settings, @Nullable Tls tls) {
        this.acceptor = acceptor;
        this.settings = settings;
        this.tls = tls;
    }

    String kind() {
        return tls == null ? "tcp" : "tls";
    }

    /** Zero while it is closed. Any thread may ask. */
    int port() {
        return port;
    }

    /** The words of {@code bind} that it listens on. */
    List<String> served() {
        return served;
    }

    /** Listens on all the addresses or on none. Port 0 takes any that is free. */
    void open(int wanted) throws IOException {
        port = wanted;
        List<String> words = new ArrayList<>(settings.bind.addresses());
        words.sort(Comparator.comparing(word -> !BindAddress.of(word).isEveryIpv6Address()));
        boolean covered = false;
        for (String word : words) {
            BindAddress address = BindAddress.of(word);
            try {
                InetAddress resolved = address.resolve();
                if (covered || listen(resolved, address.optional())) {
                    covered |= address.isEveryIpv6Address();
                    listed.add(resolved);
                    served.add(word);
                }
            } catch (IOException e) {
                close();
                throw new IOException(address.name() + ":" + wanted + ": " + e.getMessage(), e);
            }
        }
        served.sort(Comparator.comparing(settings.bind.addresses()::indexOf));
        port = channels.isEmpty() ? 0 : port;
    }

    void close() {
        acceptor.close(channels);
        channels.clear();
        served.clear();
        listed.clear();
        port = 0;
    }

    private boolean listen(InetAddress address, boolean optional) throws IOException {
        SocketProtocolFamily family =
                address instanceof Inet4Address ? SocketProtocolFamily.INET : SocketProtocolFamily.INET6;
        try {
            Channel channel = acceptor.listen(
                    () -> acceptor.transport().newTcpListener(family),
                    new InetSocketAddress(address, port),
                    this::receive);
            channels.add(channel);
            port = ((InetSocketAddress) channel.localAddress()).getPort();
            return true;
        } catch (IOException e) {
            if (!optional || exists(address)) {
                throw e;
            }
            LOG.info("Not listening on {}, which this machine does not have", NetUtil.toAddressString(address));
            return false;
        }
    }

    /** Tells a missing address from a taken port by trying, since the errors differ only in translated text. */
    private static boolean exists(InetAddress address) {
        try (Socket probe = new Socket()) {
            probe.bind(new InetSocketAddress(address, 0));
            return true;
        } catch (IOException e) {
            return false;
        }
    }

    private Link.@Nullable Ends receive(Channel channel) {
        if (!(channel.localAddress() instanceof InetSocketAddress local)
                || !(channel.remoteAddress() instanceof InetSocketAddress remote)
                || !isListed(local.getAddress())) {
            return null;
        }
        channel.config().setOption(ChannelOption.TCP_NODELAY, true);
        acceptor.transport().keepAlive(channel, settings.tcpKeepalive.asInt());
        if (tls != null) {
            channel.pipeline().addLast(tls.newServerHandler(channel.alloc()));
        }
        return new Link.Ends(
                NetUtil.toSocketAddressString(remote),
                NetUtil.toSocketAddressString(local),
                false,
                remote.getAddress().isLoopbackAddress(),
                tls != null,
                Transport.descriptor(channel));
    }

    private boolean isListed(InetAddress local) {
        return listed.contains(local)
                || listed.stream()
                        .anyMatch(address -> address.isAnyLocalAddress() && address.getClass() == local.getClass());
    }
}
