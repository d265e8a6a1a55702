package dev.tazza.console;

import dev.tazza.console.access.Refusal;
import dev.tazza.console.access.Sessions;
import dev.tazza.console.memory.Analyses;
import dev.tazza.console.overview.Overview;
import dev.tazza.engine.CommandTable;
import dev.tazza.engine.Scheduler;
import dev.tazza.engine.ServerMode;
import dev.tazza.http.HttpPort;
import dev.tazza.keyspace.Keyspace;
import io.netty.buffer.ByteBufAllocator;
import io.netty.channel.Channel;
import io.netty.channel.ChannelHandler;
import io.netty.handler.codec.http.HttpDecoderConfig;
import io.netty.handler.codec.http.HttpObjectAggregator;
import io.netty.handler.codec.http.HttpServerCodec;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The port of the console. */
public final class ConsolePort {
    /** The longest that the console keeps clients waiting for a scan, give or take a few keys. */
    private static final long SLICE_NANOS = 250_000;

    /** Room for the longest key that has a page, with every byte escaped and then percent-encoded. */
    private static final int MAX_LINE_BYTES = 32 << 10;

    /** A browser also sends the cookies of every other site on the host. */
    private static final int MAX_HEADER_BYTES = 32 << 10;

    private static final int MAX_BODY_BYTES = 16 << 10;

    private final HttpPort http = new HttpPort("tazza-console", this::serve);
    private final CommandTable table;
    private final ServerMode mode;
    private final QueryQueue queries;
    private final Api api;
    private final Origins origins;
    private final @Nullable Function<ByteBufAllocator, ChannelHandler> tls;

    /** Only the port's thread touches it. */
    private boolean rehearsed;

    /** {@code hosts} is the setting. {@code tls} makes the handler that secures a connection, if they are to be. */
    public ConsolePort(
            Keyspace keyspace,
            CommandTable table,
            Scheduler scheduler,
            ServerMode mode,
            Sessions sessions,
            Overview overview,
            String hosts,
            @Nullable Function<ByteBufAllocator, ChannelHandler> tls) {
        this.table = table;
        this.mode = mode;
        this.tls = tls;
        origins = new Origins(hosts, tls != null);
        queries = new QueryQueue(scheduler, SLICE_NANOS);
        api = new Api(keyspace, sessions, overview, new Analyses(keyspace, scheduler, http.thread(), SLICE_NANOS));
    }

    public HttpPort http() {
        return http;
    }

    private void serve(Channel channel) {
        if (tls != null) {
            channel.pipeline().addLast(tls.apply(channel.alloc()));
        }
        HttpDecoderConfig limits =
                new HttpDecoderConfig().setMaxInitialLineLength(MAX_LINE_BYTES).setMaxHeaderSize(MAX_HEADER_BYTES);
        channel.pipeline()
                .addLast(
                        new HttpServerCodec(limits),
                        new HttpObjectAggregator(MAX_BODY_BYTES, true),
                        new Exchange(origins, this::ask));
    }

    private CompletableFuture<Object> ask(Request request) {
        if (mode.isLoading()) {
            throw Refusal.unavailable("The server is loading its data.");
        }
        if (!rehearsed) {
            rehearsed = true;
            Rehearsal.run(table);
        }
        return queries.ask(() -> api.open(request));
    }
}
