package dev.tazza.engine.memory;

/**
 * How large the ledger's footprint may grow before the Java heap is in danger.
 *
 * <pre>
 * | footprint, up to the ceiling | the server's own objects, and waste | garbage, snapshot buffers |
 * 0                              85% less 6 MiB                        90%                      heap
 * </pre>
 *
 * The collector rounds large arrays up, a snapshot may keep deleted data alive, and an embedded server shares the heap
 * with its host. So when the heap looks fuller than the ledger explains, a collection measures what is really free and
 * the ceiling comes down to suit. It goes up again as the heap empties.
 */
final class HeapCeiling {
    private static final double COUNTED_SHARE = 0.85;
    private static final double SAFE_SHARE = 0.9;
    private static final long OWN_BYTES = 6 << 20;
    /** The heap is looked at each time that the footprint has grown by one part in this many. */
    private static final int STEPS = 64;

    private final Runtime runtime = Runtime.getRuntime();
    private final long safeHeapBytes = (long) (runtime.maxMemory() * SAFE_SHARE);
    private final long stepBytes = runtime.maxMemory() / STEPS;
    private final long highestBytes =
            Math.max((long) (runtime.maxMemory() * COUNTED_SHARE) - OWN_BYTES, safeHeapBytes / 4);
    private long ceilingBytes = highestBytes;
    private long nextLookBytes = highestBytes / 4;

    /** A heap whose ceiling is at least {@code footprintBytes}. */
    static long heapFor(long footprintBytes) {
        return (long) (((double) footprintBytes + OWN_BYTES) / COUNTED_SHARE) + 1;
    }

    long bytes() {
        return ceilingBytes;
    }

    /** How far the footprint may pass the ceiling for a moment. */
    long marginBytes() {
        return stepBytes;
    }

    /** Below this footprint, {@link #isExceededBy} would say no and need not be asked. */
    long quietBelowBytes() {
        return Math.min(ceilingBytes, nextLookBytes);
    }

    /** {@code spareBytes} must fit beside the footprint, and are not in the heap yet. */
    boolean isExceededBy(long footprintBytes, long spareBytes) {
        if (footprintBytes >= nextLookBytes && footprintBytes <= ceilingBytes) {
            nextLookBytes = footprintBytes + stepBytes;
            if (heapInUse() > safeHeapBytes) {
                System.gc();
                ceilingBytes = estimate(footprintBytes);
            }
        }
        return footprintBytes + spareBytes > ceilingBytes;
    }

    /** Forgets what was measured once it no longer holds. Garbage only makes this estimate too low. */
    void review(long footprintBytes) {
        if (footprintBytes < Math.min(ceilingBytes, nextLookBytes) / 2) {
            ceilingBytes = highestBytes;
            nextLookBytes = Math.min(nextLookBytes, footprintBytes + stepBytes);
        } else if (ceilingBytes < highestBytes) {
            ceilingBytes = Math.max(ceilingBytes, estimate(footprintBytes));
        }
    }

    private long estimate(long footprintBytes) {
        long inUse = heapInUse();
        double heapPerCountedByte = Math.max(1, (double) inUse / (double) footprintBytes);
        return Math.min(highestBytes, footprintBytes + (long) ((double) (safeHeapBytes - inUse) / heapPerCountedByte));
    }

    private long heapInUse() {
        return runtime.totalMemory() - runtime.freeMemory();
    }
}
