package dev.tazza.command.cluster;

import static java.util.Objects.requireNonNull;

import dev.tazza.bytes.HashSlot;
import dev.tazza.bytes.Slice;
import dev.tazza.cluster.Cluster;
import dev.tazza.cluster.SlotStats;
import dev.tazza.engine.Arguments;
import dev.tazza.engine.Call;
import dev.tazza.engine.CommandTable;
import dev.tazza.resp.CommandError;
import dev.tazza.resp.ReplyWriter;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** CLUSTER SLOT-STATS: which of this shard's slots are large or busy. */
public final class SlotStatsCommand extends ClusterFamily {
    private static final int DEFAULT_LIMIT = 16;

    private final @Nullable SlotStats stats;

    public SlotStatsCommand(@Nullable Cluster cluster, @Nullable SlotStats stats) {
        super(cluster);
        this.stats = stats;
    }

    @Override
    public void declare(CommandTable table) {
        table.add(query("slot-stats", -4, call -> report(call, requireNonNull(stats)))
                .tips(VARIES, "request_policy:all_shards")
                .since("8.2.0")
                .syntax(
                        "<SLOTSRANGE start-slot:integer end-slot:integer | ORDERBY metric [LIMIT limit:integer] [ASC | DESC]>")
                .summary("Gives the keys, time and traffic of slots."));
    }

    private void report(Call call, SlotStats source) {
        List<Integer> slots;
        if (call.arg(2).is("SLOTSRANGE") && call.count() == 5) {
            int first = slot(call, 3);
            int last = slot(call, 4);
            CommandError.refuseIf(
                    first > last, "Start slot number " + first + " is greater than end slot number " + last);
            slots = served().filter(slot -> slot >= first && slot <= last).toList();
        } else if (call.arg(2).is("ORDERBY")) {
            slots = rank(call.argumentsFrom(3), source);
        } else {
            throw call.subcommandSyntaxError();
        }
        List<SlotStats.Metric> metrics = source.metrics();
        ReplyWriter reply = call.reply();
        reply.array(slots.size());
        for (int slot : slots) {
            reply.array(2);
            reply.integer(slot);
            reply.map(metrics.size());
            metrics.forEach(metric -> reply.field(metric.word(), source.value(metric, slot)));
        }
    }

    private List<Integer> rank(Arguments options, SlotStats source) {
        Slice name = options.next();
        SlotStats.Metric metric = source.metrics().stream()
                .filter(known -> name.is(known.word()))
                .findFirst()
                .orElseThrow(() -> CommandError.of("Unrecognized sort metric for ORDERBY."));
        long limit = DEFAULT_LIMIT;
        boolean ascending = false;
        int limits = 0;
        int orders = 0;
        while (options.hasNext()) {
            if (options.take("LIMIT", 1)) {
                limit = options.nextLong(
                        1, HashSlot.COUNT, "Limit has to lie in between 1 and 16384 (maximum number of slots).");
                limits++;
            } else if (options.peek().is("ASC") || options.peek().is("DESC")) {
                ascending = options.next().is("ASC");
                orders++;
            } else {
                throw CommandError.syntax();
            }
            CommandError.refuseIf(limits > 1 || orders > 1, "Multiple filters of the same type are disallowed.");
        }
        Comparator<Integer> order = Comparator.comparingLong(slot -> source.value(metric, slot));
        return served().sorted(ascending ? order : order.reversed())
                .limit(limit)
                .toList();
    }

    private Stream<Integer> served() {
        return myself().shardPrimary().slots().stream().boxed();
    }
}
