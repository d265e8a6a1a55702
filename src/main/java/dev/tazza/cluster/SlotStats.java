package dev.tazza.cluster;

import dev.tazza.bytes.HashSlot;
import dev.tazza.engine.Call;
import dev.tazza.engine.ClientFlag;
import dev.tazza.engine.CommandObserver;
import dev.tazza.engine.Observers;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The time and the traffic that each slot's commands have cost. It observes commands only while a setting asks for it. */
public final class SlotStats implements CommandObserver {
    /** What CLUSTER SLOT-STATS can give. */
    public enum Metric {
        KEYS("key-count", ""),
        CPU("cpu-usec", "cpu"),
        BYTES_IN("network-bytes-in", "net"),
        BYTES_OUT("network-bytes-out", "net");

        private final String word;
        private final String kind;

        Metric(String word, String kind) {
            this.word = word;
            this.kind = kind;
        }

        public String word() {
            return word;
        }
    }

    private static final long[] NOTHING = {};

    private final Cluster cluster;
    private final Observers observers;
    private long[] nanos = NOTHING;
    private long[] bytesIn = NOTHING;
    private long[] bytesOut = NOTHING;
    /** Null between requests. Others may be served while a slow script runs, but none that has keys. */
    private @Nullable Call request;

    private int slot;
    private long startNanos;
    private long queuedBytes;

    public SlotStats(Cluster cluster, Observers observers) {
        this.cluster = cluster;
        this.observers = observers;
    }

    /** Starts the counts again, and follows {@code cluster-slot-stats-enabled}. */
    public void reset() {
        boolean counting = metrics().size() > 1;
        nanos = counting ? new long[HashSlot.COUNT] : NOTHING;
        bytesIn = nanos.clone();
        bytesOut = nanos.clone();
        request = null;
        observers.remove(this);
        if (counting) {
            observers.add(this);
        }
    }

    public List<Metric> metrics() {
        return Stream.of(Metric.values())
                .filter(metric -> metric == Metric.KEYS || cluster.settings().countsForSlots(metric.kind))
                .toList();
    }

    /** For one of the {@link #metrics()}. */
    public long value(Metric metric, int ofSlot) {
        return switch (metric) {
            case KEYS -> cluster.keys().count(ofSlot);
            case CPU -> TimeUnit.NANOSECONDS.toMicros(nanos[ofSlot]);
            case BYTES_IN -> bytesIn[ofSlot];
            case BYTES_OUT -> bytesOut[ofSlot];
        };
    }

    @Override
    public void starting(Call call) {
        if (call.isNested()) {
            queuedBytes += call.client().is(ClientFlag.IN_TRANSACTION) ? call.requestBytes() : 0;
        } else if (request == null) {
            request = call;
            slot = cluster.router().slotOf(call);
            queuedBytes = 0;
            startNanos = System.nanoTime();
        }
    }

    @Override
    public void finished(Call call) {
        if (call != request) {
            return;
        }
        request = null;
        if (slot != HashSlot.NONE && !call.client().isStillWaiting()) {
            nanos[slot] += System.nanoTime() - startNanos;
            bytesIn[slot] += call.requestBytes() + queuedBytes;
            bytesOut[slot] += call.client().isReplaying() ? 0 : call.replyBytes();
        }
    }
}
