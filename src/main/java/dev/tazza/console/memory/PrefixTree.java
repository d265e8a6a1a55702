package dev.tazza.console.memory;

import dev.tazza.bytes.Slice;
import dev.tazza.console.keys.Text;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * Keys and bytes by prefix, in bounded memory.
 *
 * <p>A node names only so many children, and the keys of any further step go under a star. Keys arrive in the order of
 * their hashes, which is as good as random, so the common prefixes come early and get the names. A rare prefix with
 * heavy keys would not, so a heavy key may pass the quotas. Every key is counted exactly once, and sums are exact.
 */
final class PrefixTree {
    /** Half of them are kept for stars. Past this come only those of heavy keys, and a last star under each node. */
    static final int MAX_NODES = 20_000;

    /** A key is heavy if it has this share of the database. So few can be. */
    static final int MAX_HEAVY_KEYS = 500;

    private static final int MAX_BRANCHES = 256;

    /** Lower, since each key that has no prefix asks for one. */
    private static final int MAX_LEAVES = 32;

    private static final int MAX_REPORTED_CHILDREN = 40;

    private static final int ALWAYS_REPORTED_CHILDREN = 20;

    /** A prefix with less than one part in this many of its parent's bytes is reported under a star. */
    private static final int SMALLEST_SHARE = 500;

    /** A type with an encoding. */
    record Kind(String type, String encoding) {}

    record Share(String type, String encoding, long keys, long bytes) {}

    /** {@code name} is a step of a pattern. {@code expiring} counts the keys with a TTL. The largest come first. */
    record Prefix(String name, long keys, long bytes, long expiring, List<Share> kinds, List<Prefix> children) {}

    private static final class Node {
        final Map<Slice, Node> children = new HashMap<>();
        int branches;
        long keys;
        long bytes;
        long expiring;

        /** Keys and bytes, in turn, for each of the tree's kinds. */
        long[] byKind = {};

        void count(int kind, long moreKeys, long moreBytes) {
            if (byKind.length <= 2 * kind) {
                byKind = Arrays.copyOf(byKind, 2 * kind + 2);
            }
            byKind[2 * kind] += moreKeys;
            byKind[2 * kind + 1] += moreBytes;
            keys += moreKeys;
            bytes += moreBytes;
        }

        Node absorb(Node other) {
            for (int kind = 0; 2 * kind < other.byKind.length; kind++) {
                count(kind, other.byKind[2 * kind], other.byKind[2 * kind + 1]);
            }
            expiring += other.expiring;
            other.children.forEach((step, child) -> children.merge(step, child, Node::absorb));
            return this;
        }
    }

    private final Node root = new Node();
    private final List<Kind> kinds = new ArrayList<>();
    private final Segments segments = new Segments();
    private final long heavyBytes;
    private int nodes;
    private int heavyNodes;

    PrefixTree(long databaseBytes) {
        heavyBytes = Math.max(1, databaseBytes / MAX_HEAVY_KEYS);
    }

    void add(Slice key, String type, String encoding, long bytes, boolean expires) {
        int kind = kindOf(type, encoding);
        segments.begin(key);
        Node node = root;
        for (boolean more = true; ; more = segments.hasNext()) {
            node.count(kind, 1, bytes);
            node.expiring += expires ? 1 : 0;
            if (!more) {
                return;
            }
            Node child = node.children.get(segments.next());
            node = child != null ? child : newChild(node, bytes >= heavyBytes);
        }
    }

    int nodeCount() {
        return nodes;
    }

    /** Uses the tree up. */
    Prefix report() {
        return report("", root);
    }

    private Node newChild(Node parent, boolean heavy) {
        boolean withinQuota = segments.hasNext()
                ? parent.branches < MAX_BRANCHES
                : parent.children.size() - parent.branches < MAX_LEAVES;
        boolean named =
                (withinQuota && nodes < MAX_NODES / 2) || (heavy && heavyNodes++ < MAX_HEAVY_KEYS * Segments.MAX_DEPTH);
        if (!named && nodes >= MAX_NODES) {
            segments.takeRest();
        }
        Slice step = named ? segments.current() : segments.wildcard();
        Node child = parent.children.get(step);
        if (child == null) {
            child = new Node();
            parent.children.put(step.copy(), child);
            parent.branches += segments.hasNext() ? 1 : 0;
            nodes++;
        }
        return child;
    }

    private int kindOf(String type, String encoding) {
        for (int i = 0; i < kinds.size(); i++) {
            if (kinds.get(i).encoding.equals(encoding) && kinds.get(i).type.equals(type)) {
                return i;
            }
        }
        kinds.add(new Kind(type, encoding));
        return kinds.size() - 1;
    }

    private Prefix report(String name, Node node) {
        Map<Slice, Node> kept = new HashMap<>();
        List<Map.Entry<Slice, Node>> children = new ArrayList<>(node.children.entrySet());
        children.sort(Comparator.comparingLong(child -> -child.getValue().bytes));
        for (int rank = 0; rank < children.size(); rank++) {
            Node child = children.get(rank).getValue();
            Slice step = children.get(rank).getKey();
            boolean minor = rank >= MAX_REPORTED_CHILDREN
                    || (rank >= ALWAYS_REPORTED_CHILDREN && child.bytes < node.bytes / SMALLEST_SHARE);
            kept.merge(minor ? starFor(step, child) : step, child, Node::absorb);
        }
        List<Prefix> prefixes = kept.entrySet().stream()
                .map(child -> report(patternText(child.getKey()), child.getValue()))
                .sorted(Comparator.comparingLong(Prefix::bytes).reversed())
                .toList();
        List<Share> shares = IntStream.range(0, node.byKind.length / 2)
                .filter(kind -> node.byKind[2 * kind] > 0)
                .mapToObj(kind -> new Share(
                        kinds.get(kind).type,
                        kinds.get(kind).encoding,
                        node.byKind[2 * kind],
                        node.byKind[2 * kind + 1]))
                .sorted(Comparator.comparingLong(Share::bytes).reversed())
                .toList();
        if (prefixes.size() == 1 && !name.isEmpty()) {
            // A step with one way on is no choice, and joins it.
            Prefix only = prefixes.get(0);
            return new Prefix(name + only.name, node.keys, node.bytes, node.expiring, shares, only.children);
        }
        return new Prefix(name, node.keys, node.bytes, node.expiring, shares, prefixes);
    }

    private static Slice starFor(Slice step, Node node) {
        return Slice.of(node.children.isEmpty() ? "*" : "*" + (char) step.at(step.length() - 1));
    }

    /** A step has the backslashes of a pattern already, which must not be doubled again. */
    private static String patternText(Slice step) {
        return Text.escape(step).replace("\\\\", "\\");
    }
}
