package dev.tazza.replication;

import java.util.concurrent.TimeUnit;

/** Time since an event. It is not the server's clock, whose jumps must not break a link. */
final class Stopwatch {
    private long startNanos = System.nanoTime();

    void restart() {
        startNanos = System.nanoTime();
    }

    long millis() {
        return TimeUnit.NANOSECONDS.toMillis(System.nanoTime() - startNanos);
    }

    long seconds() {
        return TimeUnit.NANOSECONDS.toSeconds(System.nanoTime() - startNanos);
    }

    /** Whether {@code periodSeconds} have passed, in which case it starts again. */
    boolean lap(long periodSeconds) {
        boolean due = seconds() >= periodSeconds;
        if (due) {
            restart();
        }
        return due;
    }
}
