package dev.tazza.encoding.stream;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.NoSuchElementException;
import org.jspecify.annotations.Nullable;

/**
 * Items in the byte order of their keys. Anyone may read a tree; only this package changes one.
 *
 * <p>A branch stands only where keys part, and holds the index of the byte at which they do. The bytes in between are
 * stored nowhere but in the items, which are the leaves themselves. A search follows its key's bytes to one item and
 * compares the whole key there.
 *
 * <pre>
 * byte 1 -+- a -- byte 3 -+- end -- "car"
 *         |               +- t ---- "cart"
 *         +- o -- "cow"
 * </pre>
 *
 * <p>An item so costs one six-byte edge and its share of a branch, and no operation takes more steps than a key has
 * bytes. The tree may change during an iteration, which always goes on after the last key that it gave.
 */
public final class RadixTree<V extends RadixTree.Item> implements Iterable<V> {
    /** A string of bytes. */
    public interface Key {
        int END = -1;

        /** From 0 to 255, or {@link #END} past the last byte. */
        int byteAt(int index);
    }

    /** What a tree holds. Its key never changes. */
    public interface Item {
        Key key();
    }

    /**
     * A node, for showing the tree to a person.
     *
     * @param label the byte on the edge that leads to it
     * @param item null for a branch
     * @param depth the index of the byte on which a branch parts its {@code edges}
     * @param children a stretch of them, which begins with edge number {@code firstEdge}
     */
    public record Sketch<V>(
            int label, @Nullable V item, int depth, int edges, int firstEdge, List<Sketch<V>> children) {}

    private static final int EQUAL = Integer.MAX_VALUE;
    private static final int UP = 1;
    private static final int DOWN = -1;

    private static final class Branch {
        static final int OWN_BYTES = 64;
        static final int EDGE_BYTES = Short.BYTES + Integer.BYTES;

        final int depth;
        short[] labels = new short[2];
        Object[] children = new Object[2];
        int count;

        Branch(int depth) {
            this.depth = depth;
        }

        /** The edge that {@code key} takes, or the complement of the place where it would be. */
        int find(Key key) {
            return Arrays.binarySearch(labels, 0, count, (short) key.byteAt(depth));
        }

        void add(Key key, Object child) {
            int at = ~find(key);
            if (count == labels.length) {
                resize(2 * count);
            }
            System.arraycopy(labels, at, labels, at + 1, count - at);
            System.arraycopy(children, at, children, at + 1, count - at);
            labels[at] = (short) key.byteAt(depth);
            children[at] = child;
            count++;
        }

        void remove(int at) {
            count--;
            System.arraycopy(labels, at + 1, labels, at, count - at);
            System.arraycopy(children, at + 1, children, at, count - at);
            Arrays.fill(children, count, count + 1, null);
            if (count <= labels.length / 4) {
                resize(labels.length / 2);
            }
        }

        long memoryBytes() {
            return OWN_BYTES + (long) EDGE_BYTES * labels.length;
        }

        private void resize(int capacity) {
            Object[] resized = Arrays.copyOf(children, capacity);
            labels = Arrays.copyOf(labels, capacity);
            children = resized;
        }
    }

    private final Footprint footprint;
    private @Nullable Object root;
    private int size;
    private int branches;

    /** The branches are counted in {@code footprint}; the items are not. */
    RadixTree(Footprint footprint) {
        this.footprint = footprint;
    }

    public int size() {
        return size;
    }

    public boolean isEmpty() {
        return size == 0;
    }

    /** Branches and leaves. */
    public long nodeCount() {
        return (long) branches + size;
    }

    public @Nullable V get(Key key) {
        V nearest = nearest(key);
        return nearest != null && mismatch(key, nearest.key()) == EQUAL ? nearest : null;
    }

    public @Nullable V first() {
        return outermost(root, DOWN);
    }

    public @Nullable V last() {
        return outermost(root, UP);
    }

    public @Nullable V ceiling(Key key) {
        return seek(key, UP, true);
    }

    public @Nullable V higher(Key key) {
        return seek(key, UP, false);
    }

    public @Nullable V floor(Key key) {
        return seek(key, DOWN, true);
    }

    public @Nullable V lower(Key key) {
        return seek(key, DOWN, false);
    }

    @Override
    public Iterator<V> iterator() {
        return iteratorFrom(first());
    }

    /** The items from {@code key} upwards. */
    public Iterable<V> from(Key key) {
        return () -> iteratorFrom(ceiling(key));
    }

    /** The way down to an item that is in the tree, with up to {@code width} edges of each branch on it. */
    public Sketch<V> sketch(V item, int width) {
        return sketch(Key.END, requireNonNull(root), item.key(), width);
    }

    private Sketch<V> sketch(int label, Object node, Key key, int width) {
        if (!(node instanceof Branch branch)) {
            return new Sketch<>(label, leaf(node), 0, 0, 0, List.of());
        }
        int taken = branch.find(key);
        int first = Math.max(0, Math.min(taken - width / 2, branch.count - width));
        List<Sketch<V>> children = new ArrayList<>();
        for (int at = first; at < Math.min(first + width, branch.count); at++) {
            children.add(sketch(branch.labels[at], branch.children[at], key, at == taken ? width : 0));
        }
        return new Sketch<>(label, null, branch.depth, branch.count, first, children);
    }

    /** Returns false, and changes nothing, if the key is taken. */
    boolean add(V item) {
        Key key = item.key();
        V nearest = nearest(key);
        if (nearest == null) {
            root = item;
        } else {
            int depth = mismatch(key, nearest.key());
            if (depth == EQUAL) {
                return false;
            }
            Branch branch = branchAt(depth, nearest.key());
            long before = branch.memoryBytes();
            branch.add(key, item);
            footprint.add(branch.memoryBytes() - before);
        }
        size++;
        return true;
    }

    /** Takes out an item that is in the tree. */
    void remove(V item) {
        Key key = item.key();
        Branch grandparent = null;
        Branch parent = null;
        for (Object node = root; node instanceof Branch branch; node = branch.children[branch.find(key)]) {
            grandparent = parent;
            parent = branch;
        }
        size--;
        if (parent == null) {
            root = null;
        } else if (parent.count == 2) {
            replace(grandparent, key, parent.children[1 - parent.find(key)]);
            branches--;
            footprint.add(-parent.memoryBytes());
        } else {
            long before = parent.memoryBytes();
            parent.remove(parent.find(key));
            footprint.add(parent.memoryBytes() - before);
        }
    }

    /** The branch on byte {@code depth} above the item with {@code key}, put in if there is none. */
    private Branch branchAt(int depth, Key key) {
        Branch parent = null;
        Object node = requireNonNull(root);
        while (node instanceof Branch branch && branch.depth <= depth) {
            if (branch.depth == depth) {
                return branch;
            }
            parent = branch;
            node = branch.children[branch.find(key)];
        }
        Branch fork = new Branch(depth);
        fork.add(key, node);
        replace(parent, key, fork);
        branches++;
        footprint.add(fork.memoryBytes());
        return fork;
    }

    private void replace(@Nullable Branch parent, Key key, Object child) {
        if (parent == null) {
            root = child;
        } else {
            parent.children[parent.find(key)] = child;
        }
    }

    /** An item whose key has the longest beginning in common with {@code key}. */
    private @Nullable V nearest(Key key) {
        Object node = root;
        while (node instanceof Branch branch) {
            node = branch.children[Math.max(branch.find(key), 0)];
        }
        return leaf(node);
    }

    private @Nullable V seek(Key key, int direction, boolean inclusive) {
        V nearest = nearest(key);
        int depth = nearest == null ? EQUAL : mismatch(key, nearest.key());
        if (nearest == null || (depth == EQUAL && inclusive)) {
            return nearest;
        }
        Object beyond = null;
        Object node = root;
        while (node instanceof Branch branch && branch.depth <= depth) {
            int at = branch.find(key);
            int neighbour = at >= 0 ? at + direction : ~at + Math.min(direction, 0);
            if (neighbour >= 0 && neighbour < branch.count) {
                beyond = branch.children[neighbour];
            }
            node = at >= 0 ? branch.children[at] : null;
        }
        // What is left of the path shares the nearest item's byte at this depth, so it lies wholly on one side.
        if (node != null
                && depth != EQUAL
                && Integer.signum(nearest.key().byteAt(depth) - key.byteAt(depth)) == direction) {
            beyond = node;
        }
        return outermost(beyond, -direction);
    }

    private @Nullable V outermost(@Nullable Object subtree, int direction) {
        Object node = subtree;
        while (node instanceof Branch branch) {
            node = branch.children[direction == UP ? branch.count - 1 : 0];
        }
        return leaf(node);
    }

    private Iterator<V> iteratorFrom(@Nullable V first) {
        return new Iterator<>() {
            private @Nullable V upcoming = first;
            private @Nullable V given;

            @Override
            public boolean hasNext() {
                if (given != null) {
                    upcoming = higher(given.key());
                    given = null;
                }
                return upcoming != null;
            }

            @Override
            public V next() {
                if (!hasNext()) {
                    throw new NoSuchElementException();
                }
                given = upcoming;
                return requireNonNull(upcoming);
            }
        };
    }

    @SuppressWarnings("unchecked") // A node that is no branch is an item.
    private @Nullable V leaf(@Nullable Object node) {
        return (V) node;
    }

    private static int mismatch(Key one, Key other) {
        for (int index = 0; ; index++) {
            int next = one.byteAt(index);
            if (next != other.byteAt(index)) {
                return index;
            }
            if (next == Key.END) {
                return EQUAL;
            }
        }
    }
}
