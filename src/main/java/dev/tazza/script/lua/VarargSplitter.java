package dev.tazza.script.lua;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.function.IntPredicate;

/**
 * Rewrites source so that no function has more than three named parameters before {@code ...}.
 *
 * <p>When such a function gets fewer arguments than it names, Lua 5.1.5 fills the rest in without making room for them
 * (CVE-2014-5461). The slack at the end of its stack is enough for three. A longer list is spread over nested
 * functions, on the same lines:
 *
 * <pre>
 * function(a, b, c, d, ...) BODY end
 * function(a, b, c, ...) return (function(d, ...) BODY end)(...) end
 * </pre>
 *
 * The source must be known to compile, which leaves little of Lua's grammar to tell apart.
 */
final class VarargSplitter {
    private static final int SAFE_PARAMETERS = 3;

    private final String source;
    private final StringBuilder result = new StringBuilder();
    /** For each open block, the number of functions that were added at its start. */
    private final Deque<Integer> blocks = new ArrayDeque<>();

    private int position;
    private int copied;

    private VarargSplitter(String source) {
        this.source = source;
    }

    static String rewrite(String source) {
        return source.contains("...") ? new VarargSplitter(source).rewrite() : source;
    }

    private String rewrite() {
        while (position < source.length()) {
            switch (token()) {
                case "function" -> blocks.push(splitParameters());
                case "do", "if" -> blocks.push(0);
                case "end" -> insert(position, ")(...) end".repeat(blocks.pop()));
                default -> {}
            }
        }
        return result.append(source, copied, source.length()).toString();
    }

    /** Reads a function's heading. Returns the number of functions that it has added. */
    private int splitParameters() {
        int named = 0;
        for (String token = token(); !token.equals("("); token = token()) {
            named += token.equals(":") ? 1 : 0;
        }
        List<Integer> cuts = new ArrayList<>();
        boolean vararg = false;
        for (String token = token(); !token.equals(")"); token = token()) {
            vararg |= token.equals(".");
            if (!token.isEmpty() && isWordPart(token.charAt(0)) && ++named > SAFE_PARAMETERS) {
                cuts.add(position - token.length());
                named = 1;
            }
        }
        if (!vararg) {
            return 0;
        }
        cuts.forEach(cut -> insert(cut, "...) return (function("));
        return cuts.size();
    }

    /** The next word or single character; empty for a string or a comment. */
    private String token() {
        int start = position;
        char first = source.charAt(position);
        if (source.startsWith("--", position)) {
            position += 2;
            if (!skipLongBracket()) {
                skipWhile(character -> character != '\n' && character != '\r');
            }
            return "";
        }
        if (first == '"' || first == '\'') {
            for (position++; source.charAt(position) != first; position++) {
                position += source.charAt(position) == '\\' ? 1 : 0;
            }
            position++;
            return "";
        }
        if (skipLongBracket()) {
            return "";
        }
        position++;
        if (isWordPart(first)) {
            skipWhile(VarargSplitter::isWordPart);
        }
        return source.substring(start, position);
    }

    private boolean skipLongBracket() {
        int start = position;
        if (source.startsWith("[", position)) {
            position++;
            skipWhile(character -> character == '=');
            if (source.startsWith("[", position)) {
                String closing = "]" + source.substring(start + 1, position) + "]";
                position = source.indexOf(closing, position) + closing.length();
                return true;
            }
        }
        position = start;
        return false;
    }

    private void skipWhile(IntPredicate wanted) {
        while (position < source.length() && wanted.test(source.charAt(position))) {
            position++;
        }
    }

    private void insert(int at, String text) {
        result.append(source, copied, at).append(text);
        copied = at;
    }

    private static boolean isWordPart(int character) {
        return character == '_' || character >= 0x80 || Character.isLetterOrDigit(character);
    }
}
