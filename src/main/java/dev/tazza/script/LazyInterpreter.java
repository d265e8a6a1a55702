package dev.tazza.script;

import dev.tazza.resp.CommandError;
import dev.tazza.script.lua.NativeLibrary;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** An interpreter that starts when it is first needed, so that a server without scripts never loads Lua. */
final class LazyInterpreter {
    private static final Logger LOG = LoggerFactory.getLogger(LazyInterpreter.class);

    private final Interpreter.Host host;
    private final Script.Kind kind;
    private @Nullable Interpreter interpreter;
    private boolean failureLogged;

    LazyInterpreter(Interpreter.Host host, Script.Kind kind) {
        this.host = host;
        this.kind = kind;
    }

    Interpreter get() {
        if (interpreter == null) {
            interpreter = open();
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

    /** Each use tries again, as a full disk or a lack of descriptors may pass. */
    private Interpreter open() {
        try {
            return new Interpreter(host, kind);
        } catch (NativeLibrary.Unavailable e) {
            String message = "Lua is not available: its native library did not load. " + e.getMessage();
            if (!failureLogged) {
                failureLogged = true;
                LOG.warn("{}. Cause: {}", message, e.causes());
            }
            throw CommandError.of(message);
        }
    }
}
