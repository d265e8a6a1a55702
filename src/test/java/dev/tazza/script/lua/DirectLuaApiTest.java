package dev.tazza.script.lua;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertInstanceOf;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static party.iroiro.luajava.lua51.Lua51Consts.LUA_GCSTEP;
import static party.iroiro.luajava.lua51.Lua51Consts.LUA_TSTRING;
import static party.iroiro.luajava.lua51.Lua51Consts.LUA_TTABLE;

import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import party.iroiro.luajava.lua51.Lua51;

/** The same random calls go to two interpreters, one through JNI alone, and must show the same values. */
class DirectLuaApiTest {
    private static final int DEPTH = 24;
    private static final int POSITIONS = 7;

    @BeforeAll
    static void loadLibrary() {
        NativeLibrary.load();
    }

    @Test
    void agreesWithLuaItself() {
        for (int seed = 0; seed < 20; seed++) {
            try (Lua51 plain = new Lua51();
                    Lua51 direct = new Lua51()) {
                LuaApi api = assertInstanceOf(DirectLuaApi.class, DirectLuaApi.ifPossible(direct.getPointer()));
                Walk expected = new Walk(new LuaApi(), plain.getPointer(), seed);
                Walk actual = new Walk(api, direct.getPointer(), seed);
                for (int step = 0; step < 3000; step++) {
                    assertEquals(expected.step(), actual.step(), "seed " + seed + ", step " + step);
                }
            }
        }
    }

    @Test
    void findsTheStringsThatLuaHas() {
        try (Lua51 lua = new Lua51()) {
            long thread = lua.getPointer();
            LuaApi api = DirectLuaApi.ifPossible(thread);
            for (int length = 0; length < 32; length++) {
                api.luaL_dostring(thread, "return '" + "\\200".repeat(length) + "'");
                byte[] bytes = "\u00c8".repeat(length).getBytes(ISO_8859_1);
                assertTrue(api.pushIfInterned(thread, bytes, 0, length));
                assertEquals(1, api.lua_rawequal(thread, -1, -2));
                assertFalse(api.pushIfInterned(thread, new byte[length + 1], 0, length + 1));
                api.lua_settop(thread, 0);
            }
        }
    }

    @Test
    void refusesToWritePastTheStack() {
        try (Lua51 lua = new Lua51()) {
            LuaApi api = DirectLuaApi.ifPossible(lua.getPointer());
            assertThrows(IllegalStateException.class, () -> {
                for (int i = 0; i < 10_000; i++) {
                    api.lua_pushnil(lua.getPointer());
                }
            });
        }
    }

    private static final class Walk {
        private final LuaApi api;
        private final long thread;
        private final long other;
        private final Random random;

        Walk(LuaApi api, long thread, int seed) {
            this.api = api;
            this.thread = thread;
            random = new Random(seed);
            other = api.lua_newthread(thread);
            api.luaL_ref(thread, LuaStack.REGISTRY);
        }

        /** Makes one change, and describes a value. */
        List<Object> step() {
            api.lua_checkstack(thread, DEPTH);
            int size = api.lua_gettop(thread);
            if (size == 0 || size > DEPTH) {
                api.lua_settop(thread, 1 + random.nextInt(DEPTH / 2));
            } else {
                change(anyIndex(size), size);
            }
            int index = anyIndex(api.lua_gettop(thread) + 1);
            return describe(index < -api.lua_gettop(thread) ? 1 : index);
        }

        private void change(int index, int size) {
            boolean table = api.lua_type(thread, index) == LUA_TTABLE;
            switch (random.nextInt(table ? 18 : 11)) {
                case 0 -> api.lua_pushnil(thread);
                case 1 -> api.lua_pushboolean(thread, random.nextInt(3));
                case 2 -> api.lua_pushnumber(thread, random.nextGaussian());
                case 3 -> pushText();
                case 4, 5 -> api.lua_createtable(thread, random.nextInt(POSITIONS), 0);
                case 6 -> api.lua_pushvalue(thread, index);
                case 7 -> api.lua_settop(thread, -1 - random.nextInt(Math.min(size, 3)));
                case 8 -> moveAwayAndBack(random.nextInt(Math.min(size, 8) + 1));
                // Small steps leave tables black, so that a missed barrier frees a string that is in use.
                case 9, 10 -> api.lua_gc(thread, LUA_GCSTEP, 0);
                case 11, 12, 13 -> api.lua_rawgeti(thread, index, random.nextInt(POSITIONS + 1));
                case 14, 15, 16 -> {
                    pushText();
                    api.lua_rawseti(thread, index < 0 ? index - 1 : index, random.nextInt(POSITIONS + 1));
                }
                default -> {
                    api.lua_createtable(thread, 0, 0);
                    api.lua_setmetatable(thread, index < 0 ? index - 1 : index);
                }
            }
        }

        /** Few letters make short texts recur, also after they have become garbage. */
        private void pushText() {
            String text = random.nextBoolean() ? text() : "ab".repeat(random.nextInt(18)) + random.nextInt(3);
            byte[] bytes = (" " + text).getBytes(ISO_8859_1);
            if (!api.pushIfInterned(thread, bytes, 1, text.length())) {
                api.lua_pushstring(thread, text);
            }
        }

        private void moveAwayAndBack(int count) {
            api.lua_xmove(thread, other, count);
            assertEquals(count, api.lua_gettop(other));
            api.lua_xmove(other, thread, count);
        }

        private List<Object> describe(int index) {
            int type = api.lua_type(thread, index);
            List<Object> facts = new ArrayList<>(List.of(
                    api.lua_gettop(thread),
                    type,
                    api.lua_isnoneornil(thread, index),
                    api.lua_toboolean(thread, index),
                    api.lua_tonumber(thread, index)));
            if (type == LUA_TSTRING) {
                byte[] bytes = new byte[(int) api.lua_objlen(thread, index) + 2];
                api.copyString(thread, index, bytes, 1, bytes.length - 2);
                facts.add(HexFormat.of().formatHex(bytes));
            } else if (type == LUA_TTABLE) {
                facts.add(api.lua_getmetatable(thread, index));
            }
            return facts;
        }

        private int anyIndex(int size) {
            return (1 + random.nextInt(size)) * (random.nextBoolean() ? 1 : -1);
        }

        private String text() {
            StringBuilder text = new StringBuilder();
            random.ints(random.nextInt(random.nextInt(8) == 0 ? 700 : 20), '0', 'z')
                    .forEach(character -> text.append((char) character));
            return text.toString();
        }
    }
}
