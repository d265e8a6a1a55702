package dev.tazza.persistence;

import dev.tazza.engine.Call;
import dev.tazza.engine.Client;
import dev.tazza.engine.Clients;
import dev.tazza.engine.Flag;
import dev.tazza.engine.memory.HeapShare;
import dev.tazza.keyspace.Keyspace;
import dev.tazza.keyspace.SnapshotWalk;
import dev.tazza.persistence.rdb.SnapshotEncoder;
import dev.tazza.persistence.rdb.SnapshotFormat;
import org.jspecify.annotations.Nullable;

/** The dataset of one instant, on its way to a sink a slice at a time. It is its owner's to {@link #close}. */
public final class Snapshot {
    /** A frozen value is written out at full speed once it keeps this much that the keyspace has let go of. */
    private static final long MAX_DIVERGED_BYTES = HeapShare.of(32, 16 << 20);

    private final SnapshotSink sink;
    private final SnapshotEncoder encoder;
    private final SnapshotWalk walk;
    private final Clients clients;
    private final KeyDelay delay;
    private final Runnable onClose;
    private final long startNanos = System.nanoTime();
    private final long totalKeys;
    private boolean writing = true;
    private boolean walking = true;
    private boolean closed;
    private boolean clientsWaiting;

    Snapshot(
            Keyspace keyspace,
            SnapshotFormat format,
            SnapshotSink sink,
            Clients clients,
            KeyDelay delay,
            Runnable onClose) {
        this.sink = sink;
        this.clients = clients;
        this.delay = delay;
        this.onClose = onClose;
        encoder = new SnapshotEncoder(format, sink::write);
        walk = SnapshotWalk.begin(keyspace, encoder);
        totalKeys = walk.extents().stream().mapToLong(SnapshotWalk.Extent::keys).sum();
        encoder.begin(walk.extents());
    }

    /** Makes way for the next snapshot. One that has not ended is cancelled, and its sink hears no more. */
    public void close() {
        if (!closed) {
            closed = true;
            encoder.stop();
            onClose.run();
        }
    }

    long totalKeys() {
        return totalKeys;
    }

    long writtenKeys() {
        return encoder.keys();
    }

    /** Whether some records may still have the old mark. */
    boolean isWalking() {
        return walking;
    }

    /** Works until {@code deadlineNanos}. Returns whether it could go on at once. */
    boolean work(long deadlineNanos) {
        try {
            while (step()) {
                if (System.nanoTime() - deadlineNanos >= 0) {
                    return true;
                }
            }
        } catch (RuntimeException | OutOfMemoryError e) {
            // A step that is half done cannot be taken again: its keys would be in the snapshot twice.
            encoder.stop();
            stopWriting(e);
            return walking;
        }
        return false;
    }

    /** Puts off a write that would outrun the sink, or that would have to save a huge value first. */
    boolean admit(Call call) {
        if (!writing || !walking || closed || call.isNested() || call.client().kind() != Client.Kind.NORMAL) {
            return true;
        }
        boolean mayWrite = call.actsAs(Flag.WRITE) || call.actsAs(Flag.MAY_REPLICATE);
        if (!mayWrite || !(isOverloaded() || namesHugeKey(call))) {
            return true;
        }
        clientsWaiting = true;
        clients.holdBack(call.client());
        return false;
    }

    private boolean step() {
        Throwable failure = encoder.failure();
        if (writing && (closed || failure != null)) {
            stopWriting(failure);
        }
        if (!writing) {
            walking = walking && walk.step();
            return walking;
        }
        if (mustWait()) {
            return false;
        }
        if (encoder.isBusy()) {
            encoder.sendStep();
        } else if (walking) {
            // A command may have had the held value written out.
            walk.release();
            walking = walk.step();
        } else {
            end();
        }
        if (!encoder.isHolding()) {
            walk.release();
            if (!isOverloaded()) {
                releaseClients();
            }
        }
        return true;
    }

    private boolean mustWait() {
        return switch (sink.pressure()) {
            case HOLD_WRITERS -> true;
            case HOLD_WALK -> !isUrgent();
            case NONE -> !isUrgent() && System.nanoTime() - startNanos < delay.nanosFor(encoder.keys());
        };
    }

    private boolean isUrgent() {
        return clientsWaiting || (encoder.isBusy() && walk.divergedBytes() > MAX_DIVERGED_BYTES);
    }

    private void end() {
        encoder.end();
        if (encoder.failure() == null && !closed) {
            writing = false;
            sink.end();
        }
    }

    private void stopWriting(@Nullable Throwable failure) {
        writing = false;
        walk.abandon();
        releaseClients();
        if (failure != null && !closed) {
            sink.fail(failure);
        }
    }

    private boolean isOverloaded() {
        return writing && walking && (encoder.isCongested() || sink.pressure() == SnapshotSink.Pressure.HOLD_WRITERS);
    }

    private boolean namesHugeKey(Call call) {
        if (!SnapshotWalk.mayHaveHugeValues(call.db())) {
            return false;
        }
        boolean[] found = {false};
        call.command().findKeys(call, (index, use) -> found[0] |= walk.expediteIfHuge(call.db(), call.arg(index)));
        return found[0];
    }

    private void releaseClients() {
        if (clientsWaiting) {
            clientsWaiting = false;
            clients.resumePostponed();
        }
    }
}
