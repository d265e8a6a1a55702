package dev.tazza;

import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.Set;
import java.util.concurrent.CopyOnWriteArraySet;
import java.util.concurrent.atomic.AtomicLong;

/**
 * A clock that a test moves forward, so that keys expire and blocked commands time out without anyone sleeping. Any
 * thread may use it, and several servers may share one.
 */
public final class MovableClock implements InstantSource {
    private final InstantSource base;
    private final AtomicLong aheadMillis = new AtomicLong();
    private final Set<Runnable> watchers = new CopyOnWriteArraySet<>();

    private MovableClock(InstantSource base) {
        this.base = base;
    }

    /** Keeps the system's time, plus whatever it has been advanced by. */
    public static MovableClock running() {
        return new MovableClock(InstantSource.system());
    }

    /** Stands at {@code start} and moves only when it is advanced. */
    public static MovableClock stoppedAt(Instant start) {
        return new MovableClock(InstantSource.fixed(start));
    }

    /**
     * Moves forward by the whole milliseconds of {@code amount}. Every command sent afterwards sees the new time.
     *
     * @throws IllegalArgumentException if it is negative
     */
    public void advance(Duration amount) {
        if (amount.isNegative()) {
            throw new IllegalArgumentException("A clock cannot be advanced by " + amount);
        }
        aheadMillis.accumulateAndGet(amount.toMillis(), Math::addExact);
        watchers.forEach(Runnable::run);
    }

    /** Takes back every advance. */
    public void reset() {
        aheadMillis.set(0);
    }

    @Override
    public Instant instant() {
        return base.instant().plusMillis(aheadMillis.get());
    }

    @Override
    public long millis() {
        return base.millis() + aheadMillis.get();
    }

    void watch(Runnable afterAdvance) {
        watchers.add(afterAdvance);
    }

    void unwatch(Runnable afterAdvance) {
        watchers.remove(afterAdvance);
    }
}
