package dev.tazza.process.warmup;

import dev.tazza.engine.ServerStats;
import dev.tazza.engine.Traffic;
import java.io.IOException;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.LongSupplier;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Sends {@link WarmUpLoad} to a scratch server for a few seconds, so that the first real load meets compiled code. It works only
 * while the real server is all but idle, and gives up once that has had much to do: real load warms it too.
 */
public final class WarmUp {
    private static final Logger LOG = LoggerFactory.getLogger(WarmUp.class);
    private static final String NAME = "tazza-warm-up";

    /** The scratch data and the compiler's own memory would crowd out the data of a smaller server. */
    private static final long MIN_FREE_HEAP_BYTES = 256 << 20;

    private static final long QUIET_NANOS = TimeUnit.MILLISECONDS.toNanos(300);

    /** So much between two looks, as from a health check or a person, does not disturb. */
    private static final int LITTLE_LOAD = 4;

    private static final int MUCH_LOAD = 20_000;

    /** With no more than this in the heap, a full collection takes a few milliseconds. */
    private static final long SMALL_HEAP_BYTES = 32 << 20;

    private static final int PASSES = 10;
    private static final long MAX_WORK_NANOS = TimeUnit.SECONDS.toNanos(8);
    private static final long MAX_LIFE_NANOS = TimeUnit.SECONDS.toNanos(60);

    private final LongSupplier realLoad;
    private final long startNanos = System.nanoTime();
    private long waitedNanos;
    private long loadSeen;

    private WarmUp(LongSupplier realLoad) {
        this.realLoad = realLoad;
    }

    /** The real server's load is its requests and the KiB that they came in. This thread may see old counts. */
    public static void begin(ServerStats real) {
        LongSupplier realLoad = () -> real.total(Traffic::requests) + (real.total(Traffic::inputBytes) >> 10);
        Runtime jvm = Runtime.getRuntime();
        long usedBytes = jvm.totalMemory() - jvm.freeMemory();
        if (jvm.maxMemory() - usedBytes >= MIN_FREE_HEAP_BYTES) {
            WarmUp warmUp = new WarmUp(realLoad);
            Thread thread = new Thread(() -> warmUp.run(usedBytes <= SMALL_HEAP_BYTES), NAME);
            thread.setDaemon(true);
            thread.start();
        }
    }

    /** Sends each request a few times, on the caller's thread, which loads the classes that a warm-up does. */
    public static void once() throws IOException {
        try (WarmUpLoad load = new WarmUpLoad()) {
            load.sample();
        }
    }

    /** Whether the calling thread works for the scratch server, whose messages do not belong in the log. */
    public static boolean ownsThisThread() {
        ThreadGroup group = Thread.currentThread().getThreadGroup();
        return group != null && group.getName().equals(NAME);
    }

    private void run(boolean hasLittleData) {
        loadSeen = realLoad.getAsLong();
        rest();
        if (!mayGoOn()) {
            return;
        }
        FutureTask<Integer> work = new FutureTask<>(this::work);
        // The scratch server's threads inherit the group.
        new Thread(new ThreadGroup(NAME), work, NAME).start();
        try {
            LOG.debug("The warm-up has ended after {} passes.", work.get());
        } catch (ExecutionException | InterruptedException e) {
            LOG.info("The warm-up was given up: {}", e.getMessage());
        }
        if (hasLittleData && loadSeen < MUCH_LOAD) {
            // The scratch data would otherwise stay resident until the heap next fills.
            System.gc();
        }
    }

    private int work() throws IOException {
        for (int passes = 0; passes < PASSES; passes++) {
            // Each has a new server, as the real one is new: code that is compiled by then must expect first uses.
            try (WarmUpLoad load = new WarmUpLoad()) {
                if (!load.pass(this::mayGoOn)) {
                    return passes;
                }
            }
        }
        return PASSES;
    }

    /** Waits until the real server is quiet. Returns false if it is time to give up. */
    private boolean mayGoOn() {
        while (true) {
            long ageNanos = System.nanoTime() - startNanos;
            if (ageNanos > MAX_LIFE_NANOS || ageNanos - waitedNanos > MAX_WORK_NANOS) {
                return false;
            }
            long before = loadSeen;
            loadSeen = realLoad.getAsLong();
            if (loadSeen >= MUCH_LOAD) {
                return false;
            }
            if (Math.abs(loadSeen - before) <= LITTLE_LOAD) {
                return true;
            }
            rest();
        }
    }

    private void rest() {
        LockSupport.parkNanos(QUIET_NANOS);
        waitedNanos += QUIET_NANOS;
    }
}
