package dev.tazza.config.file;

import java.util.Comparator;
import java.util.Optional;
import java.util.stream.Stream;

/** Finds the name that a mistyped one was meant to be. */
final class Spelling {
    private static final int MAX_EDITS = 3;

    private Spelling() {}

    /** Empty unless some name is within a few edits of {@code typed}: about one for every three letters. */
    static Optional<String> nearest(String typed, Stream<String> names) {
        int allowed = Math.min(MAX_EDITS, Math.max(1, typed.length() / 3));
        return names.filter(
                        name -> Math.abs(name.length() - typed.length()) <= allowed && edits(typed, name) <= allowed)
                .min(Comparator.comparingInt(name -> edits(typed, name)));
    }

    /** The optimal string alignment distance: insertions, deletions, replacements, and swaps of two neighbours. */
    private static int edits(String from, String to) {
        int[][] cost = new int[from.length() + 1][to.length() + 1];
        for (int i = 0; i <= from.length(); i++) {
            for (int j = 0; j <= to.length(); j++) {
                if (i == 0 || j == 0) {
                    cost[i][j] = i + j;
                    continue;
                }
                int replacing = cost[i - 1][j - 1] + (from.charAt(i - 1) == to.charAt(j - 1) ? 0 : 1);
                cost[i][j] = Math.min(replacing, 1 + Math.min(cost[i - 1][j], cost[i][j - 1]));
                if (i > 1
                        && j > 1
                        && from.charAt(i - 1) == to.charAt(j - 2)
                        && from.charAt(i - 2) == to.charAt(j - 1)) {
                    cost[i][j] = Math.min(cost[i][j], cost[i - 2][j - 2] + 1);
                }
            }
        }
        return cost[from.length()][to.length()];
    }
}
