package dev.tazza.encoding.stream;

import org.jspecify.annotations.Nullable;

/** A running count of heap bytes, which also counts towards that of the whole that it is part of. */
final class Footprint {
    private final @Nullable Footprint whole;
    private long bytes;

    Footprint(@Nullable Footprint whole) {
        this.whole = whole;
    }

    long bytes() {
        return bytes;
    }

    void add(long change) {
        bytes += change;
        if (whole != null) {
            whole.add(change);
        }
    }
}
