package dev.tazza.metrics;

import dev.tazza.engine.ServerMode;
import java.time.Duration;
import java.util.Locale;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/** Whether the server can take commands now. Any thread may ask. */
public final class Health {
    /** Several of the longest gaps between ticks, and as long as a script may run by default before it is busy. */
    static final Duration STUCK_AFTER = Duration.ofSeconds(5);

    enum State {
        OK,
        LOADING,
        STUCK
    }

    private final ServerMode mode;
    private final LongSupplier lastAliveNanos;

    /** {@code lastAliveNanos} gives the {@link System#nanoTime()} of the executor's last tick. */
    public Health(ServerMode mode, LongSupplier lastAliveNanos) {
        this.mode = mode;
        this.lastAliveNanos = lastAliveNanos;
    }

    /** Why the server should get no traffic, or null. A replica that has diverged takes commands, but is not fit to. */
    @Nullable
    String complaint() {
        State state = state();
        if (state != State.OK) {
            return state.name().toLowerCase(Locale.ROOT);
        }
        String divergence = mode.divergence();
        return divergence == null ? null : "diverged: " + divergence;
    }

    State state() {
        if (mode.isLoading()) {
            return State.LOADING;
        }
        return System.nanoTime() - lastAliveNanos.getAsLong() > STUCK_AFTER.toNanos() ? State.STUCK : State.OK;
    }
}
