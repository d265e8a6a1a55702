package dev.tazza.process.warmup;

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

    /** So many commands between two looks, as from a health check or a person, do not count as load. */
    private static final int FEW_COMMANDS = 4;

    private static final int MANY_COMMANDS = 20_000;

    /** With no more than this in the heap, a full collection takes a few milliseconds. */
    private static final long SMALL_HEAP_BYTES = 32 << 20;

    private static final int PASSES = 10;
    private static final long MAX_WORK_NANOS = TimeUnit.SECONDS.toNanos(8);
    private static final long MAX_LIFE_NANOS = TimeUnit.SECONDS.toNanos(60);

    private final LongSupplier realCommands;
    private final long startNanos = System.nanoTime();
    private long waitedNanos;
    private long commandsSeen;

    private WarmUp(LongSupplier realCommands) {
        this.realCommands = realCommands;
    }

    /** {@code realCommands} counts what the real server has run. Another thread calls it, and may see an old count. */
    public static void begin(LongSupplier realCommands) {
        Runtime jvm = Runtime.getRuntime();
        long usedBytes = jvm.totalMemory() - jvm.freeMemory();
        if (jvm.maxMemory() - usedBytes >= MIN_FREE_HEAP_BYTES) {
            WarmUp warmUp = new WarmUp(realCommands);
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
        commandsSeen = realCommands.getAsLong();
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
        if (hasLittleData && commandsSeen < MANY_COMMANDS) {
            // The scratch data would otherwise stay resident until the heap next fills.
            System.gc();
        }
    }

    private int work() throws IOException {
        int passes = 0;
        try (WarmUpLoad load = new WarmUpLoad()) {
            while (passes < PASSES && load.pass(this::mayGoOn)) {
                passes++;
            }
        }
        return passes;
    }

    /** Waits until the real server is quiet. Returns false if it is time to give up. */
    private boolean mayGoOn() {
        while (true) {
            long ageNanos = System.nanoTime() - startNanos;
            if (ageNanos > MAX_LIFE_NANOS || ageNanos - waitedNanos > MAX_WORK_NANOS) {
                return false;
            }
            long before = commandsSeen;
            commandsSeen = realCommands.getAsLong();
            if (commandsSeen >= MANY_COMMANDS) {
                return false;
            }
            if (Math.abs(commandsSeen - before) <= FEW_COMMANDS) {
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
