package dev.tazza.encoding.list;

import static java.util.Objects.requireNonNull;

import dev.tazza.bytes.Slice;
import dev.tazza.encoding.BareElements;
import dev.tazza.encoding.End;
import dev.tazza.encoding.Freezable;
import dev.tazza.encoding.Listpack;
import dev.tazza.encoding.Sds;
import dev.tazza.encoding.Structure;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.LongSupplier;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * A long list: a chain of listpacks, each within a {@link NodeLimit}. An element too large for that has a plain node to
 * itself. No node is empty.
 *
 * <pre>
 * head                                                   tail        with a compression depth of 1
 * [a b c] &lt;-&gt; LZF [d e f] &lt;-&gt; LZF plain [G] &lt;-&gt; [h i]
 * </pre>
 *
 * <p>Work at the ends is O(1). An index is reached by stepping over whole nodes from the nearer end. Indexes count from
 * zero at the head and must exist, and an element that is passed in must not be on loan from this list.
 */
public final class Quicklist implements Structure, Freezable {
    private static final int OVERHEAD_BYTES = 256;

    /** Allowed for an element's tag and trailer when judging whether it fits. */
    private static final int ELEMENT_OVERHEAD_BYTES = 8;

    /** From this many nodes up, a whole node of spare room is a small share of the list. */
    private static final int NODES_OF_A_LONG_LIST = 16;

    private static final long MIN_FROZEN_NODE_BYTES = 512;

    private record Place(QuicklistNode node, int index) {}

    private final int fill;
    private final LongSupplier plainThreshold;
    private final NodeChain nodes;
    private final Listpack listpack = new Listpack(new Sds());
    private final BareElements bare = new BareElements();
    private long size;

    /** An element is plain from {@code plainThreshold} bytes up or, while that is 0, if no node could hold it. */
    public Quicklist(int fill, int compressDepth, LongSupplier plainThreshold) {
        this.fill = fill;
        this.plainThreshold = plainThreshold;
        nodes = new NodeChain(compressDepth);
    }

    public long size() {
        return size;
    }

    public int nodeCount() {
        return nodes.length();
    }

    public @Nullable QuicklistNode firstNode() {
        return nodes.outermost(End.HEAD);
    }

    public void push(End end, Slice element) {
        QuicklistNode node = nodes.outermost(end);
        if (node != null && accepts(node, element)) {
            edit(node).push(end, element);
            node.count++;
        } else {
            nodes.add(end, successorOf(node, end, element, stripSecondFrom(end)));
        }
        size++;
    }

    /** Adds a copy of a listpack of {@code count} elements, at least one, as the last node. */
    public void appendNode(Slice packed, int count) {
        stripSecondFrom(End.TAIL);
        nodes.add(End.TAIL, new QuicklistNode(packed.toBytes(), count, false));
        size += count;
    }

    public Slice get(long index, Slice into) {
        Place place = locate(index);
        byte[] elements = place.node.bareElements();
        if (elements != null) {
            return bare.get(elements, place.index, into);
        }
        listpack.wrap(place.node.forReading());
        return listpack.get(listpack.seek(place.index), into);
    }

    /** As {@link Listpack#walk}, from element {@code index}. There must be {@code count} elements, at least one. */
    public void walk(long index, long count, End towards, Slice loan, Predicate<Slice> visitor) {
        Place place = locate(index);
        QuicklistNode node = place.node;
        int first = place.index;
        for (long left = count; ; ) {
            int here = (int) Math.min(left, towards == End.TAIL ? node.count - first : first + 1);
            left -= here;
            if (!walkWithin(node, first, here, towards, loan, visitor) || left == 0) {
                return;
            }
            node = requireNonNull(node.neighbour(towards));
            first = towards == End.TAIL ? 0 : node.count - 1;
        }
    }

    /** Makes {@code element} the one at {@code index}, which may also be the size. */
    public void insert(long index, Slice element) {
        if (index == 0 || index == size) {
            push(index == 0 ? End.HEAD : End.TAIL, element);
            return;
        }
        Place place = locate(index);
        if (accepts(place.node, element)) {
            insertInto(place.node, place.index, element);
            return;
        }
        QuicklistNode right = place.index == 0 ? place.node : split(place.node, place.index);
        QuicklistNode left = requireNonNull(right.previous);
        if (accepts(left, element)) {
            insertInto(left, left.count, element);
        } else if (accepts(right, element)) {
            insertInto(right, 0, element);
        } else {
            nodes.addAfter(left, nodeOf(element));
            size++;
        }
        mergeWithNext(right);
        mergeWithNext(left.previous);
    }

    public void set(long index, Slice element) {
        Place place = locate(index);
        QuicklistNode node = place.node;
        if (node.plain && isLarge(element) && Math.abs(node.length() - element.length()) <= node.length() / 16) {
            edit(node).replace(listpack.first(), element);
            nodes.settle(node);
            return;
        }
        if (!node.plain && !isLarge(element)) {
            int position = edit(node).seek(place.index);
            long rest = (long) node.length() - (listpack.after(position) - position);
            if (rest + element.length() + ELEMENT_OVERHEAD_BYTES <= NodeLimit.maxBytes(fill)) {
                listpack.replace(position, element);
                nodes.settle(node);
                return;
            }
            nodes.settle(node);
        }
        insert(index + 1, element);
        delete(locate(index));
    }

    /** Deletes {@code count} elements, at most all, from one end. */
    public void drop(End end, long count) {
        for (long left = count; left > 0; ) {
            QuicklistNode node = requireNonNull(nodes.outermost(end));
            int here = (int) Math.min(left, node.count);
            if (here < node.count) {
                edit(node).drop(end, here);
            }
            lost(node, here);
            left -= here;
        }
    }

    /** As {@link Listpack#deleteCopies}. */
    public long deleteCopies(Slice element, long limit, End from) {
        long deleted = 0;
        for (QuicklistNode node = nodes.outermost(from); node != null && deleted < limit; ) {
            QuicklistNode following = node.neighbour(from.opposite());
            listpack.wrap(node.forReading());
            if (listpack.find(listpack.first(), element, 1) != Listpack.NONE) {
                int here = edit(node).deleteCopies(element, limit - deleted, from);
                lost(node, here);
                deleted += here;
            }
            node = following;
        }
        return deleted;
    }

    /** How many nodes at each end stay open, or 0 if all do. */
    public int compressDepth() {
        return nodes.depth;
    }

    /** Up to {@code count} nodes, from the one that holds element {@code index}. */
    public List<NodeSketch> sketch(long index, int count) {
        Place place = locate(index);
        List<NodeSketch> sketches = new ArrayList<>();
        long first = index - place.index;
        for (QuicklistNode node = place.node; node != null && sketches.size() < count; node = node.next) {
            sketches.add(node.sketch(first));
            first += node.count;
        }
        return sketches;
    }

    /** The node that holds element {@code index}. */
    public QuicklistNode nodeAt(long index) {
        return locate(index).node;
    }

    /** The fields that DEBUG OBJECT gives for a quicklist, each after a space. */
    public String describe() {
        long openBytes = 0;
        for (QuicklistNode node = firstNode(); node != null; node = node.next) {
            openBytes += node.length();
        }
        return String.format(
                Locale.ROOT,
                " ql_nodes:%d ql_avg_node:%.2f ql_listpack_max:%d ql_compressed:%d ql_uncompressed_size:%d",
                nodeCount(),
                (double) size / nodeCount(),
                fill,
                nodes.depth > 0 ? 1 : 0,
                openBytes);
    }

    @Override
    public long memoryBytes() {
        return OVERHEAD_BYTES + nodes.memoryBytes();
    }

    @Override
    public Quicklist copy() {
        Quicklist copy = new Quicklist(fill, nodes.depth, plainThreshold);
        for (QuicklistNode node = firstNode(); node != null; node = node.next) {
            copy.nodes.addCopied(node.copy());
        }
        copy.size = size;
        return copy;
    }

    @Override
    public boolean isWorthFreezing() {
        return nodes.memoryBytes() >= MIN_FROZEN_NODE_BYTES * nodeCount();
    }

    /** Costs a small object for each node. The nodes of the copy share their bytes with these. */
    @Override
    public Frozen freeze() {
        Quicklist copy = new Quicklist(fill, nodes.depth, plainThreshold);
        AtomicLong divergedBytes = new AtomicLong();
        for (QuicklistNode node = firstNode(); node != null; node = node.next) {
            copy.nodes.addCopied(node.share(divergedBytes));
        }
        copy.size = size;
        return new Frozen(copy, divergedBytes::get);
    }

    private Place locate(long index) {
        boolean fromHead = index < size / 2;
        End towards = fromHead ? End.TAIL : End.HEAD;
        QuicklistNode node = requireNonNull(nodes.outermost(towards.opposite()));
        long distance = fromHead ? index : size - 1 - index;
        while (distance >= node.count) {
            distance -= node.count;
            node = requireNonNull(node.neighbour(towards));
        }
        return new Place(node, (int) (fromHead ? distance : node.count - 1 - distance));
    }

    private boolean walkWithin(
            QuicklistNode node, int index, int count, End towards, Slice loan, Predicate<Slice> visitor) {
        byte[] elements = node.bareElements();
        if (elements != null && towards == End.TAIL) {
            return bare.walk(elements, index, count, loan, visitor);
        }
        listpack.wrap(node.forReading());
        return listpack.walk(listpack.seek(index), count, towards, loan, visitor);
    }

    /**
     * A long list that compresses nothing strips a node when two lie beyond it. One would not do: a stack that hovers
     * where a node fills would strip it and open it by turns. Returns an array that is free for reuse.
     */
    private byte[] stripSecondFrom(End end) {
        if (nodes.depth == 0 && nodeCount() >= NODES_OF_A_LONG_LIST) {
            return requireNonNull(requireNonNull(nodes.outermost(end)).neighbour(end.opposite()))
                    .strip();
        }
        return QuicklistNode.NO_BYTES;
    }

    private Listpack edit(QuicklistNode node) {
        return listpack.wrap(node.forWriting());
    }

    private void insertInto(QuicklistNode node, int index, Slice element) {
        edit(node);
        listpack.insert(index == node.count ? listpack.end() : listpack.seek(index), element);
        node.count++;
        size++;
        nodes.settle(node);
    }

    private void delete(Place place) {
        if (place.node.count > 1) {
            edit(place.node).delete(listpack.seek(place.index), 1);
        }
        lost(place.node, 1);
    }

    /** Accounts for elements that have left {@code node}, or that go with it if they are all that it has. */
    private void lost(QuicklistNode node, int count) {
        size -= count;
        node.count -= count;
        if (node.count == 0) {
            nodes.remove(node);
        } else {
            nodes.settle(node);
        }
    }

    /** Moves the elements from {@code index} on into a new node behind this one, and returns that. */
    private QuicklistNode split(QuicklistNode node, int index) {
        int moved = node.count - index;
        int position = edit(node).seek(index);
        QuicklistNode right = emptyNode(false);
        new Listpack(right.forWriting()).appendRange(listpack, position, listpack.end(), moved);
        right.count = moved;
        listpack.delete(position, moved);
        node.count = index;
        nodes.addAfter(node, right);
        nodes.settle(node);
        return right;
    }

    /** Keeps repeated splits from leaving a trail of small nodes. */
    private void mergeWithNext(@Nullable QuicklistNode node) {
        QuicklistNode next = node == null ? null : node.next;
        if (node == null || next == null || node.plain || next.plain) {
            return;
        }
        long mergedBytes = (long) node.length() + next.length() - Listpack.EMPTY_BYTES;
        if (NodeLimit.allows(fill, mergedBytes, node.count + next.count)) {
            Listpack source = new Listpack(next.forReading());
            edit(node).appendRange(source, source.first(), source.end(), next.count);
            node.count += next.count;
            nodes.remove(next);
            nodes.settle(node);
        }
    }

    private boolean accepts(QuicklistNode node, Slice element) {
        return !node.plain
                && !isLarge(element)
                && NodeLimit.allows(
                        fill, (long) node.length() + element.length() + ELEMENT_OVERHEAD_BYTES, node.count + 1L);
    }

    private boolean isLarge(Slice element) {
        long threshold = plainThreshold.getAsLong();
        return threshold == 0 ? element.length() > NodeLimit.maxBytes(fill) : element.length() >= threshold;
    }

    /** A long list gives a new end node about the room that the last one needed, which spares growing it in steps. */
    private QuicklistNode successorOf(@Nullable QuicklistNode full, End end, Slice element, byte[] spare) {
        QuicklistNode node = nodeOf(element);
        if (full != null && !full.plain && !node.plain && nodeCount() >= NODES_OF_A_LONG_LIST) {
            node.reserve(end, Math.min(full.length() + full.length() / 16, NodeLimit.maxBytes(fill)), spare);
        }
        return node;
    }

    private QuicklistNode nodeOf(Slice element) {
        QuicklistNode node = emptyNode(isLarge(element));
        edit(node).append(element);
        node.count = 1;
        return node;
    }

    private static QuicklistNode emptyNode(boolean plain) {
        Sds bytes = new Sds();
        new Listpack(bytes).clear();
        return new QuicklistNode(bytes.array(), 0, plain);
    }
}
