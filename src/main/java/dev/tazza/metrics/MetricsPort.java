package dev.tazza.metrics;

import dev.tazza.engine.report.InfoSections;
import dev.tazza.http.HttpPort;
import io.netty.channel.Channel;
import io.netty.handler.codec.http.HttpServerCodec;
import java.util.concurrent.Executor;

/** The port of the metrics and the health check. */
public final class MetricsPort {
    private final HttpPort http = new HttpPort("tazza-metrics", this::serve);
    private final Health health;
    private final Scraper scraper;

    /** {@code info} is read only in tasks that are given to {@code executor}. */
    public MetricsPort(InfoSections info, Executor executor, Health health) {
        this.health = health;
        scraper = new Scraper(info, executor, health, http.thread());
    }

    public HttpPort http() {
        return http;
    }

    private void serve(Channel channel) {
        channel.pipeline().addLast(new HttpServerCodec(), new Exchange(health, scraper));
    }
}
