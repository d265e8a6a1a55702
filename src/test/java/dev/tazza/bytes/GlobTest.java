package dev.tazza.bytes;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import java.util.SplittableRandom;
import java.util.random.RandomGenerator;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;

class GlobTest {
    /** Pieces of a glob, and the same as regular expressions. */
    private static final List<List<String>> PIECES = List.of(
            List.of("*", ".*"),
            List.of("?", "."),
            List.of("a", "a"),
            List.of("B", "B"),
            List.of("\\*", "\\*"),
            List.of("[ab]", "[ab]"),
            List.of("[^a]", "[^a]"),
            List.of("[c-a]", "[a-c]"),
            List.of("[\\]*]", "[\\]*]"));

    @Test
    void agreesWithRegularExpressions() {
        RandomGenerator random = new SplittableRandom(1);
        for (int i = 0; i < 50_000; i++) {
            List<List<String>> pieces = random.ints(random.nextInt(5), 0, PIECES.size())
                    .mapToObj(PIECES::get)
                    .toList();
            Slice glob = Slice.of(pieces.stream().map(piece -> piece.get(0)).collect(Collectors.joining()));
            String regex = pieces.stream().map(piece -> piece.get(1)).collect(Collectors.joining());
            String text = Texts.of(random, "aabB*]", 5);
            assertEquals(text.matches(regex), Glob.matches(glob, Slice.of(text)), glob + " on " + text);
            assertEquals(
                    text.matches("(?i)" + regex), Glob.matchesIgnoringCase(glob, Slice.of(text)), glob + " on " + text);
        }
    }

    @Test
    void aStarBeforeAMalformedPatternNeverNarrowsIt() {
        RandomGenerator random = new SplittableRandom(2);
        for (int i = 0; i < 50_000; i++) {
            String glob = Texts.of(random, "a[]^-\\*?", 7);
            Slice text = Slice.of(Texts.of(random, "a[]^-\\", 3));
            assertTrue(
                    !Glob.matches(Slice.of(glob), text) || Glob.matches(Slice.of("*" + glob), text),
                    glob + " on " + text);
        }
    }

    /** A matcher that retried every star would not finish this in the life of the universe. */
    @Test
    void manyStarsDoNotMultiplyTheWork() {
        assertFalse(Glob.matches(Slice.of("a*".repeat(900) + "b"), Slice.of("a".repeat(100_000))));
    }

    @Test
    void retriesAreLimitedOnlyForLongStretchesBetweenStars() {
        Slice text = Slice.of("a".repeat(40_000) + "b");
        assertTrue(Glob.matches(Slice.of("*" + "a".repeat(1023) + "b"), text));
        assertTrue(Glob.matches(Slice.of("*" + "b".repeat(20_000)), Slice.of(text + "b".repeat(19_999))));
        assertFalse(Glob.matches(Slice.of("*" + "a".repeat(20_000) + "b"), text));
        assertFalse(Glob.matches(Slice.of("*[" + "b".repeat(20_000) + "]"), text));
    }

    @Test
    void aPatternMayHaveAThousandInnerStars() {
        Slice text = Slice.of("a".repeat(2000));
        assertTrue(Glob.matches(Slice.of("**?".repeat(1000) + "*"), text));
        assertFalse(Glob.matches(Slice.of("*?".repeat(1001)), text));
    }
}
