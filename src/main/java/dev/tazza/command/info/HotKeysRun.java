package dev.tazza.command.info;

import static java.util.concurrent.TimeUnit.NANOSECONDS;

import dev.tazza.command.info.ProcessFigures.CpuSeconds;
import dev.tazza.engine.report.HeavyHitters;
import dev.tazza.engine.report.HotKeySession;
import dev.tazza.engine.report.HotKeySession.Metric;
import dev.tazza.resp.ReplyWriter;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.LongUnaryOperator;
import org.jspecify.annotations.Nullable;

/** One run of HOTKEYS: when it began and ended, and its report. */
final class HotKeysRun {
    private record Moment(long millis, CpuSeconds cpu) {
        Moment(long millis) {
            this(millis, ProcessFigures.processCpu());
        }
    }

    final HotKeySession session;

    private final HotKeysRequest request;
    private final Moment start;
    private @Nullable Moment end;

    HotKeysRun(HotKeysRequest request, HotKeySession session, long nowMillis) {
        this.request = request;
        this.session = session;
        start = new Moment(nowMillis);
    }

    boolean isActive() {
        return end == null;
    }

    boolean isDue(long nowMillis) {
        return nowMillis - start.millis() >= request.durationMillis;
    }

    void end(long nowMillis) {
        end = new Moment(nowMillis);
    }

    void report(ReplyWriter reply, BitSet servedSlots, long nowMillis) {
        boolean cpu = request.metrics.contains(Metric.CPU);
        boolean net = request.metrics.contains(Metric.NET);
        Map<String, Long> totals = totals(end == null ? new Moment(nowMillis) : end, cpu, net);
        reply.map(3L + totals.size() + request.metrics.size());
        reply.field("tracking-active", isActive() ? 1 : 0);
        reply.field("sample-ratio", request.sampleRatio);
        reply.bulk("selected-slots");
        writeRanges(request.slots.isEmpty() ? servedSlots : request.slots, reply);
        totals.forEach(reply::field);
        if (cpu) {
            // Rounded up, since most commands take less than a microsecond.
            writeTop("by-cpu-time-us", session.byNanos, nanos -> NANOSECONDS.toMicros(nanos + 999), reply);
        }
        if (net) {
            writeTop("by-net-bytes", session.byBytes, bytes -> bytes, reply);
        }
    }

    private Map<String, Long> totals(Moment until, boolean cpu, boolean net) {
        Map<String, HotKeySession.Cost> classes = new LinkedHashMap<>();
        if (!request.slots.isEmpty()) {
            if (request.sampleRatio > 1) {
                classes.put("sampled-commands-selected-slots", session.sampled);
            }
            classes.put("all-commands-selected-slots", session.selected);
        }
        classes.put("all-commands-all-slots", session.all);

        Map<String, Long> totals = new LinkedHashMap<>();
        classes.forEach((name, cost) -> totals.put(name + "-us", NANOSECONDS.toMicros(cost.nanos())));
        classes.forEach((name, cost) -> totals.put("net-bytes-" + name, cost.bytes()));
        totals.put("collection-start-time-unix-ms", start.millis());
        totals.put("collection-duration-ms", until.millis() - start.millis());
        if (cpu) {
            totals.put(
                    "total-cpu-time-user-ms",
                    Math.round(1000 * (until.cpu().user() - start.cpu().user())));
            totals.put(
                    "total-cpu-time-sys-ms",
                    Math.round(1000 * (until.cpu().system() - start.cpu().system())));
        }
        if (net) {
            totals.put("total-net-bytes", session.byBytes.total());
        }
        return totals;
    }

    private void writeTop(String name, HeavyHitters hitters, LongUnaryOperator inUnits, ReplyWriter reply) {
        List<HeavyHitters.Hitter> top = hitters.top(request.count);
        reply.bulk(name);
        reply.array(2L * top.size());
        for (HeavyHitters.Hitter hitter : top) {
            reply.bulk(hitter.key());
            reply.integer(inUnits.applyAsLong(hitter.weight()));
        }
    }

    /** Each run of slots as its first and last, or as one number if it has only one. */
    private static void writeRanges(BitSet slots, ReplyWriter reply) {
        long mark = reply.begin();
        int ranges = 0;
        for (int first = slots.nextSetBit(0); first >= 0; ranges++) {
            int last = slots.nextClearBit(first) - 1;
            reply.array(first == last ? 1 : 2);
            reply.integer(first);
            if (first != last) {
                reply.integer(last);
            }
            first = slots.nextSetBit(last + 1);
        }
        reply.endArray(mark, ranges);
    }
}
