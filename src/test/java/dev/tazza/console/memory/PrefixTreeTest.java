package dev.tazza.console.memory;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.tazza.bytes.Glob;
import dev.tazza.bytes.Slice;
import dev.tazza.console.keys.Text;
import dev.tazza.console.memory.PrefixTree.Prefix;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;

class PrefixTreeTest {
    @Test
    void idsBecomeStars() {
        Map.of(
                        "user:1042:profile",
                        "user:*:profile",
                        "img/thumb_9f3ac1",
                        "img/thumb_*",
                        "v2:order17",
                        "v2:order*",
                        "s:550e8400-e29b-41d4-a716-446655440000",
                        "s:*",
                        "a:b:c:d:e:f",
                        "a:b:c:d:*",
                        "what?:",
                        "what\\?:",
                        "x".repeat(100),
                        "*")
                .forEach((key, pattern) -> {
                    PrefixTree tree = new PrefixTree(1);
                    tree.add(Slice.of(key), "string", "raw", 1, false);
                    assertEquals(pattern, tree.report().children().get(0).name());
                });
    }

    @Test
    void sumsAreExactAndEachPatternMatchesItsKeys() {
        for (int seed = 0; seed < 30; seed++) {
            Random random = new Random(seed);
            PrefixTree tree = new PrefixTree(50_000);
            Map<Slice, Long> model = new HashMap<>();
            for (int i = 0; i < 300; i++) {
                model.put(word(random, "abn12::/*[\\\0\377", random.nextInt(9)), 1L + random.nextInt(200));
            }
            model.forEach((key, bytes) -> tree.add(key, "string", "e" + bytes % 3, bytes, bytes % 2 == 0));
            Prefix root = tree.report();
            assertEquals(model.size(), root.keys());
            assertEquals(model.values().stream().mapToLong(bytes -> bytes).sum(), root.bytes());
            assertEquals(model.values().stream().filter(bytes -> bytes % 2 == 0).count(), root.expiring());
            check(root, "", new ArrayList<>(model.keySet()));
        }
    }

    @Test
    void theTreeStaysSmallAndStillFindsAHeavyLatecomer() {
        Random random = new Random(22);
        PrefixTree tree = new PrefixTree(2_000_000);
        for (int i = 0; i < 100_000; i++) {
            tree.add(word(random, "abcdefgh:/|", 16), "string", "raw", 10, false);
        }
        tree.add(Slice.of("reports:annual"), "hash", "hashtable", 1_000_000, false);
        assertTrue(tree.nodeCount() <= 2 * PrefixTree.MAX_NODES, "" + tree.nodeCount());
        Prefix root = tree.report();
        assertEquals(100_001, root.keys());
        assertEquals("reports:annual", root.children().get(0).name());
    }

    private static void check(Prefix prefix, String above, List<Slice> keys) {
        String path = above + prefix.name();
        Slice pattern = Text.unescapePattern(prefix.children().isEmpty() ? path : path + "*");
        long matching = keys.stream().filter(key -> Glob.matches(pattern, key)).count();
        // Glob lets no pattern match the empty key.
        assertTrue(matching + (path.isEmpty() || path.equals("*") ? 1 : 0) >= prefix.keys(), path);
        assertEquals(
                prefix.bytes(),
                prefix.kinds().stream().mapToLong(PrefixTree.Share::bytes).sum(),
                path);
        if (!prefix.children().isEmpty()) {
            assertEquals(
                    prefix.keys(),
                    prefix.children().stream().mapToLong(Prefix::keys).sum(),
                    path);
            assertEquals(
                    prefix.bytes(),
                    prefix.children().stream().mapToLong(Prefix::bytes).sum(),
                    path);
        }
        prefix.children().forEach(child -> check(child, path, keys));
    }

    private static Slice word(Random random, String alphabet, int length) {
        StringBuilder word = new StringBuilder();
        random.ints(length, 0, alphabet.length()).forEach(letter -> word.append(alphabet.charAt(letter)));
        return Slice.of(word.toString());
    }
}
