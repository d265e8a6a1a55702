package dev.tazza.script.lua;

import java.util.function.IntPredicate;

/** Walks Lua source a token at a time, and makes a copy with insertions. The source need not be well formed. */
final class SourceEditor {
    private final String source;
    private final StringBuilder result = new StringBuilder();
    private int position;
    private int copied;
    private int longBracketStart;

    SourceEditor(String source) {
        this.source = source;
    }

    boolean hasNext() {
        return position < source.length();
    }

    /** Where the last token ends. */
    int position() {
        return position;
    }

    /** Where the last token's long bracket opens, or -1 if it is neither a long string nor a long comment. */
    int longBracketStart() {
        return longBracketStart;
    }

    /** The next word or single character; empty for a string or a comment. */
    String next() {
        int start = position;
        char first = source.charAt(position);
        longBracketStart = -1;
        if (source.startsWith("--", position)) {
            position += 2;
            if (!skipLongBracket()) {
                skipWhile(character -> character != '\n' && character != '\r');
            }
            return "";
        }
        if (first == '"' || first == '\'') {
            for (position++; hasNext() && source.charAt(position) != first; position++) {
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
            skipWhile(SourceEditor::isWordPart);
        }
        return source.substring(start, position);
    }

    /** Insertions must come in the order of their places. */
    void insert(int at, String text) {
        result.append(source, copied, at).append(text);
        copied = at;
    }

    String finish() {
        return result.append(source, copied, source.length()).toString();
    }

    static boolean isWordPart(int character) {
        return character == '_' || character >= 0x80 || Character.isLetterOrDigit(character);
    }

    private boolean skipLongBracket() {
        int start = position;
        if (source.startsWith("[", position)) {
            position++;
            skipWhile(character -> character == '=');
            if (source.startsWith("[", position)) {
                String closing = "]" + source.substring(start + 1, position) + "]";
                int found = source.indexOf(closing, position);
                position = found < 0 ? source.length() : found + closing.length();
                longBracketStart = start;
                return true;
            }
        }
        position = start;
        return false;
    }

    private void skipWhile(IntPredicate wanted) {
        while (hasNext() && wanted.test(source.charAt(position))) {
            position++;
        }
    }
}
