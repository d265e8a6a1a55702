package dev.tazza.script.lua;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.function.LongSupplier;

/**
 * An interpreter that is safe to give a client's code. This is the Java half: {@code guard.lua} stops scripts and
 * describes their errors, and {@code environment.lua} builds all that they can reach.
 */
public final class Sandbox implements AutoCloseable {
    /** The libraries that are written in Java. */
    @FunctionalInterface
    public interface Libraries {
        /** Adds them to the table on top of the stack. */
        void define(LuaState state);
    }

    private final LuaState state;
    private final LuaStack stack;
    private final int environment;
    private final int globals;
    private final int globalsSwitch;
    private final int recovery;
    private final int disarming;
    private final int classifier;

    /** Calls {@code checkpoint} often while code runs; it may throw a {@link LuaError#fatal fatal} error. */
    public Sandbox(LongSupplier limitBytes, Runnable checkpoint, Libraries libraries) {
        state = new LuaState(limitBytes);
        stack = state.stack();

        pushResource("guard.lua");
        pushHost(checkpoint);
        stack.call(1, 1);
        state.handleErrorsWith(keepField("describeError"), keepField("makeError"));

        disarming = keepField("disarm");

        pushResource("environment.lua");
        stack.sink(-2);
        stack.pushTable(0);
        libraries.define(state);
        stack.call(2, 1);
        environment = keepField("environment");
        globals = keepField("globals");
        globalsSwitch = keepField("showLoadGlobals");
        classifier = keepField("classify");
        recovery = keepField("recover");
        stack.pushField("start");
        stack.replace(1);
        if (!state.run(0)) {
            throw new IllegalStateException("The sandbox did not start");
        }
        stack.truncate(0);
    }

    public LuaStack stack() {
        return stack;
    }

    /** Pushes the function that the source defines, or throws the compiler's complaint. */
    public void compile(String source, String chunkName) {
        if (!state.compile(source, chunkName)) {
            throw LuaError.bare(stack.text(-1));
        }
        stack.pushKept(environment);
        state.setEnvironment();
        stack.heap().checkAfterCompiling();
    }

    /** Pushes the table behind the read-only globals. */
    public void pushGlobals() {
        stack.pushKept(globals);
    }

    /** Switches between the usual globals and the few that a library has while it loads. */
    public void showLoadGlobals(boolean show) {
        stack.pushKept(globalsSwitch);
        stack.pushBoolean(show);
        stack.call(1, 0);
    }

    /** For the table on top, pushes the field that makes it a special reply, then that field's number. */
    public void classify() {
        stack.pushKept(classifier);
        stack.pushCopy(-2);
        stack.call(1, 2);
    }

    /**
     * Calls the function that lies, with its arguments, alone on the stack. Leaves its result and returns true, or
     * leaves its error: a table of {@code err}, {@code place} and {@code counted}, or a string if even that failed.
     */
    public boolean run(int arguments) {
        if (state.run(arguments)) {
            return true;
        }
        stack.pushKept(recovery);
        stack.call(0, 0);
        return false;
    }

    /** Any thread may close a sandbox that is no longer used. */
    @Override
    public void close() {
        stack.pushKept(disarming);
        stack.call(0, 0);
        state.close();
    }

    private void pushHost(Runnable checkpoint) {
        stack.pushTable(0);
        state.pushServiceThread();
        stack.setField("serviceThread");
        state.define("checkpoint", (ignored, count) -> {
            checkpoint.run();
            stack.heap().check();
            return 0;
        });
        state.define("checkSize", (ignored, count) -> {
            stack.heap().checkSize((long) stack.number(1));
            return 0;
        });
        state.define("compile", this::compileForScript);
    }

    /** Serves {@code loadstring}. Its caller sets the environment. */
    private int compileForScript(LuaStack ignored, int count) {
        if (state.compile(stack.text(1), stack.textToZero(2))) {
            stack.heap().check();
            return 1;
        }
        stack.pushNil();
        stack.sink(-2);
        return 2;
    }

    private int keepField(String name) {
        stack.pushField(name);
        return stack.keep();
    }

    private void pushResource(String name) {
        try (InputStream in = requireNonNull(Sandbox.class.getResourceAsStream(name), name)) {
            if (!state.load(new String(in.readAllBytes(), ISO_8859_1), "=sandbox")) {
                throw new IllegalStateException(name + " does not compile: " + stack.text(-1));
            }
            state.pushRealGlobals();
            state.setEnvironment();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
