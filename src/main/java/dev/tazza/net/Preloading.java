package dev.tazza.net;

import static java.util.Objects.requireNonNull;

import io.netty.bootstrap.Bootstrap;
import io.netty.buffer.ByteBufAllocator;
import io.netty.buffer.Unpooled;
import io.netty.channel.ChannelOption;
import io.netty.channel.DefaultChannelId;
import io.netty.util.NetUtil;
import java.util.Objects;
import java.util.stream.Stream;
import jdk.net.ExtendedSocketOptions;

/** Initialises the slow parts of Netty on another core, while the first is still building the server. */
public final class Preloading {
    private Preloading() {}

    /** Logging must have been set up, because Netty logs as it initialises. */
    public static void begin() {
        Thread thread = new Thread(Preloading::touch, "tazza-preload");
        thread.setDaemon(true);
        thread.start();
    }

    private static void touch() {
        Transport.best();
        ByteBufAllocator.DEFAULT.buffer(1).release();
        Unpooled.directBuffer(1).release();
        requireNonNull(DefaultChannelId.newInstance());
        Stream.of(NetUtil.LOCALHOST, ChannelOption.SO_BACKLOG, ExtendedSocketOptions.TCP_KEEPIDLE, new Bootstrap())
                .forEach(Objects::requireNonNull);
    }
}
