package dev.tazza.fuzz;

import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.tazza.bytes.Glob;
import dev.tazza.bytes.Slice;
import java.util.List;

/** The first line is a pattern and the rest a text. */
final class GlobTarget implements FuzzTarget {
    /** A pattern may hold only so many stars. */
    private static final int MAX_BYTES = 900;

    @Override
    public List<String> seeds() {
        return List.of("h?l*o\nhello", "[a-c][^x-z]\\*\nbb*", "*a*a*[\\]b]\naaaa]", "[z-a]*[\u00ff\nm\u00ff");
    }

    @Override
    public boolean accepts(String input) {
        String[] parts = input.split("\n", 2);
        if (parts.length < 2 || input.length() > MAX_BYTES) {
            return false;
        }
        String text = parts[1];
        assertTrue(matches(text.replaceAll("[\\\\*?\\[]", "\\\\$0"), text), "a text matches itself, escaped");
        boolean matches = matches(parts[0], text);
        assertTrue(!matches || matches("*" + parts[0], "before" + text), "a star takes up what comes before");
        boolean ignoringCase = Glob.matchesIgnoringCase(Slice.of(parts[0]), Slice.of(text));
        assertTrue(!matches || ignoringCase || parts[0].contains("["), "ignoring case only adds matches");
        return matches;
    }

    private static boolean matches(String pattern, String text) {
        return Glob.matches(Slice.of(pattern), Slice.of(text));
    }
}
