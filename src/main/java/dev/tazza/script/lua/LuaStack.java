package dev.tazza.script.lua;

import dev.tazza.bytes.Slice;
import dev.tazza.encoding.Sds;
import party.iroiro.luajava.lua51.Lua51Consts;

/**
 * The stack on which Java handles Lua values. Indexes count from 1 at the bottom, or from -1 at the top. No method runs
 * a metamethod.
 *
 * <p>Lua raises errors with {@code longjmp}, which must never pass over a Java frame. Any allocation can raise one, by
 * starting a finalizer where a script has used up its call depth. So this is the stack of a Lua thread that runs no
 * script, and values are moved to it and back.
 */
public final class LuaStack {
    static final int REGISTRY = Lua51Consts.LUA_REGISTRYINDEX;
    /** What one step of a conversion may push, the calls that it makes included. */
    static final int WORKING_SLOTS = 8;

    private static final int OBJECT_BYTES = 64;
    private static final int SLOT_BYTES = 40;
    /** As far as Lua itself follows {@code __index}. */
    private static final int MAX_INHERITANCE = 100;

    private final LuaApi natives;
    private final long thread;
    private final LuaHeap heap;
    private final LuaStringBuffer stringBuffer;

    LuaStack(LuaApi natives, long thread, LuaHeap heap, LuaStringBuffer stringBuffer) {
        this.natives = natives;
        this.thread = thread;
        this.heap = heap;
        this.stringBuffer = stringBuffer;
    }

    public LuaHeap heap() {
        return heap;
    }

    public int size() {
        return natives.lua_gettop(thread);
    }

    public void truncate(int size) {
        natives.lua_settop(thread, size);
    }

    public void pop(int count) {
        natives.lua_settop(thread, -count - 1);
    }

    /** Makes room for one more level of a conversion. False if the stack has reached its 8,000 slots. */
    public boolean deepen() {
        return natives.lua_checkstack(thread, WORKING_SLOTS) != 0;
    }

    public LuaType type(int index) {
        return LuaType.ofCode(natives.lua_type(thread, index));
    }

    public boolean isAbsent(int index) {
        return natives.lua_isnoneornil(thread, index) != 0;
    }

    /** Whether it is a number, or a string that reads as one. */
    public boolean isNumeric(int index) {
        return natives.lua_isnumber(thread, index) != 0;
    }

    /** Whether it is a string or a number. */
    public boolean isText(int index) {
        return natives.lua_isstring(thread, index) != 0;
    }

    public boolean truth(int index) {
        return natives.lua_toboolean(thread, index) != 0;
    }

    /** Zero unless it {@link #isNumeric is numeric}. */
    public double number(int index) {
        return natives.lua_tonumber(thread, index);
    }

    /** The length of a string or a table. */
    public long length(int index) {
        return natives.lua_objlen(thread, index);
    }

    /** A copy of a string. A number is first turned into one, in its place on the stack. */
    public Slice bytes(int index) {
        byte[] copy = new byte[Math.toIntExact(length(index))];
        natives.copyString(thread, index, copy, 0, copy.length);
        return Slice.of(copy);
    }

    /** As {@link #bytes}, one character for each byte. */
    public String text(int index) {
        return bytes(index).toString();
    }

    /** As {@link #text}, up to the first zero byte: where Redis takes a C string, that is all it sees. */
    public String textToZero(int index) {
        String text = text(index);
        int zero = text.indexOf('\0');
        return zero < 0 ? text : text.substring(0, zero);
    }

    /** Extends {@code target} by the string at an index. */
    public void appendTo(Sds target, int index) {
        long length = length(index);
        heap.checkSize(target.length() + length);
        int offset = target.extend(Math.toIntExact(length));
        natives.copyString(thread, index, target.array(), offset, (int) length);
    }

    public double numberArgument(int index) {
        double value = number(index);
        if (value == 0 && !isNumeric(index)) {
            throw wrongType(index, LuaType.NUMBER);
        }
        return value;
    }

    public long integerArgument(int index) {
        return toInteger(numberArgument(index));
    }

    public long integerArgument(int index, long ifAbsent) {
        return isAbsent(index) ? ifAbsent : integerArgument(index);
    }

    public Slice stringArgument(int index) {
        if (!isText(index)) {
            throw wrongType(index, LuaType.STRING);
        }
        return bytes(index);
    }

    /** Drops the fraction. What does not fit becomes the least long, as in Redis on x86-64. */
    public static long toInteger(double value) {
        return value < 0x1p63 ? (long) value : Long.MIN_VALUE;
    }

    public void pushNil() {
        natives.lua_pushnil(thread);
    }

    /** Pushes {@code cjson.null}. */
    public void pushNull() {
        natives.lua_pushlightuserdata(thread, 0);
    }

    public void pushBoolean(boolean value) {
        natives.lua_pushboolean(thread, value ? 1 : 0);
    }

    public void pushNumber(double value) {
        natives.lua_pushnumber(thread, value);
    }

    public void pushString(byte[] array, int offset, int length) {
        if (!natives.pushIfInterned(thread, array, offset, length)) {
            heap.charge((long) OBJECT_BYTES + length);
            stringBuffer.push(array, offset, length);
        }
    }

    public void pushString(Slice bytes) {
        pushString(bytes.array(), bytes.offset(), bytes.length());
    }

    public void pushString(Sds bytes) {
        pushString(bytes.array(), 0, bytes.length());
    }

    public void pushString(String latin1) {
        pushString(Slice.of(latin1));
    }

    /** Pushes an empty table with room for so many items in sequence. */
    public void pushTable(int items) {
        heap.charge(OBJECT_BYTES + (long) SLOT_BYTES * items);
        natives.lua_createtable(thread, items, 0);
    }

    public void pushCopy(int index) {
        natives.lua_pushvalue(thread, index);
    }

    /** Pushes a table's item, which may be nil. */
    public void pushItem(int table, int position) {
        natives.lua_rawgeti(thread, table, position);
    }

    /** Pushes a field of the table on top, and returns its type. */
    public LuaType pushField(String name) {
        pushString(name);
        getEntry();
        return type(-1);
    }

    /** Replaces a key with its value in the table beneath it. */
    public void getEntry() {
        natives.lua_rawget(thread, -2);
    }

    /** Whether the value on top can stand in for {@link #pushTable a new table} once all its items have been set. */
    public boolean isBareList(int items) {
        return natives.isBareList(thread, -1, items);
    }

    /** Whether the metatable of the table on top has a true value under this name, itself or in a table it inherits. */
    public boolean hasMetaflag(String name) {
        if (natives.lua_getmetatable(thread, -1) == 0) {
            return false;
        }
        int table = size() - 1;
        boolean set = false;
        for (int link = 0; link < MAX_INHERITANCE; link++) {
            if (pushField(name) != LuaType.NIL) {
                set = truth(-1);
                break;
            }
            if (natives.lua_getmetatable(thread, -2) == 0 || pushField("__index") != LuaType.TABLE) {
                break;
            }
            replace(table + 1);
            truncate(table + 1);
        }
        truncate(table);
        return set;
    }

    /** Pops a table and makes it the metatable of the table beneath. */
    public void setMetatable() {
        natives.lua_setmetatable(thread, -2);
    }

    /** Pops a key of the table beneath it, nil at first, and pushes the next key and its value, if there is one. */
    public boolean next() {
        return natives.lua_next(thread, -2) != 0;
    }

    /** Pops a value into the table beneath it. */
    public void setItem(int position) {
        heap.charge(SLOT_BYTES);
        natives.lua_rawseti(thread, -2, position);
    }

    /** Pops a value and its key into the table beneath them. The key must be neither nil nor NaN. */
    public void setEntry() {
        heap.charge(SLOT_BYTES);
        natives.lua_rawset(thread, -3);
    }

    /** As {@link #setEntry}, for a key of any kind. */
    public void setEntryChecked() {
        LuaType key = type(-2);
        if (key == LuaType.NIL || (key == LuaType.NUMBER && Double.isNaN(number(-2)))) {
            throw LuaError.bare("table index is " + (key == LuaType.NIL ? "nil" : "NaN"));
        }
        setEntry();
    }

    /** Pops a value into the table beneath it. */
    public void setField(String name) {
        pushString(name);
        sink(-2);
        setEntry();
    }

    /** Moves the top value down to {@code index}. */
    public void sink(int index) {
        natives.lua_insert(thread, index);
    }

    /** Pops a value into the place of another. */
    public void replace(int index) {
        natives.lua_replace(thread, index);
    }

    /** Pops a value and keeps it from the collector. Returns its handle. */
    public int keep() {
        return natives.luaL_ref(thread, REGISTRY);
    }

    public int keep(String constant) {
        pushString(constant);
        return keep();
    }

    public void pushKept(int handle) {
        natives.lua_rawgeti(thread, REGISTRY, handle);
    }

    public void release(int handle) {
        natives.luaL_unref(thread, REGISTRY, handle);
    }

    /** Calls one of our own Lua functions, which lies beneath its arguments. It must not call a host function. */
    public void call(int arguments, int results) {
        if (natives.lua_pcall(thread, arguments, results, 0) != 0) {
            throw new IllegalStateException("The sandbox failed: " + text(-1));
        }
    }

    private LuaError wrongType(int index, LuaType expected) {
        return LuaError.badArgument(
                index, expected.word() + " expected, got " + type(index).word());
    }
}
