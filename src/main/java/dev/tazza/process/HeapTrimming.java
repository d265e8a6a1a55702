package dev.tazza.process;

/**
 * Decides when the heap should give its free regions back to the system. G1 keeps whatever it has once touched, and
 * has no reason to collect while nothing is allocated.
 *
 * <p>A trim is due when the data has shrunk by a sixteenth, or when the heap has grown by as much and then come to
 * rest. Each costs two markings of the heap, so its cost stays in proportion to the change that led to it. Growth
 * that stops and goes would have to fetch the same memory again after each rest, so few such trims may follow closely.
 */
final class HeapTrimming {
    /** More than the young generation, which fills and empties all the time. */
    private static final long MIN_CHANGE_BYTES = 16 << 20;

    private static final long RESTING_BYTES = 1 << 20;
    private static final long REST_MILLIS = 200;

    // After growth, three trims may come at once, and then one in each period.
    private static final int BURST = 3;
    private static final long PERIOD_MILLIS = 30_000;

    private long peakDataBytes;
    private long trimmedHeapBytes;
    private long restingHeapBytes;
    private long restingSinceMillis;
    private long burstRestoredAtMillis = Long.MIN_VALUE;

    HeapTrimming(long heapBytes) {
        trimmedHeapBytes = heapBytes;
    }

    /** Takes the bytes that the data's pages hold and those of the heap in use, garbage included. */
    boolean isDue(long dataBytes, long heapBytes, long nowMillis) {
        peakDataBytes = Math.max(peakDataBytes, dataBytes);
        trimmedHeapBytes = Math.min(trimmedHeapBytes, heapBytes);
        if (Math.abs(heapBytes - restingHeapBytes) > RESTING_BYTES) {
            restingHeapBytes = heapBytes;
            restingSinceMillis = nowMillis;
        }
        boolean shrunk = peakDataBytes - dataBytes > notableChange(dataBytes);
        boolean grown = heapBytes - trimmedHeapBytes > notableChange(trimmedHeapBytes);
        if (!shrunk && !(grown && nowMillis - restingSinceMillis >= REST_MILLIS && takeFromBurst(nowMillis))) {
            return false;
        }
        peakDataBytes = dataBytes;
        trimmedHeapBytes = heapBytes;
        return true;
    }

    private boolean takeFromBurst(long nowMillis) {
        if (burstRestoredAtMillis > nowMillis + (BURST - 1) * PERIOD_MILLIS) {
            return false;
        }
        burstRestoredAtMillis = Math.max(burstRestoredAtMillis, nowMillis) + PERIOD_MILLIS;
        return true;
    }

    private static long notableChange(long bytes) {
        return Math.max(MIN_CHANGE_BYTES, bytes / 16);
    }
}
