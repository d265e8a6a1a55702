package dev.tazza.script.library;

import dev.tazza.bytes.Slice;
import dev.tazza.script.library.StructField.Layout;
import dev.tazza.script.lua.LuaError;
import dev.tazza.script.lua.LuaStack;

/** A record that {@code struct.unpack} is turning into results, which pile up on the stack. */
final class StructReader {
    private final LuaStack stack;
    private final Slice bytes;
    private long offset;
    private int results;

    /** The offset may lie outside the record, which then has nothing to give. */
    StructReader(LuaStack stack, Slice bytes, long offset) {
        this.stack = stack;
        this.bytes = bytes;
        this.offset = offset;
    }

    /** Adds the position of the first unread byte, and returns the number of results. */
    int finish() {
        give((double) (offset + 1));
        return results;
    }

    /** Steps over some bytes and returns where they begin. */
    int take(long count) {
        if (offset < 0 || count < 0 || count > bytes.length() - offset) {
            throw LuaError.badArgument(2, "data string too short");
        }
        offset += count;
        return (int) (offset - count);
    }

    long bits(Layout layout) {
        take(layout.gapAt(offset));
        int start = take(layout.bytes());
        long bits = 0;
        for (int i = 0; i < layout.bytes(); i++) {
            int shift = layout.shiftOf(i);
            bits |= shift < Long.SIZE ? (long) bytes.at(start + i) << shift : 0;
        }
        return bits;
    }

    int distanceToZero() {
        int start = take(0);
        for (int at = start; at < bytes.length(); at++) {
            if (bytes.at(at) == 0) {
                return at - start;
            }
        }
        throw LuaError.of("unfinished string in data");
    }

    /** Withdraws the last result, to serve as a length. */
    long takeBackLength() {
        take(0);
        if (results == 0 || !stack.isNumeric(-1)) {
            throw LuaError.of("format 'c0' needs a previous size");
        }
        double length = stack.number(-1);
        stack.pop(1);
        results--;
        return LuaStack.toInteger(length);
    }

    void give(double number) {
        makeRoom();
        stack.pushNumber(number);
    }

    void giveText(long length) {
        int start = take(length);
        makeRoom();
        stack.pushString(bytes.array(), bytes.offset() + start, (int) length);
    }

    private void makeRoom() {
        if (!stack.deepen()) {
            throw LuaError.of("stack overflow (too many results)");
        }
        results++;
    }
}
