package dev.tazza.script.library;

import dev.tazza.bytes.Slice;
import dev.tazza.encoding.Sds;
import dev.tazza.script.library.StructField.Layout;
import dev.tazza.script.lua.LuaError;
import dev.tazza.script.lua.LuaStack;
import java.util.Arrays;

/** A record that {@code struct.pack} is filling from its arguments. */
final class StructWriter {
    private final LuaStack stack;
    private final Sds bytes = new Sds();
    /** The last argument that was used. The first is the format. */
    private int argument = 1;

    StructWriter(LuaStack stack) {
        this.stack = stack;
        // A missing value is reported as nil.
        stack.pushNil();
    }

    Sds bytes() {
        return bytes;
    }

    double nextNumber() {
        return stack.numberArgument(++argument);
    }

    void copyNextString() {
        append(stack.stringArgument(++argument));
    }

    void copyStartOfNextString(int length) {
        Slice text = stack.stringArgument(++argument);
        if (text.length() < length) {
            // Redis names the argument after the short one.
            throw LuaError.badArgument(argument + 1, "string too short");
        }
        append(text.sub(0, length));
    }

    void zeros(int count) {
        int from = bytes.extend(count);
        Arrays.fill(bytes.array(), from, from + count, (byte) 0);
    }

    void bits(Layout layout, long bits) {
        zeros(layout.gapAt(bytes.length()));
        for (int i = 0; i < layout.bytes(); i++) {
            int shift = layout.shiftOf(i);
            bytes.append(shift < Long.SIZE ? (int) (bits >>> shift) : 0);
        }
    }

    private void append(Slice text) {
        stack.heap().checkSize((long) bytes.length() + text.length());
        bytes.append(text);
    }
}
