package dev.tazza.script.library;

import dev.tazza.bytes.Slice;
import dev.tazza.script.lua.LuaError;
import dev.tazza.script.lua.LuaStack;
import dev.tazza.script.lua.LuaState;

/** {@code cmsgpack}: MessagePack without its binary and extension types. */
public final class MessagePackLibrary {
    // The first bytes of values. A family's wider members follow its first; a "fix" form has a number in its low bits.
    static final int FIX_MAP = 0x80;
    static final int FIX_ARRAY = 0x90;
    static final int FIX_STRING = 0xA0;
    static final int NIL = 0xC0;
    static final int FALSE = 0xC2;
    static final int TRUE = 0xC3;
    static final int FLOAT_32 = 0xCA;
    static final int FLOAT_64 = 0xCB;
    static final int UNSIGNED_8 = 0xCC;
    static final int SIGNED_8 = 0xD0;
    static final int STRING_8 = 0xD9;
    static final int ARRAY_16 = 0xDC;
    static final int MAP_16 = 0xDE;
    static final int NEGATIVE_FIX = 0xE0;

    private MessagePackLibrary() {}

    /** Pushes the library. */
    public static void push(LuaState state) {
        state.stack().pushTable(0);
        state.define("pack", MessagePackLibrary::pack);
        state.define("unpack", (stack, count) -> unpack(stack, 0, 0));
        state.define("unpack_one", (stack, count) -> unpack(stack, 1, stack.integerArgument(2, 0)));
        state.define(
                "unpack_limit", (stack, count) -> unpack(stack, stack.integerArgument(2), stack.integerArgument(3, 0)));
        state.stack().pushString("cmsgpack");
        state.stack().setField("_NAME");
        state.stack().pushString("lua-cmsgpack 0.4.0");
        state.stack().setField("_VERSION");
    }

    private static int pack(LuaStack stack, int count) {
        if (count == 0) {
            throw LuaError.badArgument(0, "MessagePack pack needs input.");
        }
        stack.pushString(new MessagePackEncoder(stack).encodeArguments(count));
        return 1;
    }

    /** With a limit or an offset, the first result is the offset to go on from, or -1 at the end. */
    private static int unpack(LuaStack stack, long limit, long offset) {
        Slice input = stack.stringArgument(1);
        if (offset < 0 || limit < 0) {
            throw LuaError.of("Invalid request to unpack with offset of " + (int) offset + " and limit of "
                    + input.length() + ".");
        }
        if (offset > input.length()) {
            throw LuaError.of("Start offset " + (int) offset + " greater than input length " + input.length() + ".");
        }
        boolean whole = limit == 0 && offset == 0;
        MessagePackDecoder decoder = new MessagePackDecoder(stack, input, (int) offset);
        int values = 0;
        for (; decoder.position() < input.length() && (whole || values < limit); values++) {
            decoder.deepen();
            decoder.pushValue();
        }
        if (whole) {
            return values;
        }
        stack.pushNumber(decoder.position() < input.length() ? decoder.position() : -1);
        stack.sink(-values - 1);
        return values + 1;
    }
}
