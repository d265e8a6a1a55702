package dev.tazza.persistence.rdb;

import dev.tazza.bytes.Slice;
import dev.tazza.engine.memory.HeapShare;
import dev.tazza.keyspace.SavedKey;
import dev.tazza.keyspace.SnapshotWalk;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Turns the keys that a walk shows into one stream of bytes. While a large value is being written a step at a time,
 * keys that commands are about to change cannot go into the middle of it, so they wait in line and follow it.
 *
 * <p>A fault must not reach the command that happened to cause a visit. It is kept for {@link #failure()}, and from
 * then on nothing is written.
 */
public final class SnapshotEncoder implements SnapshotWalk.Visitor {
    private static final int NO_DATABASE = -1;

    /** So much may wait in line before a key that is about to change has the line written out instead. */
    private static final long MAX_WAITING_BYTES = HeapShare.of(16, 32 << 20);

    private final SnapshotFormat format;
    private final Consumer<Slice> receiver;
    private final Consumer<Slice> sender = this::send;
    private final RdbQueue queue;
    /** Until the queue has sent so many parts, it reads from a value that is in the keyspace. */
    private long heldForParts;

    private @Nullable Throwable failure;
    private int database = NO_DATABASE;
    private long keys;
    private boolean stopped;

    /** The bytes that {@code receiver} gets are on loan. */
    public SnapshotEncoder(SnapshotFormat format, Consumer<Slice> receiver) {
        this.format = format;
        this.receiver = receiver;
        queue = new RdbQueue(format.compresses());
    }

    public void begin(List<SnapshotWalk.Extent> extents) {
        attempt(() -> format.writeHeader(extents, queue.tail()));
    }

    @Override
    public boolean visit(SavedKey key, boolean mayHold) {
        if (stopped) {
            return false;
        }
        try {
            return write(key, mayHold);
        } catch (RuntimeException | OutOfMemoryError e) {
            fail(e);
            return false;
        }
    }

    @Override
    public void finishHeld() {
        while (isHolding()) {
            sendStep();
        }
    }

    public boolean isHolding() {
        return !stopped && queue.partsSent() < heldForParts;
    }

    /** Whether a large value is under way, held or frozen. The walk should wait for it. */
    public boolean isBusy() {
        return !stopped && queue.hasParts();
    }

    /** Whether so much waits behind a large value that writers should not add to it. */
    public boolean isCongested() {
        return isBusy() && queue.waitingBytes() > MAX_WAITING_BYTES / 2;
    }

    /** Writes one more step of the large value that is under way. */
    public void sendStep() {
        attempt(() -> queue.sendStep(sender));
    }

    public void end() {
        attempt(() -> {
            sendAll();
            format.writeFooter(queue.tail());
            receiver.accept(queue.tail().bytes());
        });
    }

    /** Writes nothing more. The receiver may call this. */
    public void stop() {
        stopped = true;
    }

    /** How many keys have been begun. */
    public long keys() {
        return keys;
    }

    public @Nullable Throwable failure() {
        return failure;
    }

    private boolean write(SavedKey key, boolean mayHold) {
        RdbOutput out = queue.tail();
        if (key.database() != database) {
            database = key.database();
            format.writeSelect(database, out);
        }
        keys++;
        long partsBefore = queue.partsAdded();
        queue.copying(!mayHold && !key.isFrozen() && fitsBehindLargeValue(key));
        queue.addIfAny(format.writeKey(key, out));
        boolean holds = queue.partsAdded() > partsBefore && !key.isFrozen();
        if (holds) {
            heldForParts = queue.partsAdded();
        }
        if ((holds && !mayHold) || queue.waitingBytes() > MAX_WAITING_BYTES) {
            sendAll();
        } else if (!queue.hasParts() && out.isFull()) {
            queue.sendStep(sender);
        }
        return holds && isHolding();
    }

    /** Copying such a key spares its command the wait for all that is in line. */
    private boolean fitsBehindLargeValue(SavedKey key) {
        return queue.hasParts() && queue.waitingBytes() + key.memoryBytes() <= MAX_WAITING_BYTES;
    }

    private void sendAll() {
        while (!stopped && !queue.isEmpty()) {
            queue.sendStep(sender);
        }
    }

    private void attempt(Runnable step) {
        try {
            if (!stopped) {
                step.run();
            }
        } catch (RuntimeException | OutOfMemoryError e) {
            fail(e);
        }
    }

    private void fail(Throwable cause) {
        failure = cause;
        stop();
    }

    private void send(Slice bytes) {
        if (!stopped) {
            format.sending(bytes);
            receiver.accept(bytes);
        }
    }
}
