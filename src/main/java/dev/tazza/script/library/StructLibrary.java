package dev.tazza.script.library;

import dev.tazza.bytes.Slice;
import dev.tazza.encoding.Sds;
import dev.tazza.script.lua.LuaError;
import dev.tazza.script.lua.LuaStack;
import dev.tazza.script.lua.LuaState;

/** {@code struct}: converts between Lua values and C-like records. */
public final class StructLibrary {
    private StructLibrary() {}

    /** Pushes the library. */
    public static void push(LuaState state) {
        state.stack().pushTable(0);
        state.define("pack", StructLibrary::pack);
        state.define("unpack", StructLibrary::unpack);
        state.define("size", StructLibrary::size);
    }

    private static int pack(LuaStack stack, int count) {
        StructFormat format = new StructFormat(stack.stringArgument(1));
        Sds out = new Sds();
        // A missing value is reported as nil, as Redis does.
        stack.pushNil();
        for (int argument = 2; format.next(); stack.heap().checkSize(out.length())) {
            for (int padding = format.padding(out.length()); padding > 0; padding--) {
                out.append(0);
            }
            switch (format.option) {
                case 'b', 'B', 'h', 'H', 'l', 'L', 'T', 'i', 'I' ->
                    write(out, format, toBits(stack.numberArgument(argument++)));
                case 'f' -> write(out, format, Float.floatToRawIntBits((float) stack.numberArgument(argument++)));
                case 'd' -> write(out, format, Double.doubleToRawLongBits(stack.numberArgument(argument++)));
                case 'c', 's' -> writeString(out, format, stack, argument++);
                case 'x' -> out.append(0);
                default -> format.applyControl();
            }
        }
        stack.pushString(out);
        return 1;
    }

    private static void writeString(Sds out, StructFormat format, LuaStack stack, int argument) {
        Slice text = stack.stringArgument(argument);
        if (text.length() < format.size) {
            throw LuaError.badArgument(argument + 1, "string too short");
        }
        out.append(format.size == 0 ? text : text.sub(0, format.size));
        if (format.option == 's') {
            out.append(0);
        }
    }

    private static void write(Sds out, StructFormat format, long bits) {
        for (int i = 0; i < format.size; i++) {
            int significance = format.bigEndian ? format.size - 1 - i : i;
            out.append(significance < Long.BYTES ? (int) (bits >>> (significance * Byte.SIZE)) : 0);
        }
    }

    /** Numbers from 2^63 up are taken as unsigned. */
    private static long toBits(double value) {
        return value >= 0x1p63 ? LuaStack.toInteger(value - 0x1p63) ^ Long.MIN_VALUE : LuaStack.toInteger(value);
    }

    /** The last result is the position after the record. */
    private static int unpack(LuaStack stack, int count) {
        StructFormat format = new StructFormat(stack.stringArgument(1));
        Slice data = stack.stringArgument(2);
        long offset = stack.integerArgument(3, 1) - 1;
        if (offset == -1) {
            throw LuaError.badArgument(3, "offset must be 1 or greater");
        }
        stack.truncate(0);
        while (format.next()) {
            offset += format.padding(offset);
            checkRoom(data, offset, format.size);
            if (!stack.deepen()) {
                throw LuaError.of("stack overflow (too many results)");
            }
            offset += pushValue(stack, format, data.sub((int) offset, data.length()));
        }
        stack.pushNumber((double) (offset + 1));
        return stack.size();
    }

    /** Returns the number of bytes that it has read. */
    private static int pushValue(LuaStack stack, StructFormat format, Slice rest) {
        switch (format.option) {
            case 'b', 'h', 'l', 'i' -> stack.pushNumber((double) signed(read(rest, format), format.size));
            case 'B', 'H', 'L', 'T', 'I' -> stack.pushNumber(unsigned(read(rest, format)));
            case 'f' -> stack.pushNumber(Float.intBitsToFloat((int) read(rest, format)));
            case 'd' -> stack.pushNumber(Double.longBitsToDouble(read(rest, format)));
            case 'c' -> {
                return pushCounted(stack, format.size, rest);
            }
            case 's' -> {
                return pushTerminated(stack, rest);
            }
            case 'x' -> {}
            default -> format.applyControl();
        }
        return format.size;
    }

    /** With a size of 0, the value before gives the size and is dropped. */
    private static int pushCounted(LuaStack stack, int size, Slice rest) {
        long length = size;
        if (size == 0) {
            if (stack.size() == 0 || !stack.isNumeric(-1)) {
                throw LuaError.of("format 'c0' needs a previous size");
            }
            length = toBits(stack.number(-1));
            stack.pop(1);
            checkRoom(rest, 0, length);
        }
        stack.pushString(rest.sub(0, (int) length));
        return (int) length;
    }

    private static int pushTerminated(LuaStack stack, Slice rest) {
        for (int length = 0; length < rest.length(); length++) {
            if (rest.at(length) == 0) {
                stack.pushString(rest.sub(0, length));
                return length + 1;
            }
        }
        throw LuaError.of("unfinished string in data");
    }

    private static void checkRoom(Slice data, long offset, long size) {
        if (offset < 0 || size < 0 || size > data.length() - offset) {
            throw LuaError.badArgument(2, "data string too short");
        }
    }

    private static long read(Slice data, StructFormat format) {
        long bits = 0;
        for (int i = 0; i < format.size; i++) {
            bits = bits << Byte.SIZE | data.at(format.bigEndian ? i : format.size - 1 - i);
        }
        return bits;
    }

    private static long signed(long bits, int bytes) {
        int spare = Math.max(0, Long.SIZE - bytes * Byte.SIZE);
        return bits << spare >> spare;
    }

    /** Keeping the lowest bit while halving makes the conversion round as the whole number would. */
    private static double unsigned(long bits) {
        return bits >= 0 ? (double) bits : 2 * (double) (bits >>> 1 | (bits & 1));
    }

    private static int size(LuaStack stack, int count) {
        StructFormat format = new StructFormat(stack.stringArgument(1));
        long total = 0;
        while (format.next()) {
            if (format.option == 's' || (format.option == 'c' && format.size == 0)) {
                throw LuaError.badArgument(1, "option '" + (format.option == 's' ? "s" : "c0") + "' has no fixed size");
            }
            total += (long) format.padding(total) + format.size;
            if (format.option >= 0x80 || !Character.isLetterOrDigit(format.option)) {
                format.applyControl();
            }
        }
        stack.pushNumber((double) total);
        return 1;
    }
}
