package dev.tazza.script.lua;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.util.List;
import java.util.function.LongSupplier;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import party.iroiro.luajava.JFunction;
import party.iroiro.luajava.Lua;
import party.iroiro.luajava.lua51.Lua51;
import party.iroiro.luajava.lua51.Lua51Consts;

/** One native interpreter: compiles code, runs it on the main Lua thread, and lets it call Java. */
public final class LuaState implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(LuaState.class);
    /** Also keeps the lexer's counts far from overflowing (CVE-2025-46819). */
    private static final int MAX_SOURCE_BYTES = 64 << 20;
    /** Both stacks always have room for this many arguments or results, and for working on them. */
    private static final int FEW_VALUES = 16;

    private static final int FUNCTION_BYTES = 256;
    private static final int HANDLER_INDEX = 1;

    private final Lua51 binding = openBinding();
    private final long main = binding.getPointer();
    private final LuaApi natives = DirectLuaApi.ifPossible(main);
    private final long service;
    private final int serviceHandle;

    private final LuaHeap heap;
    private final LuaStringBuffer stringBuffer;
    private final LuaStack stack;
    /** The Lua thread that has called the running host function. */
    private long caller;

    private int errorMaker;

    /** Throws {@link NativeLibrary.Unavailable} if the native library does not load. */
    LuaState(LongSupplier limitBytes) {
        List.of("string", "table", "math", "os", "debug").forEach(name -> natives.luaJ_openlib(main, name));
        service = natives.lua_newthread(main);
        serviceHandle = natives.luaL_ref(main, LuaStack.REGISTRY);
        natives.lua_checkstack(service, 2 * FEW_VALUES + LuaStack.WORKING_SLOTS);
        heap = new LuaHeap(natives, service, limitBytes);
        stringBuffer = new LuaStringBuffer(natives, service);
        stack = new LuaStack(natives, service, heap, stringBuffer);
    }

    public LuaStack stack() {
        return stack;
    }

    /** Adds a function to the table on top. */
    public void define(String name, HostFunction function) {
        defineLazily(name, (ignored, count) -> {
            fetchArguments(count);
            return function.call(stack, count);
        });
    }

    /** As {@link #define}, for a function that takes more arguments than the stack holds, and fetches them itself. */
    public void defineLazily(String name, HostFunction function) {
        heap.charge(FUNCTION_BYTES);
        natives.luaJ_pushfunction(service, (JFunction) thread -> serve(thread, function));
        stack.setField(name);
    }

    /** Pushes, in order, the last {@code count} of the running host function's arguments that it has not fetched. */
    public void fetchArguments(int count) {
        if (count > FEW_VALUES && natives.lua_checkstack(service, count + 2 * LuaStack.WORKING_SLOTS) == 0) {
            throw LuaError.of("too many arguments");
        }
        natives.lua_xmove(caller, service, count);
    }

    @Override
    public void close() {
        binding.close();
    }

    /** Pushes the Lua thread that only Java uses. */
    void pushServiceThread() {
        stack.pushKept(serviceHandle);
    }

    /** Pushes Lua's own globals, which no script may reach. */
    void pushRealGlobals() {
        natives.lua_pushvalue(main, Lua51Consts.LUA_GLOBALSINDEX);
        natives.lua_xmove(main, service, 1);
    }

    /** Takes the kept functions that describe a script's error and that turn a {@link LuaError} into a Lua value. */
    void handleErrorsWith(int describer, int maker) {
        stack.pushKept(describer);
        natives.lua_xmove(service, main, 1);
        errorMaker = maker;
    }

    /** Pushes the function and returns true, or pushes the complaint. The caller must set its environment. */
    boolean compile(String source, String chunkName) {
        if (source.length() > MAX_SOURCE_BYTES) {
            stack.pushString("the source is longer than " + MAX_SOURCE_BYTES + " bytes");
            return false;
        }
        String accepted = LongBrackets.rewrite(source);
        if (!load(accepted, chunkName)) {
            return false;
        }
        String safe = VarargSplitter.rewrite(accepted);
        if (safe.length() == accepted.length()) {
            return true;
        }
        stack.pop(1);
        return load(safe, chunkName);
    }

    /** Pops a table and makes it the environment of the function beneath. */
    void setEnvironment() {
        natives.lua_setfenv(service, -2);
    }

    /** Calls the function that lies, with its arguments, alone on the stack. Leaves its result, or else its error. */
    boolean run(int arguments) {
        natives.lua_xmove(service, main, 1 + arguments);
        int status = natives.lua_pcall(main, arguments, 1, HANDLER_INDEX);
        natives.lua_xmove(main, service, 1);
        return status == 0;
    }

    private static Lua51 openBinding() {
        NativeLibrary.load();
        return new Lua51();
    }

    /** As {@link #compile}, for code that needs no rewriting. */
    boolean load(String source, String chunkName) {
        // Lua knows bytecode by its first byte, so after a space it can only be read as text.
        byte[] text = (" " + source).getBytes(ISO_8859_1);
        return natives.luaJ_loadbuffer(service, stringBuffer.borrow(text.length).put(0, text), text.length, chunkName)
                == 0;
    }

    private int serve(Lua thread, HostFunction function) {
        caller = thread.getPointer();
        if (caller != main) {
            // The binding has just registered this coroutine, and would keep it for ever.
            thread.close();
        }
        int results = invoke(function);
        natives.lua_xmove(service, caller, results == HostFunction.RAISE ? 1 : results);
        stack.truncate(0);
        return results;
    }

    private int invoke(HostFunction function) {
        try {
            int results = function.call(stack, natives.lua_gettop(caller));
            if (results > FEW_VALUES && natives.lua_checkstack(caller, results + LuaStack.WORKING_SLOTS) == 0) {
                throw LuaError.of("too many results");
            }
            return results;
        } catch (LuaError error) {
            return raise(error);
        } catch (OutOfMemoryError e) {
            return raise(LuaError.fatal("not enough memory"));
        } catch (StackOverflowError e) {
            return raise(LuaError.of("stack overflow"));
        } catch (RuntimeException e) {
            LOG.error("A function that a script called failed unexpectedly", e);
            return raise(LuaError.fatal("internal error in a script; the server's log has the cause"));
        }
    }

    private int raise(LuaError error) {
        stack.truncate(0);
        stack.pushKept(errorMaker);
        natives.lua_pushthread(caller);
        natives.lua_xmove(caller, service, 1);
        // These go past the heap's check, which may be the very cause of the error.
        for (String text : List.of(error.form.name(), error.text())) {
            stringBuffer.push(text.getBytes(ISO_8859_1), 0, text.length());
        }
        stack.pushNumber(error.argument);
        stack.call(4, 1);
        return HostFunction.RAISE;
    }
}
