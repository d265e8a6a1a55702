package dev.tazza.encoding.stream;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertIterableEquals;
import static org.junit.jupiter.api.Assertions.assertSame;

import dev.tazza.bytes.Slice;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Random;
import java.util.TreeMap;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RadixTreeTest {
    private record Word(NameKey key) implements RadixTree.Item {
        Word(String text) {
            this(new NameKey(Slice.of(text)));
        }
    }

    private final Footprint footprint = new Footprint(null);
    private final RadixTree<Word> tree = new RadixTree<>(footprint);

    @ParameterizedTest
    @CsvSource({"1, 2, 8", "2, 3, 5", "3, 256, 2", "4, 16, 3"})
    void agreesWithASortedMap(long seed, int letters, int maxLength) {
        Random random = new Random(seed);
        NavigableMap<String, Word> model = new TreeMap<>();
        for (int step = 0; step < 20_000; step++) {
            StringBuilder built = new StringBuilder();
            random.ints(random.nextInt(maxLength + 1), 0, letters)
                    .forEach(letter -> built.append((char) (letter * 255 / (letters - 1))));
            String text = built.toString();
            Word word = new Word(text);
            assertSame(model.get(text), tree.get(word.key()));
            assertSame(valueOf(model.ceilingEntry(text)), tree.ceiling(word.key()));
            assertSame(valueOf(model.higherEntry(text)), tree.higher(word.key()));
            assertSame(valueOf(model.floorEntry(text)), tree.floor(word.key()));
            assertSame(valueOf(model.lowerEntry(text)), tree.lower(word.key()));
            boolean growing = step / 2500 % 2 == 0;
            if (random.nextInt(5) < (growing ? 4 : 1)) {
                assertEquals(model.putIfAbsent(text, word) == null, tree.add(word));
            } else if (model.floorKey(text) != null) {
                tree.remove(model.remove(model.floorKey(text)));
            }
            assertEquals(model.size(), tree.size());
            assertSame(valueOf(model.firstEntry()), tree.first());
            assertSame(valueOf(model.lastEntry()), tree.last());
        }
        assertIterableEquals(model.values(), tree);
        tree.forEach(tree::remove);
        assertEquals(0, tree.nodeCount());
        assertEquals(0, footprint.bytes());
    }

    @Test
    void branchesOnlyWhereKeysPart() {
        List.of("car", "cart", "cow").forEach(text -> tree.add(new Word(text)));
        assertEquals(3 + 2, tree.nodeCount());
    }

    private static Word valueOf(Map.Entry<String, Word> entry) {
        return entry == null ? null : entry.getValue();
    }
}
