package dev.tazza.persistence.rdb;

import static java.util.Objects.requireNonNull;

import dev.tazza.bytes.Slice;
import dev.tazza.keyspace.SavedKey;
import dev.tazza.keyspace.SnapshotWalk;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Turns the keys that a walk shows into one stream of bytes. While a huge value is being written a step at a time,
 * keys that commands are about to change cannot go into the middle of it, so they wait aside and follow it.
 *
 * <p>A fault must not reach the command that happened to cause a visit. It is kept for {@link #failure()}, and from
 * then on nothing is written.
 */
public final class SnapshotEncoder implements SnapshotWalk.Visitor {
    private static final int NO_DATABASE = -1;

    private final SnapshotFormat format;
    private final Consumer<Slice> receiver;
    private final RdbOutput main;
    private final RdbOutput aside;
    private ValueCodec.@Nullable Remainder held;
    private @Nullable Throwable failure;
    private int database = NO_DATABASE;
    private long keys;
    private boolean stopped;

    /** The bytes that {@code receiver} gets are on loan. */
    public SnapshotEncoder(SnapshotFormat format, Consumer<Slice> receiver) {
        this.format = format;
        this.receiver = receiver;
        main = new RdbOutput(format.compresses());
        aside = new RdbOutput(format.compresses());
    }

    public void begin(List<SnapshotWalk.Extent> extents) {
        attempt(() -> format.writeHeader(extents, main));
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
            continueHeld();
        }
    }

    public boolean isHolding() {
        return held != null;
    }

    /** Writes one more step of the value that is being held. */
    public void continueHeld() {
        attempt(() -> {
            boolean more = requireNonNull(held).writeMore(main);
            send(main);
            if (!more) {
                held = null;
                send(aside);
            }
        });
    }

    public void end() {
        attempt(() -> {
            send(main);
            format.writeFooter(main);
            receiver.accept(main.bytes());
        });
    }

    /** Writes nothing more. The receiver may call this. */
    public void stop() {
        stopped = true;
        held = null;
    }

    /** How many keys have been begun. */
    public long keys() {
        return keys;
    }

    public int bytesAside() {
        return aside.length();
    }

    public @Nullable Throwable failure() {
        return failure;
    }

    private boolean write(SavedKey key, boolean mayHold) {
        RdbOutput out = held == null ? main : aside;
        if (key.database() != database) {
            database = key.database();
            format.writeSelect(database, out);
        }
        keys++;
        ValueCodec.Remainder rest = format.writeKey(key, out);
        if (held != null) {
            if (rest != null) {
                rest.writeAll(aside);
            }
            return false;
        }
        held = rest;
        if (!mayHold) {
            finishHeld();
        }
        if (main.isFull()) {
            send(main);
        }
        return held != null;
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

    private void send(RdbOutput out) {
        if (out.length() > 0 && !stopped) {
            format.sending(out.bytes());
            receiver.accept(out.bytes());
            out.clear();
        }
    }
}
