package dev.tazza.engine.memory;

import dev.tazza.config.Settings;
import dev.tazza.engine.Call;
import dev.tazza.engine.CommandRunner;
import dev.tazza.engine.Flag;
import dev.tazza.engine.Gate;
import dev.tazza.engine.Group;
import dev.tazza.engine.Observers;
import dev.tazza.engine.Scheduler;
import dev.tazza.engine.ServerMode;
import dev.tazza.keyspace.Eviction;
import dev.tazza.resp.CommandError;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Holds memory under {@code maxmemory} and under the heap's ceiling: evicts what the policy allows, and refuses only
 * when nothing is left to evict. A command leaves long evictions to the background, unless the heap could not bear that.
 */
public final class MemoryGate implements Gate {
    private static final Logger LOG = LoggerFactory.getLogger(MemoryGate.class);

    /** A copy of anything shorter fits in the heap's reserve. */
    private static final long LONG_ARGUMENT_BYTES = HeapShare.of(32, Long.MAX_VALUE);

    /** Evicting frees cells and not pages, so the holes are counted again after each so many bytes. */
    private static final long EVICTED_BYTES_BETWEEN_RECOUNTS = 256 << 10;

    private static final long COMPACTION_NANOS = 1_000_000;
    private static final int EVICTIONS_BETWEEN_CLOCK_READS = 16;
    private static final int LINEAR_TENACITY = 10;
    private static final int ENDLESS_TENACITY = 100;
    private static final long NANOS_PER_TENACITY = 50_000;
    private static final double GROWTH_PER_TENACITY = 1.15;

    private final MemoryLedger ledger;
    private final Eviction eviction;
    private final CommandRunner runner;
    private final Scheduler scheduler;
    private final Observers observers;
    private final ServerMode mode;
    private final Settings settings;
    private final HeapCeiling heap = new HeapCeiling();
    private final Scheduler.Job drain = this::evictUntil;
    private final Scheduler.Job inputDrain = this::makeRoomForInput;
    /** How things stood when the running request began, which is what a script's commands are judged by. */
    private boolean full;

    /** The long argument that the request at the gate is about to store, or 0. */
    private long arrivingBytes;

    /** The longest request that was still being read when {@link #makeRoomForInput} was last asked for. */
    private long growingInputBytes;

    private long evictedSinceRecountBytes;
    private boolean overLimit;
    private long overLimitSinceNanos;
    private long pastOverLimitNanos;

    public MemoryGate(
            MemoryLedger ledger,
            Eviction eviction,
            CommandRunner runner,
            Scheduler scheduler,
            Observers observers,
            ServerMode mode,
            Settings settings) {
        this.ledger = ledger;
        this.eviction = eviction;
        this.runner = runner;
        this.scheduler = scheduler;
        this.observers = observers;
        this.mode = mode;
        this.settings = settings;
        settings.memory.maxmemory.onChange(() -> scheduler.hurry(drain));
        settings.memory.maxmemory.onChange(this::warnIfMaxmemoryDoesNotFit);
        warnIfMaxmemoryDoesNotFit();
        ledger.onInputGrowth(bytes -> {
            growingInputBytes = Math.max(growingInputBytes, bytes);
            scheduler.hurry(inputDrain);
        });
        scheduler.everyTick(() -> {
            ledger.audit();
            heap.review(ledger.footprintBytes());
        });
    }

    @Override
    public boolean admit(Call call) {
        boolean adds = call.actsAs(Flag.DENY_OOM);
        int longBytes = adds ? longArgumentBytes(call) : 0;
        if (!call.isNested() && runner.isIdle()) {
            arrivingBytes = longBytes;
            full = (overLimit || exceedsMaxmemory() || ledger.footprintBytes() + spareBytes() >= heap.quietBelowBytes())
                    && !makeRoom();
        }
        boolean forHeap = full && adds && (arrivingBytes > 0 || exceedsHeap()) && !exceedsMaxmemory();
        arrivingBytes = 0;
        if (full && adds) {
            throw new CommandError(
                    forHeap
                            ? "OOM command not allowed when the Java heap is nearly full."
                            : "OOM command not allowed when used memory > 'maxmemory'.");
        }
        if (longBytes > 0 && call.command().group() != Group.STRING) {
            ledger.noteElement(longBytes);
        }
        return true;
    }

    /** The footprint at which writes are refused even without {@code maxmemory}. */
    public long heapCeilingBytes() {
        return heap.bytes() - spareBytes();
    }

    public long currentOverLimitNanos() {
        return overLimit ? System.nanoTime() - overLimitSinceNanos : 0;
    }

    public long totalOverLimitNanos() {
        return pastOverLimitNanos + currentOverLimitNanos();
    }

    public void resetStats() {
        pastOverLimitNanos = 0;
        overLimitSinceNanos = System.nanoTime();
    }

    /** Returns false if memory is over the limit and eviction cannot help. */
    private boolean makeRoom() {
        if (arrivingBytes > 0
                && !mode.isLoading()
                && !mode.isReplica()
                && 2L * arrivingBytes - LONG_ARGUMENT_BYTES > heap.bytes()) {
            // The request and its copy would not fit in an empty heap, so emptying it would be in vain.
            return false;
        }
        if (evictUntil(System.nanoTime() + patienceNanos())) {
            scheduler.hurry(drain);
            return true;
        }
        return !overLimit;
    }

    /** A request's buffer grows by doubling, and a full cache must have made room by then or it would lose the client. */
    private boolean makeRoomForInput(long deadlineNanos) {
        long nextBufferBytes = 2 * growingInputBytes;
        growingInputBytes = 0;
        if (2 * nextBufferBytes > LONG_ARGUMENT_BYTES && nextBufferBytes < heap.bytes()) {
            // No reply could refuse it, so none of it may come out of the heap's reserve, and it gets a margin of its
            // own.
            arrivingBytes = nextBufferBytes + 3 * LONG_ARGUMENT_BYTES;
            try {
                evictUntil(deadlineNanos);
            } finally {
                arrivingBytes = 0;
            }
        }
        return false;
    }

    /** Returns whether it ran out of time. */
    private boolean evictUntil(long deadlineNanos) {
        boolean ignored = mode.isLoading()
                || mode.areWritesPaused()
                || (mode.isReplica() && settings.replication.replicaIgnoreMaxmemory.get());
        if (ignored || !isOver()) {
            noteOverLimit(false);
            return false;
        }
        noteOverLimit(true);
        long startNanos = System.nanoTime();
        boolean outOfTime = false;
        for (int evicted = 1; isOver() && !outOfTime && evictOne(); evicted++) {
            outOfTime = evicted % EVICTIONS_BETWEEN_CLOCK_READS == 0
                    && System.nanoTime() - deadlineNanos > 0
                    && !endangersHeap();
        }
        observers.spent("eviction-cycle", System.nanoTime() - startNanos);
        noteOverLimit(isOver());
        return outOfTime;
    }

    private boolean evictOne() {
        long usedBefore = ledger.usedBytes();
        if (!eviction.evictOne()) {
            return false;
        }
        runner.settle();
        evictedSinceRecountBytes += usedBefore - ledger.usedBytes();
        if (evictedSinceRecountBytes >= EVICTED_BYTES_BETWEEN_RECOUNTS
                && ledger.footprintBytes() + spareBytes() >= heap.bytes() - heap.marginBytes()) {
            evictedSinceRecountBytes = 0;
            ledger.reclaimHoles(System.nanoTime() + COMPACTION_NANOS);
        }
        return true;
    }

    private boolean isOver() {
        return exceedsMaxmemory() || exceedsHeap();
    }

    private boolean exceedsMaxmemory() {
        long limit = settings.memory.maxmemory.get();
        return limit > 0 && ledger.limitedBytes() > limit;
    }

    private boolean exceedsHeap() {
        return heap.isExceededBy(ledger.footprintBytes(), spareBytes());
    }

    private boolean endangersHeap() {
        return ledger.footprintBytes() + spareBytes() > heap.bytes() + heap.marginBytes();
    }

    /** Room to keep free for one copy: of the argument that is arriving, or of the longest element when it is loaded. */
    private long spareBytes() {
        return Math.max(0, Math.max(arrivingBytes, ledger.longestElementBytes()) - LONG_ARGUMENT_BYTES);
    }

    private static int longArgumentBytes(Call call) {
        return call.longestArgumentBytes() > LONG_ARGUMENT_BYTES ? call.longestArgumentBytes() : 0;
    }

    private void warnIfMaxmemoryDoesNotFit() {
        long limit = settings.memory.maxmemory.get();
        if (limit > heap.bytes()) {
            LOG.warn(
                    "WARNING maxmemory is {} MiB, but this Java heap holds {} MiB of data, and eviction or -OOM begins"
                            + " there. Lower maxmemory, or give the server more memory, so that the heap is at least"
                            + " {} MiB (-Xmx in TAZZA_JAVA_OPTS).",
                    limit >> 20,
                    heap.bytes() >> 20,
                    (HeapCeiling.heapFor(limit) >> 20) + 1);
        }
    }

    private void noteOverLimit(boolean over) {
        if (over != overLimit) {
            pastOverLimitNanos = totalOverLimitNanos();
            overLimitSinceNanos = System.nanoTime();
            overLimit = over;
        }
    }

    /** How long one command may spend evicting before the rest is left to the background. */
    private long patienceNanos() {
        long tenacity = settings.memory.maxmemoryEvictionTenacity.get();
        if (tenacity <= LINEAR_TENACITY) {
            return tenacity * NANOS_PER_TENACITY;
        }
        double growth = Math.pow(GROWTH_PER_TENACITY, (double) (tenacity - LINEAR_TENACITY));
        return tenacity < ENDLESS_TENACITY
                ? (long) (LINEAR_TENACITY * NANOS_PER_TENACITY * growth)
                : Long.MAX_VALUE / 2;
    }
}
