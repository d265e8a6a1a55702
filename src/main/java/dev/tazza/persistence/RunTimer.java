package dev.tazza.persistence;

import java.time.InstantSource;

/** How long a background job has been running, and how long its last run took, in seconds; -1 for none. */
public final class RunTimer {
    private static final long NONE = -1;

    private final InstantSource clock;
    private long startMillis = NONE;
    private long lastSeconds = NONE;

    public RunTimer(InstantSource clock) {
        this.clock = clock;
    }

    public void start() {
        startMillis = clock.millis();
    }

    public void stop() {
        lastSeconds = currentSeconds();
        startMillis = NONE;
    }

    public long currentSeconds() {
        return startMillis == NONE ? NONE : Math.max(0, clock.millis() - startMillis) / 1000;
    }

    public long lastSeconds() {
        return lastSeconds;
    }
}
