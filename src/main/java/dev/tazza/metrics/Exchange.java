package dev.tazza.metrics;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.netty.buffer.Unpooled;
import io.netty.channel.ChannelFutureListener;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.SimpleChannelInboundHandler;
import io.netty.channel.socket.ChannelInputShutdownEvent;
import io.netty.handler.codec.http.DefaultFullHttpResponse;
import io.netty.handler.codec.http.FullHttpResponse;
import io.netty.handler.codec.http.HttpHeaderNames;
import io.netty.handler.codec.http.HttpHeaderValues;
import io.netty.handler.codec.http.HttpMethod;
import io.netty.handler.codec.http.HttpObject;
import io.netty.handler.codec.http.HttpRequest;
import io.netty.handler.codec.http.HttpResponseStatus;
import io.netty.handler.codec.http.HttpVersion;
import io.netty.handler.codec.http.QueryStringDecoder;
import java.util.concurrent.CompletableFuture;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** One connection: it answers the first request and closes. */
@SuppressWarnings("FutureReturnValueIgnored") // Whatever fails, the connection is closed.
final class Exchange extends SimpleChannelInboundHandler<HttpObject> {
    private static final Logger LOG = LoggerFactory.getLogger(Exchange.class);

    private final Health health;
    private final Scraper scraper;
    private boolean asked;

    Exchange(Health health, Scraper scraper) {
        this.health = health;
        this.scraper = scraper;
    }

    @Override
    protected void channelRead0(ChannelHandlerContext context, HttpObject message) {
        if (!asked && message instanceof HttpRequest request) {
            asked = true;
            answer(request)
                    .exceptionally(Exchange::failure)
                    .thenAccept(response -> context.writeAndFlush(response).addListener(ChannelFutureListener.CLOSE));
        }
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

    private CompletableFuture<FullHttpResponse> answer(HttpRequest request) {
        String path = new QueryStringDecoder(request.uri()).rawPath();
        FullHttpResponse response;
        if (request.decoderResult().isFailure()) {
            response = text(HttpResponseStatus.BAD_REQUEST, "This port speaks HTTP, and serves /metrics and /healthz.");
        } else if (!request.method().equals(HttpMethod.GET) && !request.method().equals(HttpMethod.HEAD)) {
            response = text(HttpResponseStatus.METHOD_NOT_ALLOWED, "This port is read-only.");
            response.headers().set(HttpHeaderNames.ALLOW, "GET, HEAD");
        } else if (path.equals("/metrics")) {
            return scraper.scrape().thenApply(page -> response(HttpResponseStatus.OK, Scraper.CONTENT_TYPE, page));
        } else if (path.equals("/healthz")) {
            String complaint = health.complaint();
            response = complaint == null
                    ? text(HttpResponseStatus.OK, "ok")
                    : text(HttpResponseStatus.SERVICE_UNAVAILABLE, complaint);
        } else {
            response = text(HttpResponseStatus.NOT_FOUND, "The pages are /metrics and /healthz.");
        }
        return CompletableFuture.completedFuture(response);
    }

    private static FullHttpResponse failure(Throwable cause) {
        LOG.warn("Gathering the metrics failed", cause);
        return text(HttpResponseStatus.INTERNAL_SERVER_ERROR, "Gathering the metrics failed. The log says why.");
    }

    private static FullHttpResponse text(HttpResponseStatus status, String line) {
        return response(status, "text/plain; charset=utf-8", (line + "\n").getBytes(UTF_8));
    }

    private static FullHttpResponse response(HttpResponseStatus status, String type, byte[] body) {
        FullHttpResponse response =
                new DefaultFullHttpResponse(HttpVersion.HTTP_1_1, status, Unpooled.wrappedBuffer(body));
        response.headers()
                .set(HttpHeaderNames.CONTENT_TYPE, type)
                .set(HttpHeaderNames.CONNECTION, HttpHeaderValues.CLOSE)
                .setInt(HttpHeaderNames.CONTENT_LENGTH, body.length);
        return response;
    }
}
