package dev.tazza.persistence.rdb;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;

/** One value in each layout that no current Redis writes, as a type byte and its body, a character to a byte. */
final class LegacyValues {
    static final Map<String, String> ALL = new TreeMap<>(Map.of(
            "linked-list", "\1\2" + string("a") + "\u00C0\7",
            "text-scores",
                    "\3\3" + string("low") + "\u00FF" + string("half") + string("0.5") + string("high") + "\u00FE",
            "zipmap", "\11" + string("\2\1a\1\0" + "1" + "\2bb\2\1xy?\u00FF"),
            "list-ziplist",
                    "\12"
                            + ziplist(
                                    "\1a",
                                    "\u00F6",
                                    "\u00FE\u0080",
                                    "\u00C0\0\1",
                                    "\u00F0\0\0\u0080",
                                    "\u00D0\0\0\0\1",
                                    "\u00E0\0\0\0\0\1\0\0\0"),
            "zset-ziplist", "\14" + ziplist("\1a", "\u00F2", "\1b", "\0031.5"),
            "hash-ziplist", "\15" + ziplist("\1f", "\1v", "\u00F3", "\u00F4"),
            "quicklist", "\16\2" + ziplist("\1a", "\1b") + ziplist("\u00F1"),
            // One node with the entry 1-0 {f: v}, then the length, the last ID and no groups.
            "first-stream",
                    "\17\1" + string("\0\0\0\0\0\0\0\1\0\0\0\0\0\0\0\0")
                            + string("\35\0\0\0\12\0" + "\1\1\0\1\1\1\u0081f\2\0\1" + "\2\1\0\1\0\1\u0081v\2\4\1\u00FF")
                            + "\1\1\0\0"));

    private LegacyValues() {}

    static String string(String text) {
        return (char) text.length() + text;
    }

    /** A file without a checksum. */
    static byte[] file(int version, String content) {
        return ("REDIS" + String.format(Locale.ROOT, "%04d", version) + content + "\u00FF"
                        + (version < 5 ? "" : "\0".repeat(8)))
                .getBytes(ISO_8859_1);
    }

    static String asKeys() {
        StringBuilder keys = new StringBuilder();
        ALL.forEach((name, value) ->
                keys.append(value.charAt(0)).append(string(name)).append(value.substring(1)));
        return keys.toString();
    }

    private static String ziplist(String... elements) {
        StringBuilder entries = new StringBuilder();
        int lastSize = 0;
        for (String element : elements) {
            entries.append((char) lastSize).append(element);
            lastSize = 1 + element.length();
        }
        int total = 10 + entries.length() + 1;
        return string((char) total + "\0\0\0" + (char) (total - 1 - lastSize) + "\0\0\0" + (char) elements.length + "\0"
                + entries + "\u00FF");
    }
}
