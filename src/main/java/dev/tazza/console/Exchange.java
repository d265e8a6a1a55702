package dev.tazza.console;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.tazza.console.access.Refusal;
import io.netty.channel.ChannelFutureListener;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.SimpleChannelInboundHandler;
import io.netty.channel.socket.ChannelInputShutdownEvent;
import io.netty.handler.codec.http.FullHttpRequest;
import io.netty.handler.codec.http.FullHttpResponse;
import io.netty.handler.codec.http.HttpHeaderNames;
import io.netty.handler.codec.http.HttpMethod;
import io.netty.handler.codec.http.HttpResponseStatus;
import io.netty.handler.codec.http.QueryStringDecoder;
import io.netty.util.NetUtil;
import java.net.InetSocketAddress;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** One connection: it answers the first request and closes. A refusal is one line of plain text. */
@SuppressWarnings("FutureReturnValueIgnored") // Whatever fails, the connection is closed.
final class Exchange extends SimpleChannelInboundHandler<FullHttpRequest> {
    private static final Logger LOG = LoggerFactory.getLogger(Exchange.class);
    private static final String BEARER = "Bearer ";
    private static final long PATIENCE_SECONDS = 10;

    private final Origins origins;
    private final Function<Request, CompletableFuture<Object>> api;
    private boolean asked;

    Exchange(Origins origins, Function<Request, CompletableFuture<Object>> api) {
        this.origins = origins;
        this.api = api;
    }

    @Override
    protected void channelRead0(ChannelHandlerContext context, FullHttpRequest request) {
        if (asked) {
            return;
        }
        asked = true;
        CompletableFuture<Body> body;
        try {
            body = answer(context, request);
        } catch (RuntimeException e) {
            body = CompletableFuture.failedFuture(e);
        }
        body.thenApply(found -> found.withStatus(HttpResponseStatus.OK))
                .exceptionally(Exchange::failure)
                .thenAccept(response -> context.writeAndFlush(response).addListener(ChannelFutureListener.CLOSE));
    }

    @Override
    public void userEventTriggered(ChannelHandlerContext context, Object event) {
        if (event instanceof ChannelInputShutdownEvent && !asked) {
            context.close();
        }
    }

    @Override
    public void exceptionCaught(ChannelHandlerContext context, Throwable cause) {
        context.close();
    }

    private CompletableFuture<Body> answer(ChannelHandlerContext context, FullHttpRequest request) {
        if (request.decoderResult().isFailure()) {
            throw Refusal.malformed("This port speaks HTTP, and the request is malformed or too long.");
        }
        String path = new QueryStringDecoder(request.uri()).rawPath();
        boolean called = path.startsWith("/api/");
        origins.check(request.headers(), called);
        if (!called) {
            return CompletableFuture.completedFuture(file(request.method(), path));
        }
        InetSocketAddress peer = (InetSocketAddress) context.channel().remoteAddress();
        String authorization = request.headers().get(HttpHeaderNames.AUTHORIZATION, "");
        CompletableFuture<Object> answer = api.apply(new Request(
                request.method() + " " + path,
                parameters(request),
                authorization.startsWith(BEARER) ? authorization.substring(BEARER.length()) : "",
                NetUtil.toSocketAddressString(peer),
                peer.getAddress().isLoopbackAddress()));
        Future<?> limit = context.executor()
                .schedule(
                        () -> answer.completeExceptionally(
                                Refusal.unavailable("The server is busy, and has not answered.")),
                        PATIENCE_SECONDS,
                        TimeUnit.SECONDS);
        return answer.whenCompleteAsync((result, failure) -> limit.cancel(false), context.executor())
                .thenApplyAsync(Body::json, context.executor());
    }

    private static Body file(HttpMethod method, String path) {
        Body file = method.equals(HttpMethod.GET) || method.equals(HttpMethod.HEAD) ? Assets.find(path) : null;
        if (file == null) {
            throw new Refusal(HttpResponseStatus.NOT_FOUND.code(), "The console has no such page. It begins at /.");
        }
        return file;
    }

    /** Those of the query and of a form in the body. */
    private static Map<String, List<String>> parameters(FullHttpRequest request) {
        try {
            Map<String, List<String>> all = new HashMap<>(new QueryStringDecoder(request.uri()).parameters());
            all.putAll(new QueryStringDecoder(request.content().toString(UTF_8), false).parameters());
            return all;
        } catch (IllegalArgumentException e) {
            throw Refusal.malformed("A parameter is not percent-encoded as it should be.");
        }
    }

    private static FullHttpResponse failure(Throwable thrown) {
        Throwable cause = thrown instanceof CompletionException ? thrown.getCause() : thrown;
        if (cause instanceof Refusal refusal) {
            return Body.line(String.valueOf(refusal.getMessage()))
                    .withStatus(HttpResponseStatus.valueOf(refusal.status()));
        }
        LOG.warn("A request to the console failed", cause);
        return Body.line("The request failed. The server's log says why.")
                .withStatus(HttpResponseStatus.INTERNAL_SERVER_ERROR);
    }
}
