package dev.tazza.script.lua;

/**
 * Lets a long string or comment hold {@code [[}, as it may in Redis. Stock Lua 5.1 refuses that, but only between
 * brackets without equals signs, so those get a run of them that the content does not have:
 *
 * <pre>
 * --[[ gives [[id, score], ...] ]]
 * --[=[ gives [[id, score], ...] ]=]
 * </pre>
 */
final class LongBrackets {
    private static final String OPENING = "[[";
    private static final String CLOSING = "]]";

    private LongBrackets() {}

    static String rewrite(String source) {
        if (source.indexOf(OPENING) == source.lastIndexOf(OPENING)) {
            return source;
        }
        SourceEditor editor = new SourceEditor(source);
        while (editor.hasNext()) {
            editor.next();
            int start = editor.longBracketStart();
            if (start < 0 || !source.startsWith(OPENING, start)) {
                continue;
            }
            String rest = source.substring(start + OPENING.length(), editor.position());
            if (rest.contains(OPENING)) {
                String level = "=".repeat(longestRunOfEquals(rest) + 1);
                editor.insert(start + 1, level);
                if (rest.endsWith(CLOSING)) {
                    editor.insert(editor.position() - 1, level);
                }
            }
        }
        return editor.finish();
    }

    private static int longestRunOfEquals(String text) {
        int longest = 0;
        int run = 0;
        for (int i = 0; i < text.length(); i++) {
            run = text.charAt(i) == '=' ? run + 1 : 0;
            longest = Math.max(longest, run);
        }
        return longest;
    }
}
