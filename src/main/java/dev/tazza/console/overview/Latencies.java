package dev.tazza.console.overview;

import dev.tazza.engine.Command;
import dev.tazza.engine.CommandTable;
import java.util.ArrayList;
import java.util.List;
import org.HdrHistogram.Histogram;

/**
 * How long all commands together have taken, as counts in buckets. The page takes one reading from the next, and so gets
 * the percentiles of the time between them.
 */
record Latencies(long calls, long nanos, List<Bucket> buckets) {
    /** The calls that took less than {@code belowNanos}, and are in no earlier bucket. */
    record Bucket(long belowNanos, long calls) {}

    private static final int FIRST_POWER = 8;
    private static final int POWERS = 22;
    private static final int BUCKETS_PER_POWER = 4;

    static Latencies of(CommandTable table) {
        long calls = 0;
        long nanos = 0;
        long[] counts = new long[POWERS * BUCKETS_PER_POWER + 1];
        for (Command command : table.all()) {
            calls += command.stats().calls();
            nanos += command.stats().nanos();
            Histogram histogram = command.stats().latencies();
            long left = histogram == null ? 0 : histogram.getTotalCount();
            for (int i = 0; histogram != null && left > 0 && i < counts.length; i++) {
                long count = histogram.getCountBetweenValues(i == 0 ? 0 : bound(i - 1), bound(i) - 1);
                counts[i] += count;
                left -= count;
            }
        }
        List<Bucket> buckets = new ArrayList<>();
        for (int i = 0; i < counts.length; i++) {
            if (counts[i] > 0) {
                buckets.add(new Bucket(bound(i), counts[i]));
            }
        }
        return new Latencies(calls, nanos, buckets);
    }

    /** Bounds fall on those of the histograms, so that no call is counted twice. */
    private static long bound(int bucket) {
        long power = 1L << (FIRST_POWER + bucket / BUCKETS_PER_POWER);
        return power + power / BUCKETS_PER_POWER * (bucket % BUCKETS_PER_POWER);
    }
}
