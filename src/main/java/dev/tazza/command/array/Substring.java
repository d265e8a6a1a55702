package dev.tazza.command.array;

import dev.tazza.bytes.Slice;
import org.jspecify.annotations.Nullable;

/**
 * A search for fixed bytes that looks at each byte of a text a constant number of times, whatever the two hold: the
 * method of Knuth, Morris and Pratt. After a mismatch it goes on from the longest end of the match so far that is also
 * a beginning of the needle. For "abab" those lengths are 0, 0, 1, 2.
 */
final class Substring {
    private final Slice needle;
    private final boolean ignoreCase;

    /** Made for the first text that is long enough, so that a huge needle costs no more than the texts do. */
    private int @Nullable [] borders;

    Substring(Slice needle, boolean ignoreCase) {
        this.needle = needle;
        this.ignoreCase = ignoreCase;
    }

    boolean occursIn(Slice text) {
        if (text.length() < needle.length()) {
            return false;
        }
        if (borders == null) {
            borders = findBorders();
        }
        int matched = 0;
        for (int at = 0; at < text.length() && matched < needle.length(); at++) {
            matched = extend(matched, text.at(at), borders);
        }
        return matched == needle.length();
    }

    private int[] findBorders() {
        int[] found = new int[needle.length()];
        for (int at = 1; at < needle.length(); at++) {
            found[at] = extend(found[at - 1], needle.at(at), found);
        }
        return found;
    }

    /** How much of the needle is matched after {@code next}. */
    private int extend(int matched, int next, int[] known) {
        int length = matched;
        while (fold(needle.at(length)) != fold(next)) {
            if (length == 0) {
                return 0;
            }
            length = known[length - 1];
        }
        return length + 1;
    }

    private int fold(int character) {
        return ignoreCase ? Slice.lowerCase(character) : character;
    }
}
