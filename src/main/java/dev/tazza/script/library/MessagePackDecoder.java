package dev.tazza.script.library;

import static dev.tazza.script.library.MessagePackLibrary.ARRAY_16;
import static dev.tazza.script.library.MessagePackLibrary.FALSE;
import static dev.tazza.script.library.MessagePackLibrary.FIX_ARRAY;
import static dev.tazza.script.library.MessagePackLibrary.FIX_MAP;
import static dev.tazza.script.library.MessagePackLibrary.FIX_STRING;
import static dev.tazza.script.library.MessagePackLibrary.FLOAT_32;
import static dev.tazza.script.library.MessagePackLibrary.FLOAT_64;
import static dev.tazza.script.library.MessagePackLibrary.MAP_16;
import static dev.tazza.script.library.MessagePackLibrary.NEGATIVE_FIX;
import static dev.tazza.script.library.MessagePackLibrary.NIL;
import static dev.tazza.script.library.MessagePackLibrary.SIGNED_8;
import static dev.tazza.script.library.MessagePackLibrary.STRING_8;
import static dev.tazza.script.library.MessagePackLibrary.TRUE;
import static dev.tazza.script.library.MessagePackLibrary.UNSIGNED_8;

import dev.tazza.bytes.Slice;
import dev.tazza.script.lua.LuaError;
import dev.tazza.script.lua.LuaStack;

/**
 * Reads MessagePack into Lua values. Tables grow an entry at a time: the input's counts cannot be trusted, and the way
 * a table grew decides its order and, if it has holes, its length.
 */
final class MessagePackDecoder {
    private final LuaStack stack;
    private final Slice input;
    private int position;

    MessagePackDecoder(LuaStack stack, Slice input, int position) {
        this.stack = stack;
        this.input = input;
        this.position = position;
    }

    int position() {
        return position;
    }

    void deepen() {
        if (!stack.deepen()) {
            throw LuaError.of(
                    "stack overflow (too many return values at once; use unpack_one or unpack_limit instead.)");
        }
    }

    void pushValue() {
        int tag = input.at(take(1));
        if (tag < FIX_MAP || tag >= NEGATIVE_FIX) {
            stack.pushNumber((byte) tag);
        } else if (tag < FIX_ARRAY) {
            map(tag - FIX_MAP);
        } else if (tag < FIX_STRING) {
            array(tag - FIX_ARRAY);
        } else if (tag < NIL) {
            string(tag - FIX_STRING);
        } else {
            pushTagged(tag);
        }
    }

    private void pushTagged(int tag) {
        switch (tag) {
            case NIL -> stack.pushNil();
            case FALSE, TRUE -> stack.pushBoolean(tag == TRUE);
            case FLOAT_32 -> stack.pushNumber(Float.intBitsToFloat((int) unsigned(Float.BYTES)));
            case FLOAT_64 -> stack.pushNumber(Double.longBitsToDouble(unsigned(Double.BYTES)));
            case UNSIGNED_8, UNSIGNED_8 + 1, UNSIGNED_8 + 2, UNSIGNED_8 + 3 ->
                stack.pushNumber((double) unsigned(1 << (tag - UNSIGNED_8)));
            case SIGNED_8, SIGNED_8 + 1, SIGNED_8 + 2, SIGNED_8 + 3 ->
                stack.pushNumber((double) signed(1 << (tag - SIGNED_8)));
            case STRING_8, STRING_8 + 1, STRING_8 + 2 -> string(unsigned(1 << (tag - STRING_8)));
            case ARRAY_16, ARRAY_16 + 1 -> array(unsigned(2 << (tag - ARRAY_16)));
            case MAP_16, MAP_16 + 1 -> map(unsigned(2 << (tag - MAP_16)));
            default -> throw LuaError.of("Bad data format in input.");
        }
    }

    private void string(long length) {
        stack.pushString(input.array(), input.offset() + take(length), (int) length);
    }

    private void array(long length) {
        deepen();
        stack.pushTable(0);
        for (int i = 0; i < length; i++) {
            pushValue();
            stack.setItem(i + 1);
        }
    }

    private void map(long entries) {
        deepen();
        stack.pushTable(0);
        for (long i = 0; i < entries; i++) {
            pushValue();
            pushValue();
            stack.setEntryChecked();
        }
    }

    private long signed(int bytes) {
        int spare = Long.SIZE - bytes * Byte.SIZE;
        return unsigned(bytes) << spare >> spare;
    }

    private long unsigned(int bytes) {
        long value = 0;
        for (int at = take(bytes); at < position; at++) {
            value = value << Byte.SIZE | input.at(at);
        }
        return value;
    }

    /** Steps over some bytes and returns where they begin. */
    private int take(long bytes) {
        if (bytes > input.length() - position) {
            throw LuaError.of("Missing bytes in input.");
        }
        position += (int) bytes;
        return position - (int) bytes;
    }
}
