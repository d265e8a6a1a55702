package dev.tazza.command.info;

import dev.tazza.bytes.Doubles;
import dev.tazza.config.Settings;
import dev.tazza.config.type.PercentilesSetting;
import dev.tazza.engine.Command;
import dev.tazza.engine.CommandStats;
import dev.tazza.engine.CommandTable;
import dev.tazza.engine.ServerStats;
import dev.tazza.engine.report.InfoSections;
import dev.tazza.engine.report.InfoSections.Fields;
import dev.tazza.engine.report.InfoSections.Section;
import java.util.HashMap;
import java.util.List;
import java.util.LongSummaryStatistics;
import java.util.Map;
import java.util.StringJoiner;
import org.HdrHistogram.Histogram;

/**
 * The sections of INFO that have a line for each command. Few commands run between two readings, and a percentile is a
 * walk over a histogram, so a line is kept until its command has been sent again.
 */
final class CommandStatsInfo {
    private static final double NANOS_PER_MICRO = 1000;
    private static final double MICROS_PER_MILLI = 1000;

    private record Line(long attempts, String name, String value) {}

    private final CommandTable table;
    private final Settings settings;
    private final Map<Command, Line> countLines = new HashMap<>();
    private final Map<Command, Line> latencyLines = new HashMap<>();
    private List<Double> percentiles = List.of();

    CommandStatsInfo(CommandTable table, Settings settings, ServerStats stats) {
        this.table = table;
        this.settings = settings;
        stats.onReset(() -> {
            countLines.clear();
            latencyLines.clear();
        });
    }

    void addTo(InfoSections info) {
        info.add(Section.STATS, this::slowCalls);
        info.add(Section.COMMANDSTATS, this::counts);
        info.add(Section.LATENCYSTATS, this::latencies);
    }

    private void slowCalls(Fields fields) {
        LongSummaryStatistics micros = new LongSummaryStatistics();
        table.used().forEach(command -> micros.combine(command.stats().slowMicros()));
        fields.put("slowlog_commands_count", micros.getCount())
                .put("slowlog_commands_time_ms_max", millis(Math.max(0, micros.getMax())))
                .put("slowlog_commands_time_ms_sum", millis(micros.getSum()));
    }

    private void counts(Fields fields) {
        for (Command command : table.used()) {
            Line line = countLines.get(command);
            if (line == null || line.attempts() != attemptsOf(command)) {
                line = new Line(attemptsOf(command), "cmdstat_" + command.name(), describe(command.stats()));
                countLines.put(command, line);
            }
            fields.put(line.name(), line.value());
        }
    }

    private void latencies(Fields fields) {
        List<Double> wanted = settings.diagnostics.latencyTrackingInfoPercentiles.get();
        if (!wanted.equals(percentiles)) {
            percentiles = wanted;
            latencyLines.clear();
        }
        for (Command command : settings.diagnostics.latencyTracking.get() ? table.used() : List.<Command>of()) {
            Histogram histogram = command.stats().latencies();
            if (histogram == null) {
                continue;
            }
            Line line = latencyLines.get(command);
            if (line == null || line.attempts() != attemptsOf(command)) {
                line = new Line(attemptsOf(command), "latency_percentiles_usec_" + command.name(), describe(histogram));
                latencyLines.put(command, line);
            }
            fields.put(line.name(), line.value());
        }
    }

    /** It grows whenever any figure of the command changes. */
    private static long attemptsOf(Command command) {
        CommandStats counts = command.stats();
        return counts.calls() + counts.rejected() + counts.failed();
    }

    private static String describe(CommandStats counts) {
        double micros = (double) counts.nanos() / NANOS_PER_MICRO;
        double microsEach = micros / (double) Math.max(1, counts.calls());
        return "calls=" + counts.calls() + ",usec=" + (long) micros + ",usec_per_call=" + Doubles.fixed(microsEach, 2)
                + ",rejected_calls=" + counts.rejected() + ",failed_calls=" + counts.failed()
                + slowCallsOf(counts.slowMicros());
    }

    private static String slowCallsOf(LongSummaryStatistics micros) {
        return micros.getCount() == 0
                ? ""
                : ",slowlog_count=" + micros.getCount() + ",slowlog_time_ms_sum=" + millis(micros.getSum())
                        + ",slowlog_time_ms_max=" + millis(micros.getMax());
    }

    private String describe(Histogram histogram) {
        StringJoiner values = new StringJoiner(",");
        for (double percentile : percentiles) {
            double micros = (double) histogram.getValueAtPercentile(percentile) / NANOS_PER_MICRO;
            values.add("p" + PercentilesSetting.spell(percentile) + "=" + Doubles.fixed(micros, 3));
        }
        return values.toString();
    }

    private static String millis(long micros) {
        return Doubles.fixed((double) micros / MICROS_PER_MILLI, 2);
    }
}
