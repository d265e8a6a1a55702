package dev.tazza.engine;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The start and the end of a server, as steps that its features add. All run on the executor thread. */
public final class Lifecycle {
    private static final Logger LOG = LoggerFactory.getLogger(Lifecycle.class);

    private final List<Runnable> startSteps = new ArrayList<>();
    private final Deque<Runnable> stopSteps = new ArrayDeque<>();
    private Runnable shutdown = this::stop;
    private boolean stopped;

    /** Runs once the server listens and before it is ready. The step may throw {@link StartupException}. */
    public void onStart(Runnable step) {
        startSteps.add(step);
    }

    /** Runs after the last round, or after a start that failed; the step that was added last goes first. */
    public void onStop(Runnable step) {
        stopSteps.push(step);
    }

    /** Replaces what a signal does. The policy calls {@link #stop()} if and when it sees fit. */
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
