package dev.tazza.script.lua;

import java.nio.ByteBuffer;
import java.util.UUID;
import party.iroiro.luajava.lua51.Lua51Natives;

/**
 * Carries bytes into Lua. The binding can only push text, but it can show Java the memory of a Lua string. So one
 * string, which no script ever sees, is overwritten from Java, and {@code string.sub} cuts real strings out of it.
 * That is binary-safe, and cheaper than the binding's push, which converts each character.
 *
 * <pre>
 * | secret: 32 bytes | room: 8 KiB |
 * </pre>
 *
 * Lua shares strings that are equal. The secret keeps a script from making one that equals the mailbox.
 */
final class LuaStringBuffer {
    private static final int SECRET_BYTES = 32;
    private static final int ROOM_BYTES = 8 << 10;
    /** A long string is joined from pieces, this many at a time. */
    private static final int PIECES = 256;

    private final Lua51Natives natives;
    private final long thread;
    private final ByteBuffer room;
    private final int mailbox;
    private final int substring;

    LuaStringBuffer(Lua51Natives natives, long thread) {
        this.natives = natives;
        this.thread = thread;
        natives.lua_pushstring(thread, UUID.randomUUID().toString().replace("-", "") + " ".repeat(ROOM_BYTES));
        room = ((ByteBuffer) natives.luaJ_todirectbuffer(thread, -1)).slice(SECRET_BYTES, ROOM_BYTES);
        mailbox = natives.luaL_ref(thread, LuaStack.REGISTRY);
        natives.luaL_dostring(thread, "return string.sub");
        substring = natives.luaL_ref(thread, LuaStack.REGISTRY);
    }

    /** Pushes a string. */
    void push(byte[] array, int offset, int length) {
        if (length > ROOM_BYTES) {
            pushInPieces(array, offset, length);
            return;
        }
        room.put(0, array, offset, length);
        natives.lua_rawgeti(thread, LuaStack.REGISTRY, substring);
        natives.lua_rawgeti(thread, LuaStack.REGISTRY, mailbox);
        natives.lua_pushnumber(thread, SECRET_BYTES + 1);
        natives.lua_pushnumber(thread, SECRET_BYTES + length);
        if (natives.lua_pcall(thread, 3, 1, 0) != 0) {
            throw LuaError.fatal("not enough memory");
        }
    }

    /** Native memory of at least this size, on loan until the next push. */
    ByteBuffer borrow(int bytes) {
        return bytes <= ROOM_BYTES ? room : ByteBuffer.allocateDirect(bytes);
    }

    private void pushInPieces(byte[] array, int offset, int length) {
        int pieceBytes = Math.max(ROOM_BYTES, length / PIECES + 1);
        if (natives.lua_checkstack(thread, PIECES + LuaStack.WORKING_SLOTS) == 0) {
            throw LuaError.of("stack overflow");
        }
        int pieces = 0;
        for (int left = length; left > 0; left -= pieceBytes, pieces++) {
            push(array, offset + length - left, Math.min(left, pieceBytes));
        }
        natives.lua_concat(thread, pieces);
    }
}
