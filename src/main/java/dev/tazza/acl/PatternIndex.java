package dev.tazza.acl;

import dev.tazza.bytes.Glob;
import dev.tazza.bytes.Slice;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Says whether any of many glob patterns matches a text, without trying each of them.
 *
 * <p>A text can only match a pattern if it holds every run of literal bytes in it. Each pattern is filed under its
 * rarest run, its anchor, and an Aho-Corasick automaton finds all the anchors in a text in one pass. Only their
 * patterns are tried:
 *
 * <pre>
 * pattern         runs               anchor
 * app:*:alice     "app:", ":alice"   ":alice"
 * app:*:bob       "app:", ":bob"     ":bob"      the key app:7:bob is tried against this one alone
 * [0-9]?          none               ""          tried against every key
 * </pre>
 */
final class PatternIndex {
    /** Up to this many patterns, trying them all is quicker than the pass. */
    private static final int FEW = 8;

    /** Keeps the automaton small. Runs that differ only beyond this length share an anchor. */
    private static final int MAX_ANCHOR_BYTES = 256;

    private static final class Node {
        final Map<Character, Node> next = new HashMap<>(2);
        final List<Slice> patterns = new ArrayList<>(0);

        /** The node of the longest proper suffix of this one's bytes. Null for the root. */
        @Nullable
        Node fallback;

        long lastSearch;
    }

    private final Node root = new Node();
    private long searches;

    PatternIndex(Collection<Slice> patterns) {
        if (patterns.size() <= FEW) {
            root.patterns.addAll(patterns);
            return;
        }
        Map<String, Integer> uses = new HashMap<>();
        patterns.forEach(pattern -> literalRuns(pattern).forEach(run -> uses.merge(run, 1, Integer::sum)));
        Comparator<String> rarest = Comparator.<String>comparingInt(run -> uses.getOrDefault(run, 0))
                .thenComparingInt(run -> -run.length());
        for (Slice pattern : patterns) {
            add(literalRuns(pattern).stream().min(rarest).orElse(""), pattern);
        }
        linkFallbacks();
    }

    boolean anyMatches(Slice text) {
        searches++;
        Node node = root;
        for (int at = 0; !matchesAt(node, text); at++) {
            if (at == text.length() || root.next.isEmpty()) {
                return false;
            }
            node = step(node, (char) text.at(at));
        }
        return true;
    }

    /** Tries the patterns of every anchor that ends here, unless this search has been there before. */
    private boolean matchesAt(Node end, Slice text) {
        for (Node node = end; node != null && node.lastSearch != searches; node = node.fallback) {
            node.lastSearch = searches;
            for (int i = 0; i < node.patterns.size(); i++) {
                if (Glob.matches(node.patterns.get(i), text)) {
                    return true;
                }
            }
        }
        return false;
    }

    private Node step(@Nullable Node from, char character) {
        for (Node node = from; node != null; node = node.fallback) {
            Node next = node.next.get(character);
            if (next != null) {
                return next;
            }
        }
        return root;
    }

    private void add(String anchor, Slice pattern) {
        Node node = root;
        for (int i = 0; i < anchor.length(); i++) {
            node = node.next.computeIfAbsent(anchor.charAt(i), absent -> new Node());
        }
        node.patterns.add(pattern);
    }

    private void linkFallbacks() {
        Deque<Node> byDepth = new ArrayDeque<>(List.of(root));
        while (!byDepth.isEmpty()) {
            Node parent = byDepth.remove();
            parent.next.forEach((character, child) -> {
                child.fallback = step(parent.fallback, character);
                byDepth.add(child);
            });
        }
    }

    private static List<String> literalRuns(Slice pattern) {
        return Glob.literalRuns(pattern).stream()
                .map(run -> run.substring(0, Math.min(run.length(), MAX_ANCHOR_BYTES)))
                .toList();
    }
}
