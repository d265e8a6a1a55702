package dev.tazza.bytes;

import java.util.ArrayList;
import java.util.List;

/**
 * Redis's glob patterns: {@code *}, {@code ?}, {@code [a-z]}, {@code [^a]} and backslash escapes.
 *
 * <p>Every token but the star consumes exactly one byte, so only the latest star is ever worth retrying. Matching
 * therefore needs no recursion, and retries at most once for each byte of the text.
 */
public final class Glob {
    private static final int NO_STAR = -1;

    /** As in Redis, a pattern with more runs of stars than this before its end matches nothing. */
    private static final int MAX_INNER_STARS = 1000;

    /**
     * A pattern matches nothing once its retries have gone over this many of its bytes for each byte of the text, and
     * {@link #FREE_RETRIED_BYTES} besides. Only a longer stretch between stars can get there. Without the limit, a
     * pattern and a text of a megabyte each would keep the server for minutes.
     */
    private static final long RETRIED_BYTES_PER_BYTE = 1024;

    private static final long FREE_RETRIED_BYTES = 1 << 24;

    private Glob() {}

    public static boolean matches(Slice pattern, Slice text) {
        return matches(pattern, text, false);
    }

    public static boolean matchesIgnoringCase(Slice pattern, Slice text) {
        return matches(pattern, text, true);
    }

    /** The stretches of {@code pattern} that match only themselves, without their escapes, one character to a byte. */
    public static List<String> literalRuns(Slice pattern) {
        List<String> runs = new ArrayList<>();
        StringBuilder run = new StringBuilder();
        int token = 0;
        while (token < pattern.length()) {
            int first = pattern.at(token);
            int matched = matchToken(pattern, token, 0, false);
            token = matched < 0 ? ~matched : matched;
            boolean literal = first != '*' && first != '?' && first != '[';
            if (literal) {
                run.append((char) pattern.at(token - 1));
            }
            if (!run.isEmpty() && (!literal || token == pattern.length())) {
                runs.add(run.toString());
                run.setLength(0);
            }
        }
        return runs;
    }

    private static boolean matches(Slice pattern, Slice text, boolean foldCase) {
        int token = 0;
        int at = 0;
        int afterStar = NO_STAR;
        long retriable = FREE_RETRIED_BYTES + RETRIED_BYTES_PER_BYTE * text.length();
        int starEnd = 0;
        int stars = 0;
        while (at < text.length()) {
            if (token < pattern.length() && pattern.at(token) == '*') {
                afterStar = ++token;
                starEnd = at;
                if (token == pattern.length()) {
                    return true;
                }
                if (pattern.at(token) != '*' && ++stars > MAX_INNER_STARS) {
                    return false;
                }
                continue;
            }
            token = token < pattern.length()
                    ? matchToken(pattern, token, fold(text.at(at), foldCase), foldCase)
                    : ~token;
            if (token >= 0) {
                at++;
                continue;
            }
            retriable -= ~token - afterStar;
            if (afterStar == NO_STAR || retriable < 0) {
                return false;
            }
            token = afterStar;
            at = ++starEnd;
        }
        while (token < pattern.length() && pattern.at(token) == '*') {
            token++;
        }
        return token == pattern.length();
    }

    /** The position of the next token; its complement if the one at {@code token} refuses {@code wanted}. */
    private static int matchToken(Slice pattern, int token, int wanted, boolean foldCase) {
        int first = pattern.at(token);
        if (first == '?') {
            return token + 1;
        }
        if (first == '[') {
            return matchClass(pattern, token + 1, wanted, foldCase);
        }
        int literal = first == '\\' && token + 1 < pattern.length() ? token + 1 : token;
        return fold(pattern.at(literal), foldCase) == wanted ? literal + 1 : ~(literal + 1);
    }

    private static int matchClass(Slice pattern, int start, int wanted, boolean foldCase) {
        int end = pattern.length();
        boolean negated = start < end && pattern.at(start) == '^';
        boolean found = false;
        int at = negated ? start + 1 : start;
        while (at < end && pattern.at(at) != ']') {
            if (pattern.at(at) == '\\' && at + 1 < end) {
                found |= fold(pattern.at(at + 1), foldCase) == wanted;
                at += 2;
            } else if (at + 2 < end && pattern.at(at + 1) == '-') {
                int one = fold(pattern.at(at), foldCase);
                int other = fold(pattern.at(at + 2), foldCase);
                found |= wanted >= Math.min(one, other) && wanted <= Math.max(one, other);
                at += 3;
            } else {
                found |= fold(pattern.at(at++), foldCase) == wanted;
            }
        }
        int next = Math.min(at + 1, end);
        return found != negated ? next : ~next;
    }

    private static int fold(int character, boolean foldCase) {
        return foldCase ? Slice.lowerCase(character) : character;
    }
}
