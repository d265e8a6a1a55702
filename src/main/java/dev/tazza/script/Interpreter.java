package dev.tazza.script;

import dev.tazza.bytes.Slice;
import dev.tazza.engine.Call;
import dev.tazza.engine.Flag;
import dev.tazza.engine.ServerStats;
import dev.tazza.resp.CommandError;
import dev.tazza.script.library.BitLibrary;
import dev.tazza.script.library.JsonLibrary;
import dev.tazza.script.library.MessagePackLibrary;
import dev.tazza.script.library.RandomLibrary;
import dev.tazza.script.library.StructLibrary;
import dev.tazza.script.lua.LuaError;
import dev.tazza.script.lua.LuaStack;
import dev.tazza.script.lua.LuaState;
import dev.tazza.script.lua.Sandbox;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.function.LongSupplier;
import java.util.random.RandomGenerator;
import org.jspecify.annotations.Nullable;

/** Lua with Redis's libraries. EVAL has one, and the functions have another. */
public final class Interpreter implements AutoCloseable {
    /** What the interpreters of one server share. */
    public record Host(
            ScriptWatchdog watchdog,
            ScriptClient client,
            ServerStats stats,
            RandomGenerator random,
            LongSupplier memoryLimitBytes,
            LazyFree lazyFree) {}

    /** A library as it loads. */
    private record Loading(Registrar registrar, long startNanos, boolean timed) {}

    private static final long LOAD_TIMEOUT_NANOS = TimeUnit.MILLISECONDS.toNanos(500);
    /** Where the keys of EVAL and FCALL begin. */
    private static final int FIRST_KEY = 3;

    private final Host host;
    private final Sandbox sandbox;
    private final LuaStack stack;
    private final int keysName;
    private final int argumentsName;
    /** Each undoes what a script may have changed in a library. */
    private final List<Runnable> resets = new ArrayList<>();

    private @Nullable Loading loading;

    Interpreter(Host host, Script.Kind kind) {
        this.host = host;
        sandbox = new Sandbox(host.memoryLimitBytes(), this::checkpoint, state -> defineLibraries(state, kind));
        stack = sandbox.stack();
        keysName = stack.keep("KEYS");
        argumentsName = stack.keep("ARGV");
    }

    long usedBytes() {
        return stack.heap().reportedBytes();
    }

    Script compileScript(String sha, Slice source) {
        Set<ScriptFlag> flags = Shebang.flagsOfScript(source);
        compile(source, "@user_script", "Error compiling script (new function): ");
        return new Script(Script.Kind.SCRIPT, sha, stack.keep(), flags);
    }

    /** Runs a library's code. If it is {@code timed}, it may take only half a second. */
    Library loadLibrary(String name, Slice source, boolean timed) {
        compile(source, "@user_function", "Error compiling function: ");
        Registrar registrar = new Registrar();
        loading = new Loading(registrar, System.nanoTime(), timed);
        try {
            sandbox.showLoadGlobals(true);
            if (!sandbox.run(0)) {
                registrar.functions().forEach(function -> release(function.script()));
                throw CommandError.of("Error registering functions: " + ResultWriter.failureText(stack));
            }
        } finally {
            loading = null;
            stack.truncate(0);
            sandbox.showLoadGlobals(false);
        }
        if (registrar.functions().isEmpty()) {
            throw CommandError.of("No functions registered");
        }
        return new Library(name, source.copy(), registrar.functions());
    }

    void release(Script script) {
        stack.release(script.handle());
    }

    /** Answers an EVAL or an FCALL. */
    void run(Call call, Script script, int keyCount) {
        CommandError.refuseIf(
                call.db().isClustered() && script.declares(ScriptFlag.NO_CLUSTER),
                "Can not run script on cluster, 'no-cluster' flag is set.");
        if (call.command().has(Flag.READ_ONLY) && script.flags() != null && !script.declares(ScriptFlag.NO_WRITES)) {
            throw CommandError.of("Can not execute a script with write flag using *_ro command.");
        }
        call.propagateNothing();
        ScriptWatchdog.Run run = host.watchdog().begin(call, script);
        host.client().begin(run);
        try {
            boolean succeeded = sandbox.run(pushInvocation(call, script, keyCount));
            ResultWriter result = new ResultWriter(
                    sandbox, host.stats(), call, host.client().reply().isResp3());
            if (succeeded) {
                result.writeResult();
            } else {
                result.writeFailure(script);
            }
        } catch (LuaError error) {
            throw new CommandError(error.text());
        } finally {
            stack.truncate(0);
            resets.forEach(Runnable::run);
            host.client().end();
            host.watchdog().end(run);
        }
    }

    @Override
    public void close() {
        sandbox.close();
    }

    /** Returns the number of arguments: a function gets its two lists as such, and a script as globals. */
    private int pushInvocation(Call call, Script script, int keyCount) {
        stack.pushKept(script.handle());
        if (script.kind() == Script.Kind.FUNCTION) {
            pushList(call, FIRST_KEY, FIRST_KEY + keyCount);
            pushList(call, FIRST_KEY + keyCount, call.count());
            return 2;
        }
        sandbox.pushGlobals();
        setGlobalList(keysName, call, FIRST_KEY, FIRST_KEY + keyCount);
        setGlobalList(argumentsName, call, FIRST_KEY + keyCount, call.count());
        stack.pop(1);
        return 0;
    }

    /** A script can keep nothing, so the last one's table may serve again. That spares Lua most of its garbage. */
    private void setGlobalList(int name, Call call, int from, int to) {
        stack.pushKept(name);
        stack.getEntry();
        if (stack.isBareList(to - from)) {
            fillList(call, from, to);
            stack.pop(1);
        } else {
            stack.pop(1);
            stack.pushKept(name);
            pushList(call, from, to);
            stack.setEntry();
        }
    }

    private void pushList(Call call, int from, int to) {
        stack.pushTable(to - from);
        fillList(call, from, to);
    }

    private void fillList(Call call, int from, int to) {
        for (int i = from; i < to; i++) {
            stack.pushString(call.arg(i));
            stack.setItem(i - from + 1);
        }
    }

    private void compile(Slice source, String chunkName, String complaint) {
        try {
            sandbox.compile(Shebang.code(source), chunkName);
        } catch (OutOfMemoryError e) {
            stack.truncate(0);
            throw e;
        } catch (LuaError error) {
            stack.truncate(0);
            throw error.isFatal()
                    ? new CommandError(error.text())
                    : CommandError.of(complaint + error.text() + Shebang.hint(source));
        }
    }

    private void checkpoint() {
        if (loading == null) {
            host.watchdog().checkpoint();
        } else if (loading.timed() && System.nanoTime() - loading.startNanos() > LOAD_TIMEOUT_NANOS) {
            throw LuaError.fatal("FUNCTION LOAD timeout");
        }
    }

    private int register(LuaStack arguments, int count) {
        if (loading == null) {
            throw LuaError.reply("redis.register_function can only be called on FUNCTION LOAD command");
        }
        loading.registrar().register(arguments, count);
        return 0;
    }

    private void defineLibraries(LuaState state, Script.Kind kind) {
        LuaStack libraries = state.stack();
        RedisLibrary redis = new RedisLibrary(state, host.client());
        libraries.pushTable(0);
        libraries.pushCopy(-1);
        JsonLibrary json = new JsonLibrary(libraries.keep());
        libraries.setField("jsonArrayMetatable");
        RandomLibrary random = new RandomLibrary(host.random());
        resets.addAll(List.of(redis::reset, json::reset, random::reset));

        redis.push(kind);
        libraries.setField("redis");
        json.push(state);
        libraries.setField("cjson");
        random.push(state);
        libraries.setField("random");
        MessagePackLibrary.push(state);
        libraries.setField("cmsgpack");
        StructLibrary.push(state);
        libraries.setField("struct");
        BitLibrary.push(state);
        libraries.setField("bit");
        if (kind == Script.Kind.FUNCTION) {
            redis.pushCommon();
            state.define("register_function", this::register);
            libraries.setField("loadRedis");
        }
    }
}
