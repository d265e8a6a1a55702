package dev.tazza.engine;

import dev.tazza.resp.CommandError;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.BiFunction;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/** Who is watching. A feature watches only while it is in use. */
public final class Observers {
    /** Hears of what took long. */
    public interface SlowListener {
        void slowCommand(Call call, long nanos);

        void slowEvent(String event, long nanos);
    }

    CommandObserver[] all = {};
    final List<BiFunction<Call, CommandError, CommandError>> rejectionListeners = new ArrayList<>();
    BiConsumer<Call, CommandError> replayFailureListener = (call, error) -> {};
    boolean trackLatency = true;
    private @Nullable SlowListener slowListener;
    private long slowNanos = Long.MAX_VALUE;

    /** Does nothing if {@code observer} is already watching. */
    public void add(CommandObserver observer) {
        if (!Arrays.asList(all).contains(observer)) {
            all = Arrays.copyOf(all, all.length + 1);
            all[all.length - 1] = observer;
        }
    }

    public void remove(CommandObserver observer) {
        all = Arrays.stream(all).filter(other -> !other.equals(observer)).toArray(CommandObserver[]::new);
    }

    /** Hears of each call that is refused before it runs, which may not be a known one, and gives the error to send. */
    public void onRejection(BiFunction<Call, CommandError, CommandError> listener) {
        rejectionListeners.add(listener);
    }

    /** Sets who hears of each call from a primary or the AOF that fails or is refused. It may not be a known one. */
    public void onReplayFailure(BiConsumer<Call, CommandError> listener) {
        replayFailureListener = listener;
    }

    /** Whether each command keeps a histogram of its latencies. */
    public void trackLatency(boolean track) {
        trackLatency = track;
    }

    /** Sets the one listener, and the least duration that it cares about. */
    public void onSlow(SlowListener listener, long thresholdNanos) {
        slowListener = listener;
        slowNanos = thresholdNanos;
    }

    /** Reports the time that something other than a command took, under the name that LATENCY gives it. */
    public void spent(String event, long nanos) {
        if (nanos >= slowNanos && slowListener != null) {
            slowListener.slowEvent(event, nanos);
        }
    }

    /** Does {@code work}, reports the time that it {@link #spent took}, and returns its result. */
    public boolean timed(String event, BooleanSupplier work) {
        long startNanos = System.nanoTime();
        boolean result = work.getAsBoolean();
        spent(event, System.nanoTime() - startNanos);
        return result;
    }

    void spent(Call call, long nanos) {
        if (nanos >= slowNanos && slowListener != null) {
            slowListener.slowCommand(call, nanos);
        }
    }
}
