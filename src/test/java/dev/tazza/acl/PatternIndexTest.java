package dev.tazza.acl;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.tazza.bytes.Glob;
import dev.tazza.bytes.Slice;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class PatternIndexTest {
    @Test
    void agreesWithTryingEveryPattern() {
        SplittableRandom random = new SplittableRandom(1);
        int matched = 0;
        for (int round = 0; round < 300; round++) {
            List<Slice> patterns = Stream.generate(() -> text(random, "aaabbbccc*?[]^-\\", 3))
                    .limit(random.nextInt(60))
                    .toList();
            PatternIndex index = new PatternIndex(patterns);
            for (int i = 0; i < 200; i++) {
                Slice text = text(random, "aaabbbccc]-\\", 0);
                boolean expected = patterns.stream().anyMatch(pattern -> Glob.matches(pattern, text));
                assertEquals(expected, index.anyMatches(text), () -> text + " against " + patterns);
                matched += expected ? 1 : 0;
            }
        }
        assertTrue(matched > 3000 && matched < 57_000, "both answers are exercised: " + matched);
    }

    /** Trying each pattern would take some billions of matches. */
    @Test
    void takesManyPatternsAgainstManyKeys() {
        int count = 30_000;
        PatternIndex index = new PatternIndex(IntStream.range(0, count)
                .mapToObj(i -> Slice.of("app:*:" + i + ":*"))
                .toList());
        for (int i = 0; i < 4 * count; i++) {
            assertEquals(i < count, index.anyMatches(Slice.of("app:x:" + i + ":y")));
        }
    }

    private static Slice text(SplittableRandom random, String alphabet, int leastLength) {
        return Slice.of(random.ints(leastLength + random.nextInt(7), 0, alphabet.length())
                .mapToObj(i -> alphabet.substring(i, i + 1))
                .collect(Collectors.joining()));
    }
}
