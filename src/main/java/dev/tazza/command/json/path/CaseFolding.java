package dev.tazza.command.json.path;

import com.google.re2j.Pattern;
import dev.tazza.resp.CommandError;
import java.util.Arrays;

/**
 * Guards RE2/J's compiler against expressions that ignore case. It folds each character of a range by walking its other
 * cases until it is back at the first. From nine old Cyrillic letters the JDK's case mappings never lead back, so that
 * walk would never end.
 *
 * <p>The expression is not parsed. Whatever could be such a flag or such a range is taken for one.
 */
final class CaseFolding {
    private static final int FIRST_ENDLESS = 0x1C80;
    private static final int LAST_ENDLESS = 0x1C88;
    private static final int STEPS_TO_FOLD = 16;
    private static final Pattern IGNORE_CASE = Pattern.compile("\\(\\?[msU-]*i");

    private CaseFolding() {}

    /** Pays for the folding that {@code syntax} needs, or refuses it. */
    static void check(String syntax, Budget budget) {
        if (!IGNORE_CASE.matcher(syntax).find()) {
            return;
        }
        int[] characters = characters(syntax);
        for (int i = 0; i < characters.length; i++) {
            int last = characters[i];
            int first = i >= 2 && characters[i - 1] == '-' ? Math.min(characters[i - 2], last) : last;
            CommandError.refuseIf(
                    first <= LAST_ENDLESS && last >= FIRST_ENDLESS,
                    "regular expression in JSON path cannot ignore the case of U+1C80 to U+1C88");
            budget.spend((long) STEPS_TO_FOLD * (last - first));
        }
    }

    /** With {@code \x{...}} decoded, and every other escape as the character after its backslash. */
    private static int[] characters(String syntax) {
        int[] source = syntax.codePoints().toArray();
        int count = 0;
        for (int at = 0; at < source.length; at++) {
            int next = source[at];
            if (next == '\\' && at + 1 < source.length) {
                next = source[++at];
                if (next == 'x' && at + 1 < source.length && source[at + 1] == '{') {
                    next = 0;
                    for (at++; at + 1 < source.length && Character.digit(source[at + 1], 16) >= 0; at++) {
                        next = Math.min(Character.MAX_CODE_POINT, 16 * next + Character.digit(source[at + 1], 16));
                    }
                    at += at + 1 < source.length && source[at + 1] == '}' ? 1 : 0;
                }
            }
            source[count++] = next;
        }
        return Arrays.copyOf(source, count);
    }
}
