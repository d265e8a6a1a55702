package dev.tazza.persistence;

import dev.tazza.config.type.NumberSetting;
import java.util.concurrent.locks.LockSupport;

/** How tests draw out a save or a load: microseconds for each key or, if negative, keys for each microsecond. */
record KeyDelay(NumberSetting micros) {
    /** A delay that was left set must not keep saves and rewrites from ever ending. */
    private static final double MAX_NANOS = 30e9;

    long nanosFor(long keys) {
        long setting = micros.get();
        return (long) Math.min(MAX_NANOS, setting >= 0 ? 1000.0 * keys * setting : 1000.0 * keys / -setting);
    }

    /** Waits out the keys after the first {@code from}, up to {@code to}. */
    void sleep(long from, long to) {
        if (micros.get() != 0) {
            LockSupport.parkNanos(nanosFor(to) - nanosFor(from));
        }
    }
}
