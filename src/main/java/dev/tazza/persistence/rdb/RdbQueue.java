package dev.tazza.persistence.rdb;

import dev.tazza.bytes.Slice;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Output that leaves in bounded pieces, however large the values and their elements. What is too large to copy waits in
 * line as a {@link ValueCodec.Remainder}, and is encoded only when all before it has gone.
 *
 * <pre>
 * a hash with a 30 MB field, and a small key that was written meanwhile:
 *
 *   part 1                              part 2               tail
 *   | type, key, count, name | 30 MB |  | | other fields |   | small key |
 *     bytes                    later        later              bytes
 * </pre>
 *
 * The other fields may hold long strings too, so the first part is encoded into a queue of its own.
 */
final class RdbQueue {
    private static final class Part {
        final Slice before;
        final ValueCodec.Remainder rest;
        boolean encoded;

        Part(Slice before, ValueCodec.Remainder rest) {
            this.before = before;
            this.rest = rest;
        }
    }

    private final boolean compress;
    private final RdbOutput tail;
    private final Deque<Part> parts = new ArrayDeque<>(0);
    private @Nullable RdbQueue front;
    private long partsAdded;
    private long bytesInParts;
    private boolean copying;

    RdbQueue(boolean compress) {
        this.compress = compress;
        tail = new RdbOutput(compress, this::add);
    }

    /** The end of the line. */
    RdbOutput tail() {
        return tail;
    }

    /** While this is on, a remainder is encoded at once, so that what it reads may change afterwards. */
    void copying(boolean on) {
        copying = on;
    }

    /** Puts {@code rest} in line. What it reads must stay unchanged until {@link #partsSent} has caught up. */
    private void add(ValueCodec.Remainder rest) {
        if (copying) {
            rest.writeAll(tail);
            return;
        }
        Part part = new Part(tail.bytes().copy(), rest);
        parts.add(part);
        partsAdded++;
        bytesInParts += part.before.length();
        tail.clear();
        tail.endStep();
    }

    void addIfAny(ValueCodec.@Nullable Remainder rest) {
        if (rest != null) {
            add(rest);
        }
    }

    long partsAdded() {
        return partsAdded;
    }

    long partsSent() {
        return partsAdded - parts.size();
    }

    boolean hasParts() {
        return !parts.isEmpty();
    }

    boolean isEmpty() {
        return parts.isEmpty() && tail.length() == 0;
    }

    /** What has been encoded and waits for its turn. */
    long waitingBytes() {
        return bytesInParts + tail.length();
    }

    /** Does a step's work and lends {@code receiver} the next bytes, if that has led to any. */
    void sendStep(Consumer<Slice> receiver) {
        Part first = parts.peek();
        if (first == null) {
            if (tail.length() > 0) {
                receiver.accept(tail.bytes());
            }
            tail.clear();
            return;
        }
        if (!first.before.isEmpty()) {
            receiver.accept(first.before);
            bytesInParts -= first.before.length();
            first.before.clear();
        }
        if (front == null) {
            front = new RdbQueue(compress);
        }
        if (front.isEmpty()) {
            first.encoded = !first.rest.writeMore(front.tail);
        }
        front.sendStep(receiver);
        if (first.encoded && front.isEmpty()) {
            parts.remove();
            tail.resumeStep();
        }
    }

    void sendAll(Consumer<Slice> receiver) {
        while (!isEmpty()) {
            sendStep(receiver);
        }
    }
}
