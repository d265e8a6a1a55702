package dev.tazza.script;

import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicLong;

/**
 * Frees the interpreters that an ASYNC flush gives up, on a thread of their own: a large one takes seconds. One is
 * freed at a time, so flushes that come faster wait, and cannot pile up memory.
 */
public final class LazyFree {
    private final AtomicLong pending = new AtomicLong();
    private final AtomicLong freed = new AtomicLong();
    private CompletableFuture<Void> latest = CompletableFuture.completedFuture(null);

    public long pending() {
        return pending.get();
    }

    public long freed() {
        return freed.get();
    }

    public void resetCount() {
        freed.set(0);
    }

    /** Waits until nothing is being freed. */
    public void await() {
        latest.join();
    }

    void submit(Interpreter interpreter, int objects) {
        await();
        pending.addAndGet(objects);
        latest = CompletableFuture.runAsync(
                () -> {
                    interpreter.close();
                    pending.addAndGet(-objects);
                    freed.addAndGet(objects);
                },
                LazyFree::runAsideIfPossible);
    }

    private static void runAsideIfPossible(Runnable task) {
        try {
            new Thread(task, "tazza-lua-disposal").start();
        } catch (OutOfMemoryError noThread) {
            task.run();
        }
    }
}
