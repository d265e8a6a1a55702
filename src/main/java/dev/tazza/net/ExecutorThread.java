package dev.tazza.net;

import dev.tazza.engine.Lifecycle;
import io.netty.util.concurrent.FastThreadLocalThread;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The thread that runs the {@link ExecutorLoop}, as other threads start it and wait for it. */
public final class ExecutorThread {
    private static final Logger LOG = LoggerFactory.getLogger(ExecutorThread.class);

    /** Lua recurses on the native stack. */
    private static final long STACK_BYTES = 32L << 20;

    private final ExecutorLoop loop;
    private final Listeners listeners;
    private final Lifecycle lifecycle;
    private final Thread thread = new FastThreadLocalThread(null, this::execute, "tazza-executor", STACK_BYTES);
    private final CompletableFuture<Boolean> started = new CompletableFuture<>();
    private volatile boolean crashed;

    public ExecutorThread(ExecutorLoop loop, Listeners listeners, Lifecycle lifecycle) {
        this.loop = loop;
        this.listeners = listeners;
        this.lifecycle = lifecycle;
    }

    /** Returns once the server takes commands, or throws the reason that it cannot. */
    public void start() {
        thread.start();
        try {
            started.join();
        } catch (CompletionException e) {
            awaitStop();
            throw e.getCause() instanceof RuntimeException cause ? cause : e;
        }
    }

    public boolean isAlive() {
        return thread.isAlive();
    }

    /** Waits through interrupts. Returns whether the server ended because it was asked to. */
    public boolean awaitStop() {
        boolean interrupted = false;
        while (thread.isAlive()) {
            try {
                thread.join();
            } catch (InterruptedException e) {
                interrupted = true;
            }
        }
        if (interrupted) {
            Thread.currentThread().interrupt();
        }
        return !crashed;
    }

    private void execute() {
        try {
            loop.run(() -> {
                if (!lifecycle.isStopped()) {
                    listeners.kinds().forEach(kind -> LOG.info("Ready to accept connections {}", kind));
                }
                started.complete(true);
            });
        } catch (RuntimeException | Error e) {
            crashed = true;
            if (!started.completeExceptionally(e)) {
                LOG.error("The executor has failed", e);
            }
        }
    }
}
