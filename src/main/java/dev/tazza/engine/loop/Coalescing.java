package dev.tazza.engine.loop;

import java.util.function.BooleanSupplier;

/**
 * Decides when the executor lets requests gather before it polls, as a network card does before it interrupts.
 *
 * <p>A server that keeps up with many clients sleeps and is woken for nearly every request, and that costs both sides
 * more than a small command does. After a short pause, one poll finds several requests and no sender has had to wake
 * anyone. So the executor pauses, but only while all of this holds:
 *
 * <ul>
 *   <li>requests come so close together that the pause gathers at least two;
 *   <li>the last cycle was short, so there is time to spare and little has gathered by itself;
 *   <li>no client is hurried. One that asks again as soon as it is answered would be slowed by every pause, while for
 *       the others the pause is a small part of the time between their requests.
 * </ul>
 */
public final class Coalescing {
    /** Linux adds its timer slack, by default 50 µs. */
    public static final long PAUSE_NANOS = 20_000;

    private static final long CLOSE_TOGETHER_NANOS = 40_000;
    private static final long SHORT_CYCLE_NANOS = 150_000;
    /** A client that is back within this time is hurried, and counts as that for as long again. */
    private static final long HURRIED_NANOS = 400_000;
    /** The mean gap follows about this many of the latest requests. */
    private static final int SMOOTHING = 16;

    private final BooleanSupplier enabled;
    private long lastServedNanos;
    private long meanGapNanos = HURRIED_NANOS;
    private long hurriedUntilNanos;
    private boolean served;
    private boolean worthPausing;

    public Coalescing(BooleanSupplier enabled, long nowNanos) {
        this.enabled = enabled;
        lastServedNanos = nowNanos;
        hurriedUntilNanos = nowNanos;
    }

    /** Whether to pause for {@link #PAUSE_NANOS} before the next poll. */
    public boolean isWorthPausing() {
        return worthPausing;
    }

    /** Notes that a client's requests have run, {@code awayNanos} after its previous ones. */
    void served(long awayNanos, long nowNanos) {
        served = true;
        meanGapNanos += (Math.min(nowNanos - lastServedNanos, HURRIED_NANOS) - meanGapNanos) / SMOOTHING;
        lastServedNanos = nowNanos;
        if (awayNanos < HURRIED_NANOS) {
            hurriedUntilNanos = nowNanos + HURRIED_NANOS;
        }
    }

    void cycleEnded(long startNanos, long endNanos) {
        worthPausing = served
                && meanGapNanos < CLOSE_TOGETHER_NANOS
                && endNanos - startNanos < SHORT_CYCLE_NANOS
                && endNanos - hurriedUntilNanos >= 0
                && enabled.getAsBoolean();
        served = false;
    }
}
