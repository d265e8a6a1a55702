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
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** One port, on each address of the {@code bind} setting. */
final class TcpListener {
    private final Acceptor acceptor;
    private final NetworkSettings settings;
    private final @Nullable Tls tls;
    private final List<Channel> channels = new ArrayList<>();
    private List<String> served = List.of();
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
        BoundAddresses addresses = new BoundAddresses(settings.bind);
        port = wanted;
        for (InetAddress address : addresses.toListenOn()) {
            try {
                listen(address, addresses);
            } catch (IOException e) {
                close();
                throw new IOException(NetUtil.toAddressString(address) + ":" + wanted + ": " + e.getMessage(), e);
            }
        }
        served = addresses.words();
        port = channels.isEmpty() ? 0 : port;
    }

    void close() {
        acceptor.close(channels);
        channels.clear();
        served = List.of();
        port = 0;
    }

    private void listen(InetAddress address, BoundAddresses all) throws IOException {
        SocketProtocolFamily family =
                address instanceof Inet4Address ? SocketProtocolFamily.INET : SocketProtocolFamily.INET6;
        Channel channel = acceptor.listen(
                () -> acceptor.transport().newTcpListener(family),
                new InetSocketAddress(address, port),
                accepted -> receive(accepted, all));
        channels.add(channel);
        port = ((InetSocketAddress) channel.localAddress()).getPort();
    }

    private Link.@Nullable Ends receive(Channel channel, BoundAddresses addresses) {
        if (!(channel.localAddress() instanceof InetSocketAddress local)
                || !(channel.remoteAddress() instanceof InetSocketAddress remote)
                || !addresses.admits(local.getAddress())) {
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
}
