package dev.tazza.command.info;

import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** A figure from {@code /proc}, which costs more to read than the rest of INFO. It is read once a tick of the kernel. */
final class Sampled<T> {
    private static final long MAX_AGE_NANOS = 10_000_000;

    private final Supplier<T> source;
    private @Nullable T sample;
    private long takenNanos;

    Sampled(Supplier<T> source) {
        this.source = source;
    }

    T get() {
        long nowNanos = System.nanoTime();
        if (sample == null || nowNanos - takenNanos > MAX_AGE_NANOS) {
            sample = source.get();
            takenNanos = nowNanos;
        }
        return sample;
    }
}
