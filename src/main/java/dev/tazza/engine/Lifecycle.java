package dev.tazza.engine;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The start and the end of a server, as steps that its features add. All run on the executor thread. */
public final class Lifecycle {
    /** A request from the operating system to stop. */
    public enum Signal {
        INTERRUPT,
        TERMINATE
    }

    private static final Logger LOG = LoggerFactory.getLogger(Lifecycle.class);

    private final List<Runnable> startSteps = new ArrayList<>();
    private final Deque<Runnable> stopSteps = new ArrayDeque<>();
    private final AtomicReference<@Nullable Signal> pendingSignal = new AtomicReference<>();
    private Consumer<Signal> signalPolicy = signal -> stop();
    private Runnable shutdown = this::stop;
    private boolean stopped;
    private volatile boolean abandoned;
    private volatile boolean obeyingSignal;

    /** Runs once the server listens and before it is ready. The step may throw {@link StartupException}. */
    public void onStart(Runnable step) {
        startSteps.add(step);
    }

    /** Runs after the last round, or after a start that failed; the step that was added last goes first. */
    public void onStop(Runnable step) {
        stopSteps.push(step);
    }

    /** Replaces what a signal does. The policy calls {@link #stop()} if and when it sees fit. */
    public void onSignal(Consumer<Signal> policy) {
        signalPolicy = policy;
    }

    /** Any thread may call this. The signal takes effect at the next tick, or during a load. */
    public void signal(Signal signal) {
        pendingSignal.set(signal);
    }

    public void deliverSignal() {
        Signal signal = pendingSignal.getAndSet(null);
        if (signal != null) {
            obeyingSignal = true;
            try {
                signalPolicy.accept(signal);
            } finally {
                obeyingSignal = false;
            }
        }
    }

    /** Whether a signal has come that the executor has not finished with. Any thread may ask. */
    public boolean isSignalled() {
        return pendingSignal.get() != null || obeyingSignal;
    }

    /** Returns whether one was waiting. */
    public boolean dropSignal() {
        return pendingSignal.getAndSet(null) != null;
    }

    /** Replaces what is done for an owner that is about to stop the server whatever comes of it. */
    public void onShutdownRequest(Runnable policy) {
        shutdown = policy;
    }

    public void requestShutdown() {
        shutdown.run();
    }

    /** Makes this round the last. */
    public void stop() {
        stopped = true;
    }

    public boolean isStopped() {
        return stopped;
    }

    /** Tells whatever keeps the executor, such as an endless script, that its owner wants it back. Any thread may. */
    public void abandon() {
        abandoned = true;
    }

    public boolean isAbandoned() {
        return abandoned;
    }

    public void runStartSteps() {
        startSteps.forEach(Runnable::run);
    }

    public void runStopSteps() {
        for (Runnable step : stopSteps) {
            try {
                step.run();
            } catch (RuntimeException e) {
                LOG.error("A step of the shutdown failed", e);
            }
        }
    }
}
