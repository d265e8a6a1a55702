package dev.tazza.command.support;

/** The elements that an inclusive start and stop name, where negative indexes count from the end. */
public record IndexRange(long first, long count) {
    public static IndexRange of(long start, long stop, long size) {
        long first = Math.max(0, resolve(start, size));
        long last = Math.min(size - 1, resolve(stop, size));
        return first > last ? new IndexRange(0, 0) : new IndexRange(first, last - first + 1);
    }

    /** An index counted from the start. It may lie outside the collection. */
    public static long resolve(long index, long size) {
        return index < 0 ? index + size : index;
    }
}
