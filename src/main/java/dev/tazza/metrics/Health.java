package dev.tazza.metrics;

import java.time.Duration;
import java.util.function.BooleanSupplier;
import java.util.function.LongSupplier;

/** Whether the server can take commands now. Any thread may ask. */
public final class Health {
    /** Several of the longest gaps between ticks, and as long as a script may run by default before it is busy. */
    static final Duration STUCK_AFTER = Duration.ofSeconds(5);

    enum State {
        OK,
        LOADING,
        STUCK
    }

    private final BooleanSupplier loading;
    private final LongSupplier lastAliveNanos;

    /** {@code lastAliveNanos} gives the {@link System#nanoTime()} of the executor's last tick. */
    public Health(BooleanSupplier loading, LongSupplier lastAliveNanos) {
        this.loading = loading;
        this.lastAliveNanos = lastAliveNanos;
    }

    State state() {
        if (loading.getAsBoolean()) {
            return State.LOADING;
        }
        return System.nanoTime() - lastAliveNanos.getAsLong() > STUCK_AFTER.toNanos() ? State.STUCK : State.OK;
    }
}
