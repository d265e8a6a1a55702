package dev.tazza.persistence.aof;

import dev.tazza.persistence.Faults;
import java.io.Closeable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;

/** File work that may take long, done in order on a thread that exists only while there is some. */
final class BackgroundIo {
    private static final long IDLE_SECONDS = 10;

    private final ExecutorService thread = new ThreadPoolExecutor(
            0, 1, IDLE_SECONDS, TimeUnit.SECONDS, new LinkedBlockingQueue<>(), work -> new Thread(work, "tazza-aof"));

    void run(Runnable task) {
        thread.execute(task);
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
