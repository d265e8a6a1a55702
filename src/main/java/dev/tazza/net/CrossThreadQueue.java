package dev.tazza.net;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Executor;
import java.util.function.Consumer;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Carries calls from one thread to a loop on another, in order and many at a time, as a trip may cost a wake-up. */
final class CrossThreadQueue {
    private static final Logger LOG = LoggerFactory.getLogger(CrossThreadQueue.class);

    private final Executor destination;
    private final Consumer<CrossThreadQueue> onFirstCall;
    private List<Runnable> calls = new ArrayList<>();

    /** {@code onFirstCall} may arrange for the {@link #depart()} that a new load needs. */
    CrossThreadQueue(Executor destination, Consumer<CrossThreadQueue> onFirstCall) {
        this.destination = destination;
        this.onFirstCall = onFirstCall;
    }

    void send(Runnable call) {
        calls.add(call);
        if (calls.size() == 1) {
            onFirstCall.accept(this);
        }
    }

    void depart() {
        if (!calls.isEmpty()) {
            List<Runnable> load = calls;
            calls = new ArrayList<>(load.size());
            destination.execute(() -> load.forEach(CrossThreadQueue::deliver));
        }
    }

    private static void deliver(Runnable call) {
        try {
            call.run();
        } catch (RuntimeException | OutOfMemoryError e) {
            LOG.error("A call between a socket and the executor failed", e);
        }
    }
}
