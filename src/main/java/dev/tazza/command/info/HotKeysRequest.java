package dev.tazza.command.info;

import dev.tazza.bytes.Slice;
import dev.tazza.engine.Arguments;
import dev.tazza.engine.report.HotKeySession;
import dev.tazza.engine.report.HotKeySession.Metric;
import dev.tazza.resp.CommandError;
import java.util.BitSet;
import java.util.EnumSet;
import java.util.Set;
import java.util.concurrent.TimeUnit;

/** The arguments of HOTKEYS START. */
final class HotKeysRequest {
    private static final int MAX_COUNT = 64;
    private static final int MAX_SECONDS = 1_000_000;

    final Set<Metric> metrics = EnumSet.noneOf(Metric.class);

    /** Empty if none were named. */
    final BitSet slots = new BitSet();

    int count = 10;
    int sampleRatio = 1;
    long durationMillis = Long.MAX_VALUE;

    private final HotKeySlots cluster;

    HotKeysRequest(Arguments arguments, HotKeySlots cluster) {
        this.cluster = cluster;
        readMetrics(arguments);
        while (arguments.hasNext()) {
            if (arguments.take("COUNT", 1)) {
                count = (int) arguments.nextLong(1, MAX_COUNT, "COUNT must be between 1 and " + MAX_COUNT);
            } else if (arguments.take("DURATION", 1)) {
                durationMillis = TimeUnit.SECONDS.toMillis(
                        arguments.nextLong(1, MAX_SECONDS, "DURATION must be between 1 and " + MAX_SECONDS));
            } else if (arguments.take("SAMPLE", 1)) {
                sampleRatio = (int) arguments.nextLong(1, Integer.MAX_VALUE, "SAMPLE ratio must be positive");
            } else if (arguments.take("SLOTS", 1)) {
                readSlots(arguments);
            } else {
                throw CommandError.syntax();
            }
        }
    }

    HotKeySession.Options options() {
        return new HotKeySession.Options(
                metrics, sampleRatio, key -> slots.isEmpty() || slots.get(cluster.slotOf(key)));
    }

    /** A metric that is not known is passed over, so that a client may ask for one of a later version. */
    private void readMetrics(Arguments arguments) {
        if (!arguments.take("METRICS", 1)) {
            throw CommandError.of("METRICS parameter is required");
        }
        int known = Metric.values().length;
        for (long left = arguments.nextLong(1, known, "METRICS count must be > 0 and <= " + known); left > 0; left--) {
            if (!arguments.hasNext()) {
                throw CommandError.of("METRICS count does not match number of metric types provided");
            }
            Slice name = arguments.next();
            for (Metric metric : Metric.values()) {
                if (name.is(metric.name()) && !metrics.add(metric)) {
                    throw CommandError.of("METRICS " + metric + " defined more than once!");
                }
            }
        }
        if (metrics.isEmpty()) {
            throw CommandError.of("METRICS no valid metrics passed. Supported: CPU|NET");
        }
    }

    private void readSlots(Arguments arguments) {
        if (!cluster.isCluster()) {
            throw CommandError.of("SLOTS parameter cannot be used in non-cluster mode");
        }
        if (!slots.isEmpty()) {
            throw CommandError.of("SLOTS parameter already specified");
        }
        long named = arguments.nextLong(1, HotKeySlots.COUNT, "SLOTS count must be between 1 and " + HotKeySlots.COUNT);
        if (named > arguments.remaining()) {
            throw CommandError.of("not enough slot numbers provided");
        }
        BitSet served = cluster.served();
        for (long left = named; left > 0; left--) {
            int slot = (int) arguments.nextLong(0, HotKeySlots.COUNT - 1, "Invalid or out of range slot");
            if (!served.get(slot)) {
                throw CommandError.of("slot " + slot + " not handled by this node");
            }
            if (slots.get(slot)) {
                throw CommandError.of("duplicate slot number");
            }
            slots.set(slot);
        }
    }
}
