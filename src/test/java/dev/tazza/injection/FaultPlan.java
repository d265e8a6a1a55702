package dev.tazza.injection;

import dev.tazza.persistence.FaultyDisk;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ThreadFactory;

/**
 * Decides which steps of one server fail: those on its disk, its allocations of arrays, and the starts of its threads.
 *
 * <p>Whether a point fails follows from the seed, the point's name and how often it has been passed, and so not from how
 * the threads interleave. Each seed picks a few points, and a point fails ever more seldom, so that rare ones get their
 * turn beside the hot ones, and the server gets through in the end.
 */
public final class FaultPlan implements ThreadFactory {
    private static final int ONE_POINT_IN = 3;

    private final class ServerThread extends Thread {
        ServerThread(Runnable work) {
            super(work);
        }

        @Override
        public synchronized void start() {
            if (currentThread() instanceof ServerThread && strikes("the start of " + getName())) {
                throw new OutOfMemoryError("unable to create native thread, by the test's own doing");
            }
            super.start();
        }

        FaultPlan plan() {
            return FaultPlan.this;
        }
    }

    private final long seed;
    private final Map<String, Integer> passes = new ConcurrentHashMap<>();
    private final List<String> struck = new CopyOnWriteArrayList<>();
    private volatile boolean armed;

    FaultPlan(long seed) {
        this.seed = seed;
    }

    /** {@link AllocationHooks} puts a call to this before each allocation. */
    public static void beforeAllocation(String place) {
        if (Thread.currentThread() instanceof ServerThread thread
                && thread.plan().strikes(place)) {
            throw new OutOfMemoryError("Java heap space, by the test's own doing");
        }
    }

    @Override
    public Thread newThread(Runnable work) {
        return new ServerThread(work);
    }

    FaultyDisk afflict(FaultyDisk disk) {
        disk.inject(this::failsOnDisk);
        disk.injectIntoReads(this::failsOnDisk);
        return disk;
    }

    void arm(boolean on) {
        armed = on;
    }

    List<String> struck() {
        return struck;
    }

    private boolean failsOnDisk(String step, Path file) {
        String name = String.valueOf(file.getFileName());
        String point = step + " " + (name.matches("temp-.*rdb") ? "a snapshot" : name.replaceAll("\\d", ""));
        if (strikes(point + " without memory")) {
            throw new OutOfMemoryError("Cannot reserve direct buffer memory, by the test's own doing");
        }
        return strikes(point);
    }

    private boolean strikes(String point) {
        if (!armed) {
            return false;
        }
        long pointSeed = new SplittableRandom(seed).nextLong() + point.hashCode();
        if (new SplittableRandom(pointSeed).nextInt(ONE_POINT_IN) != 0) {
            return false;
        }
        int pass = passes.merge(point, 1, Integer::sum);
        boolean strikes = new SplittableRandom(pointSeed * 31 + pass).nextInt(4 + 3 * pass) == 0;
        if (strikes) {
            struck.add(point + " #" + pass);
        }
        return strikes;
    }
}
