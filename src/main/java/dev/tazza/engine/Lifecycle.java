package dev.tazza.engine;

import java.util.ArrayDeque;
import java.util.Deque;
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

    /** The phases of a start, in their order. */
    public enum Phase {
        /** First, so that a second server that finds the port taken has touched none of the first one's files. */
        LISTEN,
        /** Before the load, whose progress the port shows. */
        SERVE_METRICS,
        /** Rules name commands, all of which have been declared by now and still have their own names. */
        READ_USERS,
        RENAME_COMMANDS,
        WRITE_PID_FILE,
        /** The nodes file says whether the dataset is a replica's, and other nodes are answered during the load. */
        OPEN_CLUSTER_BUS,
        /** Clients are served during this phase, so all that guards the server comes before it. */
        LOAD_DATASET,
        /** What needs the dataset, and the role that came with it. */
        AFTER_LOAD,
        /** It may delete keys, which the AOF must be ready for. */
        JOIN_CLUSTER
    }

    private static final Logger LOG = LoggerFactory.getLogger(Lifecycle.class);

    private final Phases<Phase> startSteps = new Phases<>();
    private final Deque<Runnable> stopSteps = new ArrayDeque<>();
    private final AtomicReference<@Nullable Signal> pendingSignal = new AtomicReference<>();
    private Consumer<Signal> signalPolicy = signal -> stop();
    private Runnable shutdown = this::stop;
    private boolean stopped;
    private volatile boolean abandoned;
    private volatile boolean obeyingSignal;

    /** Runs before the server is ready. The step may throw {@link StartupException}. */
    public void onStart(Phase phase, Runnable step) {
        startSteps.add(phase, step);
    }

    /** Runs after the last cycle, or after a start that failed; the step that was added last goes first. */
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

    /** Makes this cycle of the event loop the last. */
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
        startSteps.inOrder().forEach(Runnable::run);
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
