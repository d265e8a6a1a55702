package dev.tazza.script;

import org.jspecify.annotations.Nullable;

/** An interpreter that starts when it is first needed, so that a server without scripts never loads Lua. */
final class LazyInterpreter {
    private final Interpreter.Host host;
    private final Script.Kind kind;
    private @Nullable Interpreter interpreter;

    LazyInterpreter(Interpreter.Host host, Script.Kind kind) {
        this.host = host;
        this.kind = kind;
    }

    Interpreter get() {
        if (interpreter == null) {
            interpreter = Interpreter.open(host, kind);
        }
        return interpreter;
    }

    long usedBytes() {
        return interpreter == null ? 0 : interpreter.usedBytes();
    }

    /** As {@link #close()}, on another thread. {@code objects} is the number of things that it holds, for INFO. */
    void closeInBackground(int objects) {
        if (interpreter != null) {
            host.lazyFree().submit(interpreter, objects);
            interpreter = null;
        }
    }

    /** Frees it with all that it holds. The next use starts another. */
    void close() {
        if (interpreter != null) {
            interpreter.close();
            interpreter = null;
        }
    }
}
