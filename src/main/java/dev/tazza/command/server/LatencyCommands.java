package dev.tazza.command.server;

import static dev.tazza.engine.Command.command;
import static dev.tazza.engine.Command.container;
import static dev.tazza.engine.Flag.ADMIN;
import static dev.tazza.engine.Flag.LOADING;
import static dev.tazza.engine.Flag.NO_SCRIPT;
import static dev.tazza.engine.Flag.STALE;
import static java.util.Objects.requireNonNull;

import dev.tazza.config.type.NumberSetting;
import dev.tazza.engine.Call;
import dev.tazza.engine.Command;
import dev.tazza.engine.CommandFamily;
import dev.tazza.engine.CommandTable;
import dev.tazza.engine.Flag;
import dev.tazza.engine.Group;
import dev.tazza.engine.report.LatencySpikes;
import dev.tazza.engine.report.LatencySpikes.History;
import dev.tazza.engine.report.LatencySpikes.Spike;
import dev.tazza.resp.CommandError;
import dev.tazza.resp.ReplyWriter;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.LongSummaryStatistics;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import org.HdrHistogram.Histogram;

/** LATENCY. */
public final class LatencyCommands implements CommandFamily {
    private static final int GRAPH_ROWS = 4;
    private static final long FIRST_BUCKET_NANOS = 1024;

    private final Map<String, History> events;
    private final CommandTable commands;
    private final NumberSetting threshold;

    public LatencyCommands(LatencySpikes spikes, CommandTable commands, NumberSetting threshold) {
        this.events = spikes.byEvent();
        this.commands = commands;
        this.threshold = threshold;
    }

    @Override
    public Group group() {
        return Group.SERVER;
    }

    @Override
    public void declare(CommandTable table) {
        Flag[] admin = {ADMIN, NO_SCRIPT, LOADING, STALE};
        String[] ofEachNode = {"nondeterministic_output", "request_policy:all_nodes", "response_policy:special"};
        table.add(container("latency").since("2.8.13").summary("Shows delays in the executor."));
        table.add(command("latency|latest", this::latest)
                .arity(2)
                .flags(admin)
                .tips(ofEachNode)
                .since("2.8.13")
                .summary("Returns each event's latest and worst spike."));
        table.add(command("latency|history", this::history)
                .arity(3)
                .flags(admin)
                .tips(ofEachNode)
                .since("2.8.13")
                .syntax("event")
                .summary("Returns an event's spikes, oldest first."));
        table.add(command("latency|graph", this::graph)
                .arity(3)
                .flags(admin)
                .tips(ofEachNode)
                .since("2.8.13")
                .syntax("event")
                .summary("Draws an event's spikes."));
        table.add(command("latency|doctor", this::doctor)
                .arity(2)
                .flags(admin)
                .tips(ofEachNode)
                .since("2.8.13")
                .summary("Sums the spikes up in words."));
        table.add(command("latency|reset", this::reset)
                .arity(-2)
                .flags(admin)
                .tips("request_policy:all_nodes", "response_policy:agg_sum")
                .since("2.8.13")
                .syntax("[event [event ...]]")
                .summary("Forgets the spikes of some events, or of all."));
        table.add(command("latency|histogram", this::histograms)
                .arity(-2)
                .flags(admin)
                .tips(ofEachNode)
                .since("7.0.0")
                .syntax("[command [command ...]]")
                .summary("Returns how many calls of each command took up to each power of two of microseconds."));
        table.add(CommandTable.help("latency").since("2.8.13"));
    }

    private void latest(Call call) {
        ReplyWriter reply = call.reply();
        reply.array(events.size());
        events.forEach((event, history) -> {
            reply.array(4);
            reply.bulk(event);
            reply.integer(history.latest().unixSeconds());
            reply.integer(history.latest().millis());
            reply.integer(history.worstMillis());
        });
    }

    private void history(Call call) {
        History history = events.get(call.arg(2).toString());
        List<Spike> spikes = history == null ? List.of() : history.spikes();
        call.reply().array(spikes.size());
        for (Spike spike : spikes) {
            call.reply().array(2);
            call.reply().integer(spike.unixSeconds());
            call.reply().integer(spike.millis());
        }
    }

    private void graph(Call call) {
        String event = call.arg(2).toString();
        History history = events.get(event);
        if (history == null) {
            throw CommandError.of("No samples available for event '" + event + "'");
        }
        LongSummaryStatistics millis = summary(history);
        StringBuilder graph = new StringBuilder(event + " - high " + millis.getMax() + " ms, low " + millis.getMin()
                + " ms (all time high " + history.worstMillis() + " ms)\n");
        for (int row = GRAPH_ROWS - 1; row >= 0; row--) {
            for (Spike spike : history.spikes()) {
                graph.append(spike.millis() * GRAPH_ROWS > millis.getMax() * row ? '#' : ' ');
            }
            graph.append('\n');
        }
        call.reply().verbatim(graph.toString());
    }

    private void doctor(Call call) {
        StringBuilder report = new StringBuilder();
        events.forEach((event, history) -> {
            LongSummaryStatistics millis = summary(history);
            report.append(String.format(
                    Locale.ROOT,
                    "%s: %d spikes of %.0f ms on average; the worst ever took %d ms.\n",
                    event,
                    millis.getCount(),
                    millis.getAverage(),
                    history.worstMillis()));
        });
        if (events.containsKey("command")) {
            report.append("SLOWLOG GET names the slow commands.\n");
        }
        String calm = threshold.get() == 0
                ? "Latency monitoring is disabled. Set latency-monitor-threshold to turn it on.\n"
                : "No spike has been seen.\n";
        call.reply().verbatim(report.isEmpty() ? calm : report.toString());
    }

    private void reset(Call call) {
        int before = events.size();
        if (call.count() == 2) {
            events.clear();
        }
        for (int i = 2; i < call.count(); i++) {
            events.remove(call.arg(i).toString());
        }
        call.reply().integer(before - events.size());
    }

    private void histograms(Call call) {
        Set<Command> chosen = new LinkedHashSet<>(call.count() == 2 ? commands.all() : List.of());
        for (int i = 2; i < call.count(); i++) {
            Command command = commands.calledAs(call.arg(i));
            if (command != null) {
                chosen.add(command);
                chosen.addAll(command.subcommands());
            }
        }
        chosen.removeIf(command -> command.stats().latencies() == null);
        call.reply().map(chosen.size());
        for (Command command : chosen) {
            call.reply().bulk(command.name());
            writeHistogram(requireNonNull(command.stats().latencies()), call.reply());
        }
    }

    private static void writeHistogram(Histogram latencies, ReplyWriter reply) {
        reply.map(2);
        reply.field("calls", latencies.getTotalCount());
        reply.bulk("histogram_usec");
        long mark = reply.begin();
        int buckets = 0;
        for (long nanos = FIRST_BUCKET_NANOS, shown = 0; shown < latencies.getTotalCount(); nanos *= 2) {
            long calls = latencies.getCountBetweenValues(0, nanos);
            if (calls > shown) {
                reply.integer(TimeUnit.NANOSECONDS.toMicros(nanos));
                reply.integer(calls);
                buckets++;
                shown = calls;
            }
        }
        reply.endMap(mark, buckets);
    }

    private static LongSummaryStatistics summary(History history) {
        return history.spikes().stream().mapToLong(Spike::millis).summaryStatistics();
    }
}
