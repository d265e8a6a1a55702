package dev.tazza.process;

import com.sun.management.HotSpotDiagnosticMXBean;
import dev.tazza.wiring.Core;
import java.lang.management.ManagementFactory;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import org.slf4j.LoggerFactory;

/**
 * Gives the heap's free regions back when {@link HeapTrimming} says so, without a full collection.
 *
 * <p>G1 resizes the heap at the end of a concurrent marking, to the free share that two flags allow. A third flag has it
 * start a marking by itself, and is looked at once a second while it is 0. All three can be set at run time. So this sets
 * them, waits for the heap to shrink, and puts them back. A second marking restores the free share, in regions that take
 * no memory until they are used; the next writes would otherwise pay for that marking.
 *
 * <p>Any other collector is left alone, and so is G1 if that third flag is in use or the heap may not shrink.
 */
final class HeapTrimmer {
    private static final String INTERVAL = "G1PeriodicGCInterval";
    private static final String MIN_FREE = "MinHeapFreeRatio";
    private static final String MAX_FREE = "MaxHeapFreeRatio";

    /** The marking starts once there has been no collection for this long. */
    private static final long GAP_MILLIS = 20;

    private static final long POLL_NANOS = TimeUnit.MILLISECONDS.toNanos(5);
    private static final long MAX_WAIT_NANOS = TimeUnit.SECONDS.toNanos(3);
    private static final long MAX_REST_NANOS = TimeUnit.MINUTES.toNanos(1);

    private final Core core;
    private final Runtime jvm = Runtime.getRuntime();
    private final HeapTrimming trimming = new HeapTrimming(heapBytes());
    private Thread worker = new Thread();
    private volatile boolean possible = true;

    /** The rest after the next trim that frees nothing. It grows while they keep failing. */
    private volatile long restNanos;

    HeapTrimmer(Core core) {
        this.core = core;
    }

    /** On the executor. */
    void tick() {
        long dataBytes = core.keyspace.usedBytes() + core.keyspace.unusedBytes();
        long nowMillis = TimeUnit.NANOSECONDS.toMillis(System.nanoTime());
        if (possible && !worker.isAlive() && trimming.isDue(dataBytes, heapBytes(), nowMillis)) {
            worker = core.scheduler.newThread("tazza-heap-trimmer", this::trimOrGiveUp);
            worker.setDaemon(true);
            worker.start();
        }
    }

    private void trimOrGiveUp() {
        try {
            HotSpotDiagnosticMXBean flags = ManagementFactory.getPlatformMXBean(HotSpotDiagnosticMXBean.class);
            possible = is(flags, "UseG1GC", "true")
                    && is(flags, INTERVAL, "0")
                    && is(flags, "G1PeriodicGCInvokesConcurrent", "true");
            if (possible && jvm.totalMemory() > Long.parseLong(valueOf(flags, "MinHeapSize"))) {
                trimOrRest(flags);
            }
        } catch (RuntimeException | LinkageError e) {
            possible = false;
            LoggerFactory.getLogger(HeapTrimmer.class).info("This JVM's heap cannot be trimmed: {}", e.toString());
        }
    }

    private void trimOrRest(HotSpotDiagnosticMXBean flags) {
        long rest = restNanos;
        if (trim(flags)) {
            restNanos = 0;
        } else {
            LockSupport.parkNanos(rest);
            restNanos = Math.min(2 * rest + MAX_WAIT_NANOS, MAX_REST_NANOS);
        }
    }

    /** Returns whether the heap shrank. */
    private boolean trim(HotSpotDiagnosticMXBean flags) {
        String minFree = valueOf(flags, MIN_FREE);
        String maxFree = valueOf(flags, MAX_FREE);
        try {
            flags.setVMOption(INTERVAL, Long.toString(GAP_MILLIS));
            boolean shrank;
            try {
                flags.setVMOption(MIN_FREE, "0");
                flags.setVMOption(MAX_FREE, "0");
                shrank = awaitResize(-1);
            } finally {
                flags.setVMOption(MAX_FREE, maxFree);
                flags.setVMOption(MIN_FREE, minFree);
            }
            if (shrank && jvm.freeMemory() < jvm.totalMemory() / 100 * Long.parseLong(minFree) / 2) {
                awaitResize(1);
            }
            return shrank;
        } finally {
            flags.setVMOption(INTERVAL, "0");
        }
    }

    /** Returns whether the heap's size moved in the direction of {@code sign}. */
    private boolean awaitResize(int sign) {
        long deadlineNanos = System.nanoTime() + MAX_WAIT_NANOS;
        for (long size = jvm.totalMemory(); System.nanoTime() - deadlineNanos < 0; ) {
            LockSupport.parkNanos(POLL_NANOS);
            long former = size;
            size = jvm.totalMemory();
            if (Long.signum(size - former) == sign) {
                return true;
            }
        }
        return false;
    }

    private long heapBytes() {
        return jvm.totalMemory() - jvm.freeMemory();
    }

    private static boolean is(HotSpotDiagnosticMXBean flags, String name, String value) {
        return valueOf(flags, name).equals(value);
    }

    private static String valueOf(HotSpotDiagnosticMXBean flags, String name) {
        return flags.getVMOption(name).getValue();
    }
}
