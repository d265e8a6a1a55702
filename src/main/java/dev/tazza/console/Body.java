package dev.tazza.console;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.gson.Gson;
import io.netty.buffer.Unpooled;
import io.netty.handler.codec.http.DefaultFullHttpResponse;
import io.netty.handler.codec.http.FullHttpResponse;
import io.netty.handler.codec.http.HttpHeaderNames;
import io.netty.handler.codec.http.HttpHeaderValues;
import io.netty.handler.codec.http.HttpResponseStatus;
import io.netty.handler.codec.http.HttpVersion;

/** What a response carries. Every one goes out with the same strict policies. */
final class Body {
    /** Only the console's own files run or load, no text can become markup, and no other page can frame it. */
    private static final String POLICY = "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self';"
            + " connect-src 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'none';"
            + " require-trusted-types-for 'script'; trusted-types 'none'";

    private static final Gson JSON = new Gson();

    private final String type;
    private final byte[] bytes;

    Body(String type, byte[] bytes) {
        this.type = type;
        this.bytes = bytes;
    }

    static Body json(Object answer) {
        return new Body("application/json; charset=utf-8", JSON.toJson(answer).getBytes(UTF_8));
    }

    static Body line(String text) {
        return new Body("text/plain; charset=utf-8", (text + "\n").getBytes(UTF_8));
    }

    FullHttpResponse withStatus(HttpResponseStatus status) {
        FullHttpResponse response =
                new DefaultFullHttpResponse(HttpVersion.HTTP_1_1, status, Unpooled.wrappedBuffer(bytes));
        response.headers()
                .set(HttpHeaderNames.CONTENT_TYPE, type)
                .setInt(HttpHeaderNames.CONTENT_LENGTH, bytes.length)
                .set(HttpHeaderNames.CONNECTION, HttpHeaderValues.CLOSE)
                .set(HttpHeaderNames.CACHE_CONTROL, HttpHeaderValues.NO_STORE)
                .set(HttpHeaderNames.CONTENT_SECURITY_POLICY, POLICY)
                .set("x-content-type-options", "nosniff")
                .set("referrer-policy", "same-origin")
                .set("cross-origin-resource-policy", "same-origin");
        if (status.equals(HttpResponseStatus.UNAUTHORIZED)) {
            response.headers().set(HttpHeaderNames.WWW_AUTHENTICATE, "Bearer");
        }
        return response;
    }
}
