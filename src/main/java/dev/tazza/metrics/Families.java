package dev.tazza.metrics;

import io.prometheus.metrics.model.snapshots.CounterSnapshot;
import io.prometheus.metrics.model.snapshots.CounterSnapshot.CounterDataPointSnapshot;
import io.prometheus.metrics.model.snapshots.GaugeSnapshot;
import io.prometheus.metrics.model.snapshots.GaugeSnapshot.GaugeDataPointSnapshot;
import io.prometheus.metrics.model.snapshots.Labels;
import io.prometheus.metrics.model.snapshots.MetricSnapshot;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Sorts samples into metric families. A name that ends in {@code _total} is a counter's, and any other a gauge's. */
final class Families {
    private static final String PREFIX = "redis_";
    private static final String COUNTER_SUFFIX = "_total";

    private final Map<String, CounterSnapshot.Builder> counters = new HashMap<>();
    private final Map<String, GaugeSnapshot.Builder> gauges = new HashMap<>();

    void add(String name, String help, Labels labels, double value) {
        if (name.endsWith(COUNTER_SUFFIX)) {
            String stem = name.substring(0, name.length() - COUNTER_SUFFIX.length());
            counters.computeIfAbsent(
                            stem,
                            none -> CounterSnapshot.builder()
                                    .name(PREFIX + stem)
                                    .help(help))
                    .dataPoint(CounterDataPointSnapshot.builder()
                            .labels(labels)
                            .value(value)
                            .build());
        } else {
            gauges.computeIfAbsent(
                            name,
                            none -> GaugeSnapshot.builder().name(PREFIX + name).help(help))
                    .dataPoint(GaugeDataPointSnapshot.builder()
                            .labels(labels)
                            .value(value)
                            .build());
        }
    }

    List<MetricSnapshot> snapshots() {
        List<MetricSnapshot> all = new ArrayList<>();
        counters.values().forEach(counter -> all.add(counter.build()));
        gauges.values().forEach(gauge -> all.add(gauge.build()));
        return all;
    }
}
