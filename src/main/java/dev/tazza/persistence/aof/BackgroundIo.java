package dev.tazza.persistence.aof;

import dev.tazza.engine.Scheduler;
import dev.tazza.persistence.Faults;
import java.io.Closeable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** File work that may take long, done in order on a thread that starts with the first task. */
final class BackgroundIo {
    private static final Logger LOG = LoggerFactory.getLogger(BackgroundIo.class);

    private final ExecutorService thread;

    BackgroundIo(Scheduler scheduler) {
        // On JDK 17 newSingleThreadExecutor has a finalizer, which keeps all of a closed server past a collection.
        thread = Executors.newFixedThreadPool(1, work -> scheduler.newThread("tazza-aof", work));
    }

    /** While the thread cannot be started, the caller does the work. The task must not throw. */
    void run(Runnable task) {
        try {
            thread.execute(task);
        } catch (OutOfMemoryError noThread) {
            task.run();
            LOG.warn("Clients had to wait for the AOF's background work: {}", noThread.getMessage());
        }
    }

    /** For a task whose failure loses nothing. */
    void attempt(String what, Closeable task) {
        run(() -> Faults.logIfFails(what, task));
    }

    /** Waits for all that have been given, and takes no more. */
    void finish() {
        thread.shutdown();
        try {
            thread.awaitTermination(Long.MAX_VALUE, TimeUnit.SECONDS);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }
}
