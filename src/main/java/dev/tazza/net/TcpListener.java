package dev.tazza.net;

import static java.util.Objects.requireNonNull;

import dev.tazza.config.NetworkSettings;
import dev.tazza.engine.Link;
import io.netty.channel.Channel;
import io.netty.channel.ChannelOption;
import io.netty.channel.ServerChannel;
import io.netty.channel.socket.SocketProtocolFamily;
import io.netty.util.NetUtil;
import java.io.IOException;
import java.net.Inet4Address;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** One port, on each address of the {@code bind} setting. */
final class TcpListener {
    private final Acceptor acceptor;
    private final NetworkSettings settings;
    private final @Nullable Tls tls;
    /** Takes the connections if they are not those of clients. */
    private final @Nullable Consumer<Channel> peers;

    private final List<Channel> channels = new ArrayList<>();
    private List<String> served = List.of();
    private volatile int port;

    TcpListener(Acceptor acceptor, NetworkSettings settings, @Nullable Tls tls, @Nullable Consumer<Channel> peers) {
        this.peers = peers;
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
        Supplier<ServerChannel> factory = () -> acceptor.transport().newTcpListener(family);
        InetSocketAddress local = new InetSocketAddress(address, port);
        Channel channel = peers == null
                ? acceptor.listen(factory, local, accepted -> receive(accepted, all))
                : acceptor.listenForPeers(factory, local, accepted -> receivePeer(accepted, all));
        channels.add(channel);
        port = ((InetSocketAddress) channel.localAddress()).getPort();
    }

    @SuppressWarnings("FutureReturnValueIgnored") // Nothing can be done about a close that fails.
    private void receivePeer(Channel channel, BoundAddresses addresses) {
        if (receive(channel, addresses) == null) {
            channel.close();
        } else {
            requireNonNull(peers).accept(channel);
        }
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
