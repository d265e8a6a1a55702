package dev.tazza.engine.report;

import dev.tazza.engine.Scheduler;
import dev.tazza.engine.ServerStats;
import java.util.function.DoubleSupplier;
import java.util.function.LongSupplier;

/** How fast one count grows against another, such as time, over the last few ticks. */
public final class Rate {
    private static final int SAMPLES = 16;

    private final LongSupplier count;
    private final LongSupplier base;
    private final long[] counts = new long[SAMPLES];
    private final long[] bases = new long[SAMPLES];
    private long taken;

    public Rate(LongSupplier count, LongSupplier base, Scheduler scheduler, ServerStats stats) {
        this.count = count;
        this.base = base;
        scheduler.everyTick(this::sample);
        stats.onReset(() -> taken = 0);
    }

    /** Growth in a second. */
    public static DoubleSupplier perSecond(LongSupplier count, Scheduler scheduler, ServerStats stats) {
        Rate perNano = new Rate(count, System::nanoTime, scheduler, stats);
        return () -> perNano.get() * 1e9;
    }

    public double get() {
        if (taken < 2) {
            return 0;
        }
        int newest = (int) ((taken - 1) % SAMPLES);
        int oldest = (int) (Math.max(0, taken - SAMPLES) % SAMPLES);
        long span = bases[newest] - bases[oldest];
        return span == 0 ? 0 : (double) (counts[newest] - counts[oldest]) / (double) span;
    }

    private void sample() {
        int slot = (int) (taken++ % SAMPLES);
        counts[slot] = count.getAsLong();
        bases[slot] = base.getAsLong();
    }
}
