package dev.tazza.encoding.list;

import dev.tazza.encoding.End;
import org.jspecify.annotations.Nullable;

/**
 * The doubly linked nodes of a {@link Quicklist}. It keeps the {@code depth} nodes at each end open and those between
 * them compressed, where that saves room. A depth of 0 compresses nothing.
 */
final class NodeChain {
    final int depth;

    private final QuicklistNode.Footprint footprint = new QuicklistNode.Footprint();
    private @Nullable QuicklistNode head;
    private @Nullable QuicklistNode tail;
    private int length;

    NodeChain(int depth) {
        this.depth = depth;
    }

    int length() {
        return length;
    }

    long memoryBytes() {
        return footprint.bytes;
    }

    @Nullable
    QuicklistNode outermost(End end) {
        return end == End.HEAD ? head : tail;
    }

    void add(End end, QuicklistNode node) {
        addAfter(end == End.HEAD ? null : tail, node);
    }

    /** Links {@code node} behind {@code before}, or first if that is null. */
    void addAfter(@Nullable QuicklistNode before, QuicklistNode node) {
        link(before, node);
        settle(node);
        settleBorder(End.HEAD);
        settleBorder(End.TAIL);
    }

    /** Appends a node that is already as its final place requires. */
    void addCopied(QuicklistNode node) {
        link(tail, node);
    }

    void remove(QuicklistNode node) {
        connect(node.previous, node.next);
        node.leave();
        length--;
        settleBorder(End.HEAD);
        settleBorder(End.TAIL);
    }

    /** Ends a change to {@code node}: if it lies inside it is compressed again, and it keeps little spare room. */
    void settle(QuicklistNode node) {
        try {
            if (depth > 0 && isBeyondDepth(node, End.HEAD) && isBeyondDepth(node, End.TAIL)) {
                node.compress();
            }
            if (node != head && node != tail) {
                node.trim(node.length() / 16);
            }
        } catch (OutOfMemoryError e) {
            // The change has been made and must not fail now. A node works in any form.
        }
    }

    /** One node more or fewer moves only the node next to the border across it, in either direction. */
    private void settleBorder(End end) {
        if (depth > length) {
            return;
        }
        QuicklistNode node = outermost(end);
        for (int i = 1; i < depth && node != null; i++) {
            node = node.neighbour(end.opposite());
        }
        if (node == null) {
            return;
        }
        try {
            node.expand();
        } catch (OutOfMemoryError e) {
            // Its next change opens it.
        }
        QuicklistNode inner = node.neighbour(end.opposite());
        if (inner != null) {
            settle(inner);
        }
    }

    private boolean isBeyondDepth(QuicklistNode node, End end) {
        QuicklistNode outer = length > 2L * depth ? node : null;
        for (int i = 0; i < depth && outer != null; i++) {
            outer = outer.neighbour(end);
        }
        return outer != null;
    }

    private void link(@Nullable QuicklistNode before, QuicklistNode node) {
        QuicklistNode after = before == null ? head : before.next;
        connect(before, node);
        connect(node, after);
        node.join(footprint);
        length++;
    }

    private void connect(@Nullable QuicklistNode before, @Nullable QuicklistNode after) {
        if (before == null) {
            head = after;
        } else {
            before.next = after;
        }
        if (after == null) {
            tail = before;
        } else {
            after.previous = before;
        }
    }
}
