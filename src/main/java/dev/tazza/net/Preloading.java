package dev.tazza.net;

import static java.util.Objects.requireNonNull;

import io.netty.bootstrap.Bootstrap;
import io.netty.buffer.ByteBufAllocator;
import io.netty.buffer.Unpooled;
import io.netty.channel.ChannelInboundHandlerAdapter;
import io.netty.channel.ChannelOption;
import io.netty.channel.DefaultChannelId;
import io.netty.channel.embedded.EmbeddedChannel;
import io.netty.util.NetUtil;
import java.util.Objects;
import java.util.stream.Stream;
import jdk.net.ExtendedSocketOptions;
import org.slf4j.LoggerFactory;

/** Initialises the slow parts of Netty on another core, while the first is still building the server. */
public final class Preloading {
    private Preloading() {}

    public static void begin() {
        // Netty logs as it initialises, and SLF4J complains if that happens while another thread is starting it.
        requireNonNull(LoggerFactory.getILoggerFactory());
        Thread thread = new Thread(Preloading::touch, "tazza-preload");
        thread.setDaemon(true);
        thread.start();
    }

    /** In the order in which the server comes to need them. */
    private static void touch() {
        Unpooled.directBuffer(1).release();
        ByteBufAllocator.DEFAULT.buffer(1).release();
        Transport.best();
        requireNonNull(DefaultChannelId.newInstance());
        Stream.of(NetUtil.LOCALHOST, ChannelOption.SO_BACKLOG, ExtendedSocketOptions.TCP_KEEPIDLE, new Bootstrap())
                .forEach(Objects::requireNonNull);
        new EmbeddedChannel(new ChannelInboundHandlerAdapter()).finishAndReleaseAll();
    }
}
