package dev.tazza.command.support;

/**
 * The bytes or bits of a string that two inclusive offsets select.
 *
 * @param to just past the last
 */
public record StringRange(long from, long to) {
    /** A negative offset counts from the end. Unlike an index of a list, one before the start means the start. */
    public static StringRange of(long start, long end, long length) {
        long to = Math.min(resolve(end, length), length - 1) + 1;
        return new StringRange(Math.min(resolve(start, length), to), to);
    }

    /** Whether both offsets count from the end and are in the wrong order, which {@link #of} may hide. */
    public static boolean isReversed(long start, long end) {
        return start < 0 && start > end;
    }

    public long length() {
        return to - from;
    }

    private static long resolve(long offset, long length) {
        return offset < 0 ? Math.max(0, offset + length) : offset;
    }
}
