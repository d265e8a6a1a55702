package dev.tazza.script.lua;

import dev.tazza.bytes.Slice;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import party.iroiro.luajava.lua51.Lua51Consts;
import party.iroiro.luajava.lua51.Lua51Natives;

/**
 * Short Lua strings whose bytes Java already has. Reading a string's bytes costs about twenty plain calls into Lua, and
 * asking whether it is one of these costs four, since Lua keeps one copy of each string and compares addresses.
 *
 * <p>Two kinds are known. The running script's first arguments are told apart by length, and confirmed against a copy
 * that the script cannot change. Strings that keep being read, such as the names of commands and fields, are the keys of
 * a Lua table that gives their number. That table takes the place of the service thread's globals, which nothing else
 * uses, so that it is at hand without being pushed.
 */
final class KnownStrings {
    private static final int TABLE = Lua51Consts.LUA_GLOBALSINDEX;
    private static final int MAX_ARGUMENTS = 8;
    private static final int MAX_ARGUMENT_BYTES = 256;
    private static final int MAX_FREQUENT = 512;
    private static final int MAX_FREQUENT_BYTES = 32;
    private static final int SIGHTINGS = 256;

    private final Lua51Natives natives;
    private final long thread;
    private final LuaStringBuffer stringBuffer;

    private final Slice[] arguments = new Slice[MAX_ARGUMENTS];
    private final int[] argumentHandles = new int[MAX_ARGUMENTS];
    private int argumentCount;

    private final List<Slice> frequent = new ArrayList<>();
    /** The hashes of strings that were read lately. One that comes again while it is here counts as frequent. */
    private final int[] sightings = new int[SIGHTINGS];

    KnownStrings(Lua51Natives natives, long thread, LuaStringBuffer stringBuffer) {
        this.natives = natives;
        this.thread = thread;
        this.stringBuffer = stringBuffer;
        for (int i = 0; i < MAX_ARGUMENTS; i++) {
            arguments[i] = new Slice();
            natives.lua_pushboolean(thread, 0);
            argumentHandles[i] = natives.luaL_ref(thread, LuaStack.REGISTRY);
        }
        forgetFrequent();
    }

    /** Notes that the string on top has these bytes, which must not change until {@link #forgetArguments}. */
    void addArgument(Slice bytes) {
        if (argumentCount < MAX_ARGUMENTS && bytes.length() <= MAX_ARGUMENT_BYTES) {
            natives.lua_pushvalue(thread, -1);
            natives.lua_rawseti(thread, LuaStack.REGISTRY, argumentHandles[argumentCount]);
            arguments[argumentCount++].set(bytes.array(), bytes.offset(), bytes.length());
        }
    }

    void forgetArguments() {
        while (argumentCount > 0) {
            arguments[--argumentCount].clear();
        }
    }

    /** The bytes of the string at an index, on loan, if they are known. */
    @Nullable
    Slice find(int index, long length) {
        for (int i = 0; i < argumentCount; i++) {
            if (arguments[i].length() == length && isArgument(index, i)) {
                return arguments[i];
            }
        }
        if (length > MAX_FREQUENT_BYTES) {
            return null;
        }
        natives.lua_pushvalue(thread, index);
        natives.lua_rawget(thread, TABLE);
        int number = (int) natives.lua_tonumber(thread, -1);
        natives.lua_settop(thread, -2);
        return number == 0 ? null : frequent.get(number - 1);
    }

    /** Hears of a string that was not known and had to be read. */
    void sighted(byte[] array, int offset, int length) {
        if (length > MAX_FREQUENT_BYTES) {
            return;
        }
        int hash = 1;
        for (int i = 0; i < length; i++) {
            hash = 31 * hash + array[offset + i];
        }
        int place = hash & (SIGHTINGS - 1);
        if (sightings[place] != hash) {
            sightings[place] = hash;
            return;
        }
        if (frequent.size() == MAX_FREQUENT) {
            forgetFrequent();
        }
        Slice bytes = new Slice();
        bytes.set(array, offset, length);
        frequent.add(bytes.copy());
        stringBuffer.push(array, offset, length);
        natives.lua_pushnumber(thread, frequent.size());
        natives.lua_rawset(thread, TABLE);
    }

    private boolean isArgument(int index, int argument) {
        natives.lua_rawgeti(thread, LuaStack.REGISTRY, argumentHandles[argument]);
        boolean same = natives.lua_rawequal(thread, index < 0 ? index - 1 : index, -1) != 0;
        natives.lua_settop(thread, -2);
        return same;
    }

    private void forgetFrequent() {
        natives.lua_createtable(thread, 0, 0);
        natives.lua_replace(thread, TABLE);
        frequent.clear();
    }
}
