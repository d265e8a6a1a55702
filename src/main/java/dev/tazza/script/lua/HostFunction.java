package dev.tazza.script.lua;

/** A Lua function that is written in Java. It may throw {@link LuaError}. */
@FunctionalInterface
public interface HostFunction {
    /** In place of a number of results: raises the value on top of the stack as an error. */
    int RAISE = -1;

    /** Finds its arguments at 1 to {@code count}, leaves its results on top and returns how many they are. */
    int call(LuaStack stack, int count);
}
