package dev.tazza.persistence;

import dev.tazza.config.NumberSetting;
import java.util.concurrent.locks.LockSupport;

/** A delay for each key, by which tests draw out a save or a load: microseconds, or one for every so many if negative. */
record KeyDelay(NumberSetting micros) {
    long nanosFor(long keys) {
        long setting = micros.get();
        return (long) (setting >= 0 ? 1000.0 * keys * setting : 1000.0 * keys / -setting);
    }

    /** Waits out the keys after the first {@code from}, up to {@code to}. */
    void sleep(long from, long to) {
        if (micros.get() != 0) {
            LockSupport.parkNanos(nanosFor(to) - nanosFor(from));
        }
    }
}
