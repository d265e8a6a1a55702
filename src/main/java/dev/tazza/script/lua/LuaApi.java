package dev.tazza.script.lua;

import static java.util.Objects.requireNonNull;

import java.nio.ByteBuffer;
import party.iroiro.luajava.lua51.Lua51Natives;

/** Lua's C interface for one interpreter. Here each call crosses JNI; {@link DirectLuaApi} spares most of them that. */
class LuaApi extends Lua51Natives {
    /** Copies all {@code length} bytes of the string at an index. */
    void copyString(long thread, int index, byte[] target, int offset, int length) {
        requireNonNull((ByteBuffer) luaJ_todirectbuffer(thread, index)).get(0, target, offset, length);
    }

    /** Pushes a string and returns true if Lua is known to have it already. */
    boolean pushIfInterned(long thread, byte[] array, int offset, int length) {
        return false;
    }

    /** Whether the value at an index is known to be a table with room for just {@code items}, and with nothing else. */
    boolean isBareList(long thread, int index, int items) {
        return false;
    }
}
