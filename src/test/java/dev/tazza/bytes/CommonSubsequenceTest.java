package dev.tazza.bytes;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.SplittableRandom;
import java.util.random.RandomGenerator;
import org.junit.jupiter.api.Test;

class CommonSubsequenceTest {
    @Test
    void agreesWithThePlainTable() {
        RandomGenerator random = new SplittableRandom(1);
        for (int i = 0; i < 1000; i++) {
            String first = Texts.of(random, "aab\u00ff", 200);
            String second = Texts.of(random, i % 2 == 0 ? "ab\u00ff" : "accccccccc", 200);
            CommonSubsequence common = new CommonSubsequence(Slice.of(first), Slice.of(second));
            String text = common.text().toString();
            assertEquals(longest(first, second), common.length());
            assertEquals(text.length(), longest(text, first));
            assertEquals(text.length(), longest(text, second));
            for (CommonSubsequence.Run run : common.runs()) {
                assertTrue(first.regionMatches(run.firstStart(), second, run.secondStart(), run.length()));
            }
        }
    }

    private static int longest(String first, String second) {
        int[][] table = new int[first.length() + 1][second.length() + 1];
        for (int i = 0; i < first.length(); i++) {
            for (int j = 0; j < second.length(); j++) {
                table[i + 1][j + 1] = first.charAt(i) == second.charAt(j)
                        ? table[i][j] + 1
                        : Math.max(table[i][j + 1], table[i + 1][j]);
            }
        }
        return table[first.length()][second.length()];
    }
}
