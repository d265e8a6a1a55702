package dev.tazza.script.lua;

import static dev.tazza.script.lua.NativeMemory.get;
import static dev.tazza.script.lua.NativeMemory.getInt;
import static dev.tazza.script.lua.NativeMemory.put;
import static party.iroiro.luajava.lua51.Lua51Consts.LUA_REGISTRYINDEX;
import static party.iroiro.luajava.lua51.Lua51Consts.LUA_TBOOLEAN;
import static party.iroiro.luajava.lua51.Lua51Consts.LUA_TNIL;
import static party.iroiro.luajava.lua51.Lua51Consts.LUA_TNONE;
import static party.iroiro.luajava.lua51.Lua51Consts.LUA_TNUMBER;
import static party.iroiro.luajava.lua51.Lua51Consts.LUA_TSTRING;
import static party.iroiro.luajava.lua51.Lua51Consts.LUA_TTABLE;

import dev.tazza.bytes.LittleEndian;
import java.util.Set;

/**
 * The calls of Lua's C interface that only look at a value or move it, done in Lua's own memory. A crossing of JNI costs
 * many times their work, and one {@code redis.call} makes dozens of them. Whatever allocates, uses a table's hash part or has to tell the
 * collector is left to Lua.
 *
 * <p>This relies on the structures of Lua 5.1, whose last release was in 2012, as a 64-bit little-endian machine lays
 * them out. Each column is eight bytes:
 *
 * <pre>
 * value   | content | type         |
 * thread  | ...     | ...          | top       | base  | globals | ... | ... | stack's last slot |
 * string  | next    | colour, hash | length    | bytes ...
 * table   | ...     | colour       | metatable | array | nodes   | ... | ... | array's size      |
 * globals | strings | ..., buckets | ...       | ...   | white   |
 * </pre>
 */
final class DirectLuaApi extends LuaApi {
    private static final Set<String> ARCHITECTURES = Set.of("amd64", "x86_64", "aarch64");

    private static final int VALUE_BYTES = 16;
    private static final int VALUE_TYPE = 8;
    private static final int THREAD_TOP = 16;
    private static final int THREAD_BASE = 24;
    private static final int THREAD_GLOBALS = 32;
    private static final int THREAD_LAST_SLOT = 56;
    private static final int OBJECT_COLOUR = 8;
    private static final int STRING_HASH = 12;
    private static final int STRING_LENGTH = 16;
    private static final int STRING_BYTES = 24;
    private static final int TABLE_METATABLE = 16;
    private static final int TABLE_ARRAY = 24;
    private static final int TABLE_NODES = 32;
    private static final int TABLE_ARRAY_SIZE = 56;
    private static final int GLOBALS_BUCKETS = 12;
    private static final int GLOBALS_WHITE = 32;

    /** The two whites take turns. An object that has the former one is garbage that awaits the sweep. */
    private static final int WHITES = 0b11;

    /** Lua's hash covers every byte of a string up to this length. Longer ones seldom recur. */
    private static final int MAX_FULLY_HASHED_BYTES = 31;

    /** The collector has finished with a black table, and must hear of any store into it. */
    private static final int BLACK = 0b100 << Byte.SIZE;

    /** For a longer string, one crossing and a block copy cost less than a loop. */
    private static final int MAX_LOOPED_BYTES = 512;

    private static final long NOWHERE = 0;

    private final long registry;
    private final long globals;

    /** What all tables share that have no hash part. */
    private final long noNodes;

    private DirectLuaApi(long main) {
        registry = lua_topointer(main, LUA_REGISTRYINDEX);
        globals = get(main + THREAD_GLOBALS);
        lua_createtable(main, 0, 0);
        noNodes = get(lua_topointer(main, -1) + TABLE_NODES);
        lua_pop(main, 1);
    }

    /** The fastest interface that suits this machine. */
    static LuaApi ifPossible(long main) {
        return ARCHITECTURES.contains(System.getProperty("os.arch")) && NativeMemory.isAvailable()
                ? new DirectLuaApi(main)
                : new LuaApi();
    }

    @Override
    public int lua_gettop(long thread) {
        return (int) (top(thread) - get(thread + THREAD_BASE)) / VALUE_BYTES;
    }

    @Override
    public void lua_settop(long thread, int index) {
        long top = top(thread);
        long wanted = index >= 0 ? get(thread + THREAD_BASE) + bytesOf(index) : top + bytesOf(index + 1);
        if (wanted <= top) {
            put(thread + THREAD_TOP, wanted);
        } else {
            super.lua_settop(thread, index);
        }
    }

    @Override
    public void lua_xmove(long from, long to, int count) {
        long end = top(from);
        long first = end - bytesOf(count);
        put(from + THREAD_TOP, first);
        for (long value = first; value < end; value += VALUE_BYTES) {
            pushCopy(to, value);
        }
    }

    @Override
    public int lua_type(long thread, int index) {
        return typeOf(valueAt(thread, index));
    }

    @Override
    public int lua_isnoneornil(long thread, int index) {
        return lua_type(thread, index) <= LUA_TNIL ? 1 : 0;
    }

    @Override
    public int lua_toboolean(long thread, int index) {
        long value = valueAt(thread, index);
        int type = typeOf(value);
        return type <= LUA_TNIL || (type == LUA_TBOOLEAN && getInt(value) == 0) ? 0 : 1;
    }

    @Override
    public double lua_tonumber(long thread, int index) {
        long value = valueAt(thread, index);
        return typeOf(value) == LUA_TNUMBER ? Double.longBitsToDouble(get(value)) : super.lua_tonumber(thread, index);
    }

    @Override
    public long lua_objlen(long thread, int index) {
        long value = valueAt(thread, index);
        return typeOf(value) == LUA_TSTRING ? get(get(value) + STRING_LENGTH) : super.lua_objlen(thread, index);
    }

    @Override
    void copyString(long thread, int index, byte[] target, int offset, int length) {
        long value = valueAt(thread, index);
        if (length > MAX_LOOPED_BYTES || typeOf(value) != LUA_TSTRING) {
            super.copyString(thread, index, target, offset, length);
            return;
        }
        long bytes = get(value) + STRING_BYTES;
        int at = 0;
        for (; length - at >= Long.BYTES; at += Long.BYTES) {
            LittleEndian.putLong(target, offset + at, get(bytes + at));
        }
        // A zero follows every string, so this word begins inside it, and being aligned it stays in the page.
        for (long rest = get(bytes + at); at < length; at++, rest >>>= Byte.SIZE) {
            target[offset + at] = (byte) rest;
        }
    }

    @Override
    boolean pushIfInterned(long thread, byte[] array, int offset, int length) {
        if (length > MAX_FULLY_HASHED_BYTES) {
            return false;
        }
        int hash = length;
        for (int at = offset + length - 1; at >= offset; at--) {
            hash ^= (hash << 5) + (hash >>> 2) + (array[at] & 0xFF);
        }
        long bucket = get(globals) + (long) Long.BYTES * (hash & (getInt(globals + GLOBALS_BUCKETS) - 1));
        for (long string = get(bucket); string != NOWHERE; string = get(string)) {
            if (getInt(string + STRING_HASH) == hash && spells(string, array, offset, length) && !isGarbage(string)) {
                push(thread, string, LUA_TSTRING);
                return true;
            }
        }
        return false;
    }

    @Override
    boolean isBareList(long thread, int index, int items) {
        long table = tableAt(thread, index);
        return table != NOWHERE
                && get(table + TABLE_METATABLE) == NOWHERE
                && get(table + TABLE_NODES) == noNodes
                && getInt(table + TABLE_ARRAY_SIZE) == items;
    }

    @Override
    public int lua_getmetatable(long thread, int index) {
        long table = tableAt(thread, index);
        return table != NOWHERE && get(table + TABLE_METATABLE) == NOWHERE ? 0 : super.lua_getmetatable(thread, index);
    }

    @Override
    public void lua_pushnil(long thread) {
        push(thread, 0, LUA_TNIL);
    }

    @Override
    public void lua_pushboolean(long thread, int truth) {
        push(thread, truth == 0 ? 0 : 1, LUA_TBOOLEAN);
    }

    @Override
    public void lua_pushnumber(long thread, double number) {
        push(thread, Double.doubleToRawLongBits(number), LUA_TNUMBER);
    }

    @Override
    public void lua_pushvalue(long thread, int index) {
        long value = valueAt(thread, index);
        if (value == NOWHERE) {
            super.lua_pushvalue(thread, index);
        } else {
            pushCopy(thread, value);
        }
    }

    @Override
    public void lua_rawgeti(long thread, int index, int position) {
        long item = itemOf(tableAt(thread, index), position);
        if (item == NOWHERE) {
            super.lua_rawgeti(thread, index, position);
        } else {
            pushCopy(thread, item);
        }
    }

    @Override
    public void lua_rawseti(long thread, int index, int position) {
        long table = tableAt(thread, index);
        long item = itemOf(table, position);
        if (item == NOWHERE || (getInt(table + OBJECT_COLOUR) & BLACK) != 0) {
            super.lua_rawseti(thread, index, position);
            return;
        }
        long value = top(thread) - VALUE_BYTES;
        put(item, get(value));
        put(item + VALUE_TYPE, typeOf(value));
        put(thread + THREAD_TOP, value);
    }

    private boolean isGarbage(long object) {
        return (getInt(object + OBJECT_COLOUR) >>> Byte.SIZE & ~getInt(globals + GLOBALS_WHITE) & WHITES) != 0;
    }

    private static boolean spells(long string, byte[] array, int offset, int length) {
        boolean same = get(string + STRING_LENGTH) == length;
        long word = 0;
        for (int at = 0; same && at < length; at++) {
            word = at % Long.BYTES == 0 ? get(string + STRING_BYTES + at) : word >>> Byte.SIZE;
            same = (byte) word == array[offset + at];
        }
        return same;
    }

    private long tableAt(long thread, int index) {
        if (index == LUA_REGISTRYINDEX) {
            return registry;
        }
        long value = valueAt(thread, index);
        return typeOf(value) == LUA_TTABLE ? get(value) : NOWHERE;
    }

    /** {@link #NOWHERE} unless the item lies in the table's array part. */
    private static long itemOf(long table, int position) {
        return table != NOWHERE && position >= 1 && position <= getInt(table + TABLE_ARRAY_SIZE)
                ? get(table + TABLE_ARRAY) + bytesOf(position - 1)
                : NOWHERE;
    }

    /** {@link #NOWHERE} outside the stack, and so for a pseudo-index too. */
    private static long valueAt(long thread, int index) {
        long top = top(thread);
        long base = get(thread + THREAD_BASE);
        long value = index > 0 ? base + bytesOf(index - 1) : top + bytesOf(index);
        return value >= base && value < top && index > LUA_REGISTRYINDEX ? value : NOWHERE;
    }

    private static int typeOf(long value) {
        return value == NOWHERE ? LUA_TNONE : getInt(value + VALUE_TYPE);
    }

    private static void pushCopy(long thread, long value) {
        push(thread, get(value), typeOf(value));
    }

    /** Lua itself would trust its caller to have made room. */
    private static void push(long thread, long content, int type) {
        long top = top(thread);
        if (top > get(thread + THREAD_LAST_SLOT)) {
            throw new IllegalStateException("Lua's stack is full");
        }
        put(top, content);
        put(top + VALUE_TYPE, type);
        put(thread + THREAD_TOP, top + VALUE_BYTES);
    }

    private static long top(long thread) {
        return get(thread + THREAD_TOP);
    }

    private static long bytesOf(int values) {
        return (long) values * VALUE_BYTES;
    }
}
