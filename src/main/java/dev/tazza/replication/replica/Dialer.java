package dev.tazza.replication.replica;

import dev.tazza.config.Settings;
import dev.tazza.config.type.PrimarySetting;
import dev.tazza.engine.Scheduler;
import dev.tazza.replication.backlog.ReplicationStats;
import io.netty.bootstrap.Bootstrap;
import io.netty.channel.Channel;
import io.netty.channel.ChannelInitializer;
import io.netty.channel.ChannelOption;
import io.netty.handler.ssl.SslContext;
import io.netty.util.NetUtil;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.UnknownHostException;
import java.util.function.IntSupplier;
import java.util.function.Supplier;

/** Opens connections to a primary. */
public final class Dialer {
    private final Supplier<Bootstrap> bootstraps;
    private final Supplier<SslContext> tls;
    private final IntSupplier listeningPort;
    private final Settings settings;
    private final Scheduler scheduler;
    private final ReplicationStats stats;
    private int dialled;

    /** The handlers of a bootstrap's channels must run on the executor thread. */
    public Dialer(
            Supplier<Bootstrap> bootstraps,
            Supplier<SslContext> tls,
            IntSupplier listeningPort,
            Settings settings,
            Scheduler scheduler,
            ReplicationStats stats) {
        this.bootstraps = bootstraps;
        this.tls = tls;
        this.listeningPort = listeningPort;
        this.settings = settings;
        this.scheduler = scheduler;
        this.stats = stats;
    }

    /** The port at which this server's primary, and through it Sentinel, should look for it. */
    int announcedPort() {
        int announced = settings.replication.replicaAnnouncePort.asInt();
        if (announced != 0) {
            return announced;
        }
        int tlsPort = settings.tls.tlsPort.asInt();
        return settings.tls.tlsReplication.get() && tlsPort != 0 ? tlsPort : listeningPort.getAsInt();
    }

    /** Returns at once. What is sent on the connection before it is open waits; a failure ends it. */
    PrimaryConnection dial(PrimarySetting.Address address) {
        PrimaryConnection connection = new PrimaryConnection(stats);
        int turn = dialled++;
        Thread lookUp = scheduler.newThread("tazza-resolver", () -> scheduler.post(resolve(address, turn, connection)));
        lookUp.setDaemon(true);
        lookUp.start();
        return connection;
    }

    /** Blocks, and returns what the executor is to do next. A host's addresses are tried in turn. */
    private Runnable resolve(PrimarySetting.Address address, int turn, PrimaryConnection connection) {
        try {
            InetAddress[] found = InetAddress.getAllByName(address.host());
            InetAddress chosen = found[Math.floorMod(turn, found.length)];
            return () -> connect(new InetSocketAddress(chosen, address.port()), address.host(), connection);
        } catch (UnknownHostException e) {
            return () -> connection.end("its name is not known");
        }
    }

    private void connect(InetSocketAddress target, String host, PrimaryConnection connection) {
        if (connection.isClosed()) {
            return;
        }
        SslContext context = settings.tls.tlsReplication.get() ? tls.get() : null;
        Bootstrap bootstrap = bootstraps.get().option(ChannelOption.SO_KEEPALIVE, true);
        bootstrap.handler(new ChannelInitializer<Channel>() {
            @Override
            protected void initChannel(Channel channel) {
                if (context != null) {
                    channel.pipeline().addLast(context.newHandler(channel.alloc(), host, target.getPort()));
                }
                channel.pipeline().addLast(connection);
            }
        });
        String source = settings.network.bindSourceAddr.get();
        InetAddress local = NetUtil.createInetAddressFromIpAddressString(source);
        if (local == null && !source.isEmpty()) {
            connection.end("bind-source-addr is not an IP address");
        } else {
            connection.opening(
                    local == null
                            ? bootstrap.connect(target)
                            : bootstrap.connect(target, new InetSocketAddress(local, 0)));
        }
    }
}
