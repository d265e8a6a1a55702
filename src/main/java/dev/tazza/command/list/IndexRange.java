package dev.tazza.command.list;

/** The elements that an inclusive start and stop name, where negative indexes count from the end. */
record IndexRange(long first, long count) {
    static IndexRange of(long start, long stop, long size) {
        long first = Math.max(0, resolve(start, size));
        long last = Math.min(size - 1, resolve(stop, size));
        return first > last ? new IndexRange(0, 0) : new IndexRange(first, last - first + 1);
    }

    /** An index counted from the head. It may lie outside the list. */
    static long resolve(long index, long size) {
        return index < 0 ? index + size : index;
    }
}
