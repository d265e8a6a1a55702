package dev.tazza.metrics;

import dev.tazza.engine.report.InfoSections;
import dev.tazza.engine.report.InfoSections.Section;
import io.prometheus.metrics.expositionformats.PrometheusTextFormatWriter;
import io.prometheus.metrics.instrumentation.jvm.JvmGarbageCollectorMetrics;
import io.prometheus.metrics.instrumentation.jvm.JvmMemoryMetrics;
import io.prometheus.metrics.model.registry.PrometheusRegistry;
import io.prometheus.metrics.model.snapshots.Labels;
import io.prometheus.metrics.model.snapshots.MetricSnapshot;
import io.prometheus.metrics.model.snapshots.MetricSnapshots;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.Future;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;

/** Makes the page of metrics, on the HTTP thread. */
final class Scraper {
    static final String CONTENT_TYPE = PrometheusTextFormatWriter.CONTENT_TYPE;

    /** Percentiles are costly to work out, and no metric shows them. */
    private static final Set<Section> SECTIONS = EnumSet.complementOf(EnumSet.of(Section.LATENCYSTATS));

    private final InfoSections info;
    private final Executor executor;
    private final Health health;
    private final ScheduledExecutorService thread;
    private final PrometheusRegistry jvm = new PrometheusRegistry();
    private final PrometheusTextFormatWriter writer = PrometheusTextFormatWriter.create();
    /** Scrapes share the request that is waiting, so that none pile up behind a busy executor. */
    private CompletableFuture<Map<String, String>> asked = CompletableFuture.completedFuture(Map.of());

    Scraper(InfoSections info, Executor executor, Health health, ScheduledExecutorService thread) {
        this.info = info;
        this.executor = executor;
        this.health = health;
        this.thread = thread;
        JvmMemoryMetrics.builder().register(jvm);
        JvmGarbageCollectorMetrics.builder().register(jvm);
    }

    /** If the executor does not answer, the page has the JVM's figures and says why there are no others. */
    @SuppressWarnings("FutureReturnValueIgnored") // The outcome is that of the future that is returned.
    CompletableFuture<byte[]> scrape() {
        if (health.state() != Health.State.OK) {
            return CompletableFuture.supplyAsync(() -> page(Map.of()), thread);
        }
        if (asked.isDone()) {
            asked = CompletableFuture.supplyAsync(this::readInfo, executor);
        }
        CompletableFuture<Map<String, String>> answer = asked.copy();
        Future<?> limit =
                thread.schedule(() -> answer.complete(Map.of()), Health.STUCK_AFTER.toNanos(), TimeUnit.NANOSECONDS);
        return answer.thenApplyAsync(
                fields -> {
                    limit.cancel(false);
                    return page(fields);
                },
                thread);
    }

    /** Runs on the executor. */
    private Map<String, String> readInfo() {
        Map<String, String> fields = new HashMap<>();
        SECTIONS.forEach(section -> fields.putAll(info.read(section)));
        return fields;
    }

    private byte[] page(Map<String, String> fields) {
        Families families = new Families();
        boolean loading = health.state() == Health.State.LOADING;
        if (!fields.isEmpty()) {
            new InfoMetrics(fields, families).addAll();
        } else if (loading) {
            families.add("loading_dump_file", "The loading field of INFO.", Labels.EMPTY, 1);
        }
        families.add("up", "Whether the server answers.", Labels.EMPTY, loading || !fields.isEmpty() ? 1 : 0);

        List<MetricSnapshot> all = families.snapshots();
        jvm.scrape().forEach(all::add);
        ByteArrayOutputStream page = new ByteArrayOutputStream();
        try {
            writer.write(page, new MetricSnapshots(all));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return page.toByteArray();
    }
}
