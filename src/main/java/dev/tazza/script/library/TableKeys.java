package dev.tazza.script.library;

import dev.tazza.script.lua.LuaStack;
import dev.tazza.script.lua.LuaType;

/** The step by which both encoders tell arrays from maps. */
final class TableKeys {
    private TableKeys() {}

    /** After {@link LuaStack#next()}: the key if it can be a position in an array, or else 0. */
    static int popValueAndReadPosition(LuaStack stack) {
        stack.pop(1);
        double key = stack.type(-1) == LuaType.NUMBER ? stack.number(-1) : 0;
        return key >= 1 && key == (int) key ? (int) key : 0;
    }
}
