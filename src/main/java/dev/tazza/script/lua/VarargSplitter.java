package dev.tazza.script.lua;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;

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

    private final SourceEditor editor;
    /** For each open block, the number of functions that were added at its start. */
    private final Deque<Integer> blocks = new ArrayDeque<>();

    private VarargSplitter(String source) {
        editor = new SourceEditor(source);
    }

    static String rewrite(String source) {
        return source.contains("...") ? new VarargSplitter(source).rewrite() : source;
    }

    private String rewrite() {
        while (editor.hasNext()) {
            switch (editor.next()) {
                case "function" -> blocks.push(splitParameters());
                case "do", "if" -> blocks.push(0);
                case "end" -> editor.insert(editor.position(), ")(...) end".repeat(blocks.pop()));
                default -> {}
            }
        }
        return editor.finish();
    }

    /** Reads a function's heading. Returns the number of functions that it has added. */
    private int splitParameters() {
        int named = 0;
        for (String token = editor.next(); !token.equals("("); token = editor.next()) {
            named += token.equals(":") ? 1 : 0;
        }
        List<Integer> cuts = new ArrayList<>();
        boolean vararg = false;
        for (String token = editor.next(); !token.equals(")"); token = editor.next()) {
            vararg |= token.equals(".");
            if (!token.isEmpty() && SourceEditor.isWordPart(token.charAt(0)) && ++named > SAFE_PARAMETERS) {
                cuts.add(editor.position() - token.length());
                named = 1;
            }
        }
        if (!vararg) {
            return 0;
        }
        cuts.forEach(cut -> editor.insert(cut, "...) return (function("));
        return cuts.size();
    }
}
