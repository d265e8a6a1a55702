package dev.tazza.encoding.stream;

import static java.util.Objects.requireNonNull;

import dev.tazza.bytes.Longs;
import dev.tazza.bytes.Slice;
import org.jspecify.annotations.Nullable;

/** Walks the live entries between two IDs, both included. It is good until the stream's entries change. */
public final class StreamCursor {
    private final RadixTree<StreamNode> nodes;
    private final StreamId low;
    private final StreamId high;
    private final boolean reverse;
    private final Slice word = new Slice();
    private final byte[] digits = new byte[Longs.MAX_LENGTH];
    private @Nullable StreamNode node;

    /** Where the entry begins and ends; before the first step in a node, both are at the end that it starts from. */
    private int start;

    private int end;

    private long flags;
    private long millis;
    private long sequence;
    private int pairCount;
    private int nameAt;
    private int wordAt;

    StreamCursor(RadixTree<StreamNode> nodes, StreamId low, StreamId high, boolean reverse) {
        this.nodes = nodes;
        this.low = low;
        this.high = high;
        this.reverse = reverse;
        StreamNode holder = nodes.floor(reverse ? high : low);
        enter(holder == null && !reverse ? nodes.first() : holder);
    }

    /** Moves to the next entry, if there is one. */
    public boolean next() {
        while (node != null) {
            if (!step(node)) {
                enter(reverse ? nodes.lower(node.base) : nodes.higher(node.base));
            } else if ((flags & StreamNode.DELETED) == 0) {
                boolean tooLow = low.compareTo(millis, sequence) > 0;
                boolean tooHigh = high.compareTo(millis, sequence) < 0;
                if (reverse ? tooLow : tooHigh) {
                    node = null;
                } else if (!tooLow && !tooHigh) {
                    return true;
                }
            }
        }
        return false;
    }

    public StreamId id() {
        return new StreamId(millis, sequence);
    }

    public int pairCount() {
        return pairCount;
    }

    /** The entry's next name, on loan. {@link #nextValue} must follow. */
    public Slice nextName() {
        if ((flags & StreamNode.SHARED_NAMES) == 0) {
            return nextValue();
        }
        node().text(nameAt, word, digits);
        nameAt = node().after(nameAt);
        return word;
    }

    public Slice nextValue() {
        node().text(wordAt, word, digits);
        wordAt = node().after(wordAt);
        return word;
    }

    StreamNode node() {
        return requireNonNull(node);
    }

    /** The entry's position in its node. */
    int position() {
        return start;
    }

    private void enter(@Nullable StreamNode next) {
        node = next;
        if (next != null) {
            start = reverse ? next.end() : next.entriesStart;
            end = start;
        }
    }

    private boolean step(StreamNode current) {
        if (reverse ? start == current.entriesStart : end == current.end()) {
            return false;
        }
        start = reverse ? current.entryBefore(start) : end;
        flags = current.integer(start);
        int at = current.after(start);
        millis = current.base.millis() + current.integer(at);
        at = current.after(at);
        sequence = current.base.sequence() + current.integer(at);
        at = current.after(at);
        boolean shared = (flags & StreamNode.SHARED_NAMES) != 0;
        pairCount = shared ? current.nameCount : (int) current.integer(at);
        nameAt = current.namesStart;
        wordAt = shared ? at : current.after(at);
        if (!reverse) {
            end = current.skip(wordAt, (shared ? pairCount : 2 * pairCount) + 1);
        }
        return true;
    }
}
