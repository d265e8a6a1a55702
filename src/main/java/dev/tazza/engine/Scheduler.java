package dev.tazza.engine;

import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.ThreadFactory;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The executor's work other than commands: tasks from other threads, ticks, and long jobs in short slices. */
public final class Scheduler {
    /** Long work that is done a slice at a time. */
    @FunctionalInterface
    public interface Job {
        /** Works until about {@code deadlineNanos}. Returns true for another slice at once, false for the next tick. */
        boolean run(long deadlineNanos);
    }

    /** What each cycle of the event loop does between its commands and their replies, in this order. */
    public enum BeforeReplies {
        SEND_INVALIDATIONS,
        /** Writes the AOF, syncs it if {@code appendfsync} says so, and then {@link Journal#confirm confirms}. */
        FLUSH_AOF,
        /** WAITAOF counts on the sync. WAIT asks the replicas, by way of their stream. */
        REVIEW_WAITS,
        FEED_REPLICAS,
        FEED_CLUSTER_BUS,
        /** A replica tells its primary how far its own AOF is synced. */
        ACKNOWLEDGE_PRIMARY
    }

    private static final Logger LOG = LoggerFactory.getLogger(Scheduler.class);
    private static final long SLICE_NANOS = 1_000_000;

    private final Queue<Runnable> posted = new ConcurrentLinkedQueue<>();
    private final List<Runnable> tickers = new ArrayList<>();
    private final Phases<BeforeReplies> beforeReplies = new Phases<>();
    private final List<Job> jobs = new ArrayList<>();
    private final Set<Job> eager = new LinkedHashSet<>();
    private volatile Runnable wakeUp = () -> {};
    private Runnable keepAlive = () -> {};
    private volatile ThreadFactory threads = Thread::new;
    private boolean ticksPaused;
    private volatile long lastAliveNanos = System.nanoTime();

    /** Runs {@code task} on the executor thread, between commands. Any thread may call this. */
    public void post(Runnable task) {
        posted.add(task);
        wakeUp.run();
    }

    /** Runs {@code ticker} between commands, {@code hz} times a second. */
    public void everyTick(Runnable ticker) {
        tickers.add(ticker);
    }

    /** Runs {@code step} in each cycle, after the commands and before any reply leaves. It must be cheap when idle. */
    public void beforeReplies(BeforeReplies phase, Runnable step) {
        beforeReplies.add(phase, step);
    }

    /** Offers {@code job} a slice at each tick. */
    public void background(Job job) {
        jobs.add(job);
    }

    /** Gives {@code job} slices from this cycle on, until it returns false. */
    public void hurry(Job job) {
        eager.add(job);
    }

    /**
     * For a script or a load that keeps the executor for long: polls the sockets and gives clients a turn. The caller
     * must have raised a gate that keeps them from its data. Posted tasks, ticks and jobs go on waiting.
     */
    public void serveClientsMeanwhile() {
        keepAlive.run();
    }

    /**
     * A thread for work that would hold up the executor. Starting it throws {@link OutOfMemoryError} while the system
     * has no threads to give, which the caller must survive.
     */
    public Thread newThread(String name, Runnable work) {
        Thread thread = threads.newThread(work);
        thread.setName(name);
        return thread;
    }

    /** For tests of threads that do not start. */
    public void takeThreadsFrom(ThreadFactory factory) {
        threads = factory;
    }

    /** For tests that need periodic work to stand still. */
    public void pauseTicks(boolean pause) {
        ticksPaused = pause;
    }

    /** When the executor last ticked. Any thread may ask. */
    public long lastAliveNanos() {
        return lastAliveNanos;
    }

    /** Called by the loop, with its ways to stop waiting and to {@link #serveClientsMeanwhile() serve meanwhile}. */
    public void drivenBy(Runnable wakeLoop, Runnable nestedCycle) {
        wakeUp = wakeLoop;
        keepAlive = nestedCycle;
    }

    public boolean hasWork() {
        return !eager.isEmpty() || !posted.isEmpty();
    }

    public void runPosted() {
        for (Runnable task; (task = posted.poll()) != null; ) {
            guarded(task);
        }
    }

    public void tick() {
        lastAliveNanos = System.nanoTime();
        if (!ticksPaused) {
            tickers.forEach(Scheduler::guarded);
            eager.addAll(jobs);
        }
    }

    public void runBeforeReplies() {
        List<Runnable> steps = beforeReplies.inOrder();
        for (int i = 0; i < steps.size(); i++) {
            guarded(steps.get(i));
        }
    }

    /** Shares one slice among the jobs that want it, in rotation. */
    public void runSlice() {
        if (eager.isEmpty()) {
            return;
        }
        long deadlineNanos = System.nanoTime() + SLICE_NANOS;
        for (int left = eager.size(); left > 0 && System.nanoTime() - deadlineNanos < 0; left--) {
            Job job = eager.iterator().next();
            eager.remove(job);
            guarded(() -> {
                if (job.run(deadlineNanos)) {
                    eager.add(job);
                }
            });
        }
    }

    private static void guarded(Runnable work) {
        try {
            work.run();
        } catch (RuntimeException | OutOfMemoryError e) {
            LOG.error("Background work failed", e);
        }
    }
}
