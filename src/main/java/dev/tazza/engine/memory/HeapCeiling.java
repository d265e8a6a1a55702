package dev.tazza.engine.memory;

/**
 * How large the ledger's footprint may grow before the Java heap is in danger. It starts from a share of the heap. The
 * collector rounds large arrays up, and an embedded server shares the heap with its host, so when the heap looks fuller
 * than the ledger explains, a collection measures what is really free and the ceiling comes down to suit.
 */
final class HeapCeiling {
    private static final double SAFE_SHARE = 0.8;
    private static final long RESERVED_BYTES = 40 << 20;
    /** The heap is looked at each time that the footprint has grown by one part in this many. */
    private static final int STEPS = 64;

    private final Runtime runtime = Runtime.getRuntime();
    private final long safeHeapBytes = (long) (runtime.maxMemory() * SAFE_SHARE);
    private final long stepBytes = runtime.maxMemory() / STEPS;
    private final long highestBytes = Math.max(safeHeapBytes - RESERVED_BYTES, safeHeapBytes / 4);
    private long ceilingBytes = highestBytes;
    private long nextLookBytes = highestBytes / 4;

    long bytes() {
        return ceilingBytes;
    }

    /** Below this footprint, {@link #isExceededBy} would say no and need not be asked. */
    long quietBelowBytes() {
        return Math.min(ceilingBytes, nextLookBytes);
    }

    boolean isExceededBy(long footprintBytes) {
        if (footprintBytes >= nextLookBytes && footprintBytes <= ceilingBytes) {
            nextLookBytes = footprintBytes + stepBytes;
            if (heapInUse() > safeHeapBytes) {
                System.gc();
                double heapPerCountedByte = Math.max(1, (double) heapInUse() / (double) footprintBytes);
                ceilingBytes = Math.min(
                        highestBytes,
                        footprintBytes + (long) ((double) (safeHeapBytes - heapInUse()) / heapPerCountedByte));
            }
        }
        return footprintBytes > ceilingBytes;
    }

    /** Forgets what was measured once the data that it was measured with has gone. */
    void review(long footprintBytes) {
        if (footprintBytes < Math.min(ceilingBytes, nextLookBytes) / 2) {
            ceilingBytes = highestBytes;
            nextLookBytes = Math.max(highestBytes / 4, footprintBytes + stepBytes);
        }
    }

    private long heapInUse() {
        return runtime.totalMemory() - runtime.freeMemory();
    }
}
