package dev.tazza.replication.backlog;

import java.util.concurrent.TimeUnit;

/** Time since an event. It is not the server's clock, whose jumps must not break a link. */
public final class Stopwatch {
    private long startNanos = System.nanoTime();

    public void restart() {
        startNanos = System.nanoTime();
    }

    public long millis() {
        return TimeUnit.NANOSECONDS.toMillis(System.nanoTime() - startNanos);
    }

    public long seconds() {
        return TimeUnit.NANOSECONDS.toSeconds(System.nanoTime() - startNanos);
    }

    /** Whether {@code periodSeconds} have passed, in which case it starts again. */
    public boolean lap(long periodSeconds) {
        boolean due = seconds() >= periodSeconds;
        if (due) {
            restart();
        }
        return due;
    }
}
