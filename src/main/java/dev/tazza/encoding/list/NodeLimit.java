package dev.tazza.encoding.list;

/**
 * How large the listpack of a list may grow, by the value of {@code list-max-listpack-size}, here called the fill. A
 * fill from -1 to -5 allows 4 to 64 KiB. Any other is a number of elements, within 8 KiB.
 */
public final class NodeLimit {
    private static final int BYTES_WHEN_COUNTING = 8 << 10;
    private static final int SMALLEST_BYTES = 4 << 10;
    private static final int LOWEST_FILL = -5;

    private NodeLimit() {}

    public static int maxBytes(int fill) {
        return fill >= 0 ? BYTES_WHEN_COUNTING : SMALLEST_BYTES << (-1 - Math.max(fill, LOWEST_FILL));
    }

    public static boolean allows(int fill, long bytes, long count) {
        return bytes <= maxBytes(fill) && count <= (fill >= 0 ? Math.max(fill, 1) : maxBytes(fill));
    }

    /** Whether a listpack is within half of the limit that the fill names. */
    public static boolean isAtMostHalf(int fill, long bytes, long count) {
        return fill >= 0 ? count <= Math.max(fill, 1) / 2 : bytes <= maxBytes(fill) / 2;
    }
}
