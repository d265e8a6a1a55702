package dev.tazza.engine;

import java.util.LongSummaryStatistics;
import org.HdrHistogram.Histogram;
import org.jspecify.annotations.Nullable;

/** How one command has fared since the last reset. */
public final class CommandStats {
    /** Longer calls count as this long in the histogram. */
    private static final long MAX_TRACKED_NANOS = 1_000_000_000;

    private static final int SIGNIFICANT_DIGITS = 2;

    private final Runnable onUse;
    private long rejected;
    private long failed;
    private long calls;
    private long nanos;
    private LongSummaryStatistics slowMicros = new LongSummaryStatistics();
    private @Nullable Histogram latencies;

    /** Runs {@code onUse} at least when the first figure leaves zero. */
    CommandStats(Runnable onUse) {
        this.onUse = onUse;
    }

    public long calls() {
        return calls;
    }

    public long nanos() {
        return nanos;
    }

    /** Calls that were refused before they ran. */
    public long rejected() {
        return rejected;
    }

    /** Calls that ran and answered with an error. */
    public long failed() {
        return failed;
    }

    /** The durations of the calls that have entered the slow log. */
    public LongSummaryStatistics slowMicros() {
        return slowMicros;
    }

    /** In nanoseconds; null until a call has been tracked. */
    public @Nullable Histogram latencies() {
        return latencies;
    }

    /** Also for a handler that writes an error itself, because that error has been counted by code already. */
    public void countFailure() {
        failed++;
        onUse.run();
    }

    void countRejection() {
        rejected++;
        onUse.run();
    }

    void record(long callNanos, boolean trackLatency) {
        if (calls++ == 0) {
            onUse.run();
        }
        nanos += callNanos;
        if (trackLatency) {
            if (latencies == null) {
                latencies = new Histogram(1, MAX_TRACKED_NANOS, SIGNIFICANT_DIGITS);
            }
            latencies.recordValue(Math.max(1, Math.min(callNanos, MAX_TRACKED_NANOS)));
        }
    }

    void reset() {
        calls = 0;
        nanos = 0;
        rejected = 0;
        failed = 0;
        latencies = null;
        slowMicros = new LongSummaryStatistics();
    }
}
