package dev.tazza.engine.memory;

import dev.tazza.config.Settings;
import dev.tazza.engine.Call;
import dev.tazza.engine.CommandRunner;
import dev.tazza.engine.Flag;
import dev.tazza.engine.Gate;
import dev.tazza.engine.Observers;
import dev.tazza.engine.Scheduler;
import dev.tazza.engine.ServerMode;
import dev.tazza.keyspace.Eviction;
import dev.tazza.resp.CommandError;

/** Holds memory under {@code maxmemory} and under the heap's ceiling: evicts what the policy allows, then refuses. */
public final class MemoryGate implements Gate {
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
    /** How things stood when the running request began, which is what a script's commands are judged by. */
    private boolean full;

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
        scheduler.everyTick(() -> {
            ledger.audit();
            heap.review(ledger.footprintBytes());
        });
    }

    @Override
    public boolean admit(Call call) {
        if (!call.isNested() && runner.isIdle()) {
            full = (overLimit || exceedsMaxmemory() || ledger.footprintBytes() >= heap.quietBelowBytes())
                    && !makeRoom();
        }
        if (full && call.actsAs(Flag.DENY_OOM)) {
            throw new CommandError(
                    exceedsMaxmemory() || !exceedsHeap()
                            ? "OOM command not allowed when used memory > 'maxmemory'."
                            : "OOM command not allowed when the Java heap is nearly full.");
        }
        return true;
    }

    /** The footprint at which writes are refused even without {@code maxmemory}. */
    public long heapCeilingBytes() {
        return heap.bytes();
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
        if (evictUntil(System.nanoTime() + patienceNanos())) {
            scheduler.hurry(drain);
            return !exceedsHeap();
        }
        return !overLimit;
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
        for (int evicted = 1; isOver() && !outOfTime && eviction.evictOne(); evicted++) {
            runner.settle();
            outOfTime = evicted % EVICTIONS_BETWEEN_CLOCK_READS == 0 && System.nanoTime() - deadlineNanos > 0;
        }
        observers.spent("eviction-cycle", System.nanoTime() - startNanos);
        noteOverLimit(isOver());
        return outOfTime;
    }

    private boolean isOver() {
        return exceedsMaxmemory() || exceedsHeap();
    }

    private boolean exceedsMaxmemory() {
        long limit = settings.memory.maxmemory.get();
        return limit > 0 && ledger.limitedBytes() > limit;
    }

    private boolean exceedsHeap() {
        return heap.isExceededBy(ledger.footprintBytes());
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
