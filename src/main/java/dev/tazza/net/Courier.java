package dev.tazza.net;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Executor;
import java.util.function.Consumer;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Carries calls from one thread to a loop on another, in order and many at a time, as a trip may cost a wake-up. */
final class Courier {
    private static final Logger LOG = LoggerFactory.getLogger(Courier.class);

    private final Executor destination;
    private final Consumer<Courier> onFirstCall;
    private List<Runnable> calls = new ArrayList<>();

    /** {@code onFirstCall} may arrange for the {@link #depart()} that a new load needs. */
    Courier(Executor destination, Consumer<Courier> onFirstCall) {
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
            destination.execute(() -> load.forEach(Courier::deliver));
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
