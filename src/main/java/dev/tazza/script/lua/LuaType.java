package dev.tazza.script.lua;

/** The types of Lua values, in the order of their codes in the C interface. */
public enum LuaType {
    NONE("no value"),
    NIL("nil"),
    BOOLEAN("boolean"),
    /** The only one that a script can get is {@code cjson.null}. */
    LIGHT_USERDATA("userdata"),
    NUMBER("number"),
    STRING("string"),
    TABLE("table"),
    FUNCTION("function"),
    USERDATA("userdata"),
    THREAD("thread");

    private static final LuaType[] ALL = values();

    private final String word;

    LuaType(String word) {
        this.word = word;
    }

    static LuaType ofCode(int code) {
        return ALL[code + 1];
    }

    /** As Lua's messages name it. */
    public String word() {
        return word;
    }
}
