package dev.tazza.net;

import dev.tazza.config.Settings;
import dev.tazza.engine.Clients;
import dev.tazza.engine.Link;
import dev.tazza.engine.ServerStats;
import dev.tazza.engine.StartupException;
import io.netty.bootstrap.ServerBootstrap;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFuture;
import io.netty.channel.ChannelInitializer;
import io.netty.channel.ChannelOption;
import io.netty.channel.ServerChannel;
import io.netty.channel.socket.SocketProtocolFamily;
import java.net.InetAddress;
import java.net.InetSocketAddress;

/** The listening sockets. */
public final class Listeners {
    private final Loop loop;
    private final Clients clients;
    private final ServerStats stats;
    private final Settings settings;
    private volatile int port;

    public Listeners(Loop loop, Clients clients, ServerStats stats, Settings settings) {
        this.loop = loop;
        this.clients = clients;
        this.stats = stats;
        this.settings = settings;
    }

    /** The plain TCP port that is in use. */
    public int port() {
        return port;
    }

    public void open() {
        int wanted = settings.network.port.asInt();
        ChannelFuture bound = new ServerBootstrap()
                .group(loop.events())
                .channelFactory((io.netty.channel.ChannelFactory<ServerChannel>)
                        () -> loop.transport().newTcpListener(SocketProtocolFamily.INET))
                .childOption(ChannelOption.ALLOW_HALF_CLOSURE, true)
                .childHandler(new ChannelInitializer<>() {
                    @Override
                    protected void initChannel(Channel channel) {
                        Link.Ends ends = new Link.Ends(
                                channel.remoteAddress().toString().substring(1),
                                channel.localAddress().toString().substring(1),
                                false,
                                true,
                                false,
                                -1);
                        channel.pipeline().addLast(new Connection(channel, ends, clients, stats, settings));
                    }
                })
                .bind(InetAddress.getLoopbackAddress(), wanted);
        loop.await(bound);
        if (!bound.isSuccess()) {
            throw new StartupException("Failed listening on port " + wanted + " (tcp), aborting.", bound.cause());
        }
        port = ((InetSocketAddress) bound.channel().localAddress()).getPort();
    }
}
