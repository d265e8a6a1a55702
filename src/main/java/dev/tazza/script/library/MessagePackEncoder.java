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

import dev.tazza.encoding.Sds;
import dev.tazza.script.lua.LuaError;
import dev.tazza.script.lua.LuaStack;

/** Writes Lua values as MessagePack, each in its shortest form. What has no form is written as nil. */
final class MessagePackEncoder {
    /** Deeper tables become nil, which also ends a cycle. */
    private static final int MAX_DEPTH = 16;

    private final LuaStack stack;
    private final Sds out = new Sds();

    MessagePackEncoder(LuaStack stack) {
        this.stack = stack;
    }

    Sds encodeArguments(int count) {
        for (int i = 1; i <= count; i++) {
            stack.pushCopy(i);
            value(0);
        }
        return out;
    }

    /** Writes the top value and pops it. */
    private void value(int depth) {
        switch (stack.type(-1)) {
            case STRING -> string();
            case NUMBER -> number(stack.number(-1));
            case BOOLEAN -> out.append(stack.truth(-1) ? TRUE : FALSE);
            case TABLE -> table(depth);
            default -> out.append(NIL);
        }
        stack.pop(1);
        stack.heap().checkSize(out.length());
    }

    private void string() {
        long length = stack.length(-1);
        if (length < NIL - FIX_STRING) {
            out.append(FIX_STRING + (int) length);
        } else {
            inShortestWidth(STRING_8, 1, length, false);
        }
        stack.appendTo(out, -1);
    }

    private void number(double value) {
        long integer = LuaStack.toInteger(value);
        if ((double) integer == value) {
            integer(integer);
        } else if ((float) value == value) {
            tagged(FLOAT_32, Float.floatToRawIntBits((float) value), Float.BYTES);
        } else {
            tagged(FLOAT_64, Double.doubleToRawLongBits(value), Double.BYTES);
        }
    }

    private void integer(long value) {
        if (value >= (byte) NEGATIVE_FIX && value < FIX_MAP) {
            out.append((int) value);
        } else {
            inShortestWidth(value < 0 ? SIGNED_8 : UNSIGNED_8, 1, value, value < 0);
        }
    }

    private void table(int depth) {
        if (depth == MAX_DEPTH) {
            out.append(NIL);
            return;
        }
        if (!stack.deepen()) {
            throw LuaError.badArgument(0, "Too many arguments for MessagePack pack.");
        }
        int entries = 0;
        long greatest = 0;
        for (stack.pushNil(); stack.next(); entries++) {
            int position = TableKeys.popValueAndReadPosition(stack);
            greatest = Math.max(greatest, position == 0 ? Long.MAX_VALUE : position);
        }
        if (greatest == entries) {
            header(FIX_ARRAY, ARRAY_16, entries);
            for (int i = 1; i <= entries; i++) {
                stack.pushItem(-1, i);
                value(depth + 1);
            }
        } else {
            header(FIX_MAP, MAP_16, entries);
            for (stack.pushNil(); stack.next(); ) {
                stack.pushCopy(-2);
                value(depth + 1);
                value(depth + 1);
            }
        }
    }

    private void header(int fixTag, int wideTag, int entries) {
        if (entries < FIX_ARRAY - FIX_MAP) {
            out.append(fixTag + entries);
        } else {
            inShortestWidth(wideTag, 2, entries, false);
        }
    }

    /** Each tag after {@code firstTag} doubles the width. */
    private void inShortestWidth(int firstTag, int firstBytes, long value, boolean negative) {
        int bits = negative
                ? Long.SIZE + 1 - Long.numberOfLeadingZeros(~value)
                : Long.SIZE - Long.numberOfLeadingZeros(value);
        int tag = firstTag;
        int bytes = firstBytes;
        for (; bytes * Byte.SIZE < bits; bytes *= 2) {
            tag++;
        }
        tagged(tag, value, bytes);
    }

    private void tagged(int tag, long value, int bytes) {
        out.append(tag);
        for (int i = bytes - 1; i >= 0; i--) {
            out.append((int) (value >>> (i * Byte.SIZE)));
        }
    }
}
