package dev.tazza.command.server;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.StringTokenizer;

/**
 * One element of a command's syntax line, in the terms of COMMAND DOCS.
 *
 * <pre>
 * name   name:type   TOKEN   TOKEN name   [optional]   &lt;this | that&gt;   repeated [repeated ...]
 * </pre>
 */
record Syntax(String name, String type, String token, boolean optional, boolean multiple, List<Syntax> parts) {
    private static final String DELIMITERS = "[]<>| \n";
    private static final String MORE = "...";
    private static final Set<String> SEQUENCE_ENDS = Set.of("]", ">", "|", MORE);
    private static final String TOKEN = "pure-token";

    static List<Syntax> parse(String line) {
        Deque<String> lexemes = new ArrayDeque<>();
        for (StringTokenizer words = new StringTokenizer(line, DELIMITERS, true); words.hasMoreTokens(); ) {
            String lexeme = words.nextToken();
            if (!lexeme.isBlank()) {
                lexemes.add(lexeme);
            }
        }
        List<Syntax> elements = sequence(lexemes);
        if (!lexemes.isEmpty()) {
            throw new IllegalArgumentException("Unexpected '" + lexemes.peek() + "' in: " + line);
        }
        return elements;
    }

    private static List<Syntax> sequence(Deque<String> lexemes) {
        List<Syntax> elements = new ArrayList<>();
        while (!lexemes.isEmpty() && !SEQUENCE_ENDS.contains(lexemes.peek())) {
            String lexeme = lexemes.remove();
            if (lexeme.equals("[") || lexeme.equals("<")) {
                addGroup(lexemes, lexeme.equals("["), elements);
            } else if (isValue(lexeme)) {
                elements.add(value(lexeme, ""));
            } else if (!lexemes.isEmpty() && isValue(lexemes.element())) {
                elements.add(value(lexemes.remove(), lexeme));
            } else {
                elements.add(new Syntax(lexeme.toLowerCase(Locale.ROOT), TOKEN, lexeme, false, false, List.of()));
            }
        }
        return elements;
    }

    private static void addGroup(Deque<String> lexemes, boolean optional, List<Syntax> elements) {
        List<Syntax> first = sequence(lexemes);
        List<Syntax> choices = new ArrayList<>(List.of(join(first, "block")));
        while (take(lexemes, "|")) {
            choices.add(join(sequence(lexemes), "block"));
        }
        boolean repeated = take(lexemes, MORE);
        if (!take(lexemes, optional ? "]" : ">")) {
            throw new IllegalArgumentException("A group is not closed");
        }
        List<Syntax> before = elements.subList(Math.max(0, elements.size() - first.size()), elements.size());
        if (repeated && choices.size() == 1 && names(before).equals(names(first))) {
            Syntax once = join(before, "block");
            before.clear();
            elements.add(once.as(once.optional, true));
        } else {
            Syntax group = join(choices, "oneof");
            elements.add(group.as(optional || group.optional, repeated || group.multiple));
        }
    }

    private static Syntax join(List<Syntax> parts, String type) {
        return parts.size() == 1
                ? parts.get(0)
                : new Syntax(String.join("-", names(parts)), type, "", false, false, List.copyOf(parts));
    }

    private static Syntax value(String word, String token) {
        int colon = word.indexOf(':');
        String name = colon < 0 ? word : word.substring(0, colon);
        String type = colon >= 0 ? word.substring(colon + 1) : namesKey(name) ? "key" : "string";
        return new Syntax(name, type, token, false, false, List.of());
    }

    /** Such as {@code key}, {@code newkey} and {@code key2}. */
    private static boolean namesKey(String name) {
        int end = name.length() - (Character.isDigit(name.charAt(name.length() - 1)) ? 1 : 0);
        return name.startsWith("key", end - "key".length());
    }

    private Syntax as(boolean isOptional, boolean isMultiple) {
        return new Syntax(name, type, token, isOptional, isMultiple, parts);
    }

    private static List<String> names(List<Syntax> elements) {
        return elements.stream().map(Syntax::name).toList();
    }

    private static boolean isValue(String lexeme) {
        return Character.isLowerCase(lexeme.charAt(0));
    }

    private static boolean take(Deque<String> lexemes, String expected) {
        return expected.equals(lexemes.peek()) && lexemes.poll() != null;
    }
}
