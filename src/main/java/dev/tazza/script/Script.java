package dev.tazza.script;

import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Compiled code that a client can run: an EVAL script or a function.
 *
 * @param name the SHA-1 of a script, or the name of a function
 * @param handle where its interpreter keeps it
 * @param flags null for a script without a shebang
 */
public record Script(
        Kind kind, String name, int handle, @Nullable Set<ScriptFlag> flags) {
    /** Named after the command that manages it. */
    public enum Kind {
        SCRIPT,
        FUNCTION
    }

    boolean declares(ScriptFlag flag) {
        return flags != null && flags.contains(flag);
    }
}
