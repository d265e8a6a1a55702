package dev.tazza.script.library;

import dev.tazza.bytes.Ascii;
import dev.tazza.bytes.Slice;
import dev.tazza.script.lua.LuaError;

/** Walks the format of a {@code struct} call, one option at a time. Sizes are those of 64-bit Linux. */
final class StructFormat {
    private static final int MAX_INTEGER_BYTES = 32;
    private static final int NATIVE_ALIGNMENT = 8;

    /** The current option's letter. */
    int option;
    /** The bytes that it takes, where the format alone decides that. */
    int size;

    boolean bigEndian;

    private final Slice text;
    private int position;
    private int alignment = 1;

    StructFormat(Slice text) {
        this.text = text;
    }

    boolean next() {
        option = peek();
        position++;
        size = switch (option) {
            case 'b', 'B', 'x' -> Byte.BYTES;
            case 'h', 'H' -> Short.BYTES;
            case 'f' -> Float.BYTES;
            case 'l', 'L', 'T', 'd' -> Long.BYTES;
            case 'c' -> number(1);
            case 'i', 'I' -> integerSize();
            default -> 0;
        };
        return option != 0;
    }

    /** The bytes to skip at {@code offset} before the current option's value. */
    int padding(long offset) {
        return size == 0 || option == 'c' ? 0 : (int) ((Math.min(size, alignment) - (offset & mask())) & mask());
    }

    /** Obeys an option that stands for no value. */
    void applyControl() {
        switch (option) {
            case ' ' -> {}
            case '<', '>' -> bigEndian = option == '>';
            case '!' -> {
                alignment = number(NATIVE_ALIGNMENT);
                if (Integer.bitCount(alignment) != 1) {
                    throw LuaError.of("alignment " + alignment + " is not a power of 2");
                }
            }
            default -> throw LuaError.badArgument(1, "invalid format option '" + (char) option + "'");
        }
    }

    private int mask() {
        return Math.min(size, alignment) - 1;
    }

    private int integerSize() {
        int bytes = number(Integer.BYTES);
        if (bytes > MAX_INTEGER_BYTES) {
            throw LuaError.of("integral size " + bytes + " is larger than limit of " + MAX_INTEGER_BYTES);
        }
        return bytes;
    }

    private int number(int ifAbsent) {
        int start = position;
        long value = 0;
        for (; Ascii.isDigit(peek()); position++) {
            value = 10 * value + peek() - '0';
            if (value > Integer.MAX_VALUE) {
                throw LuaError.of("integral size overflow");
            }
        }
        return position == start ? ifAbsent : (int) value;
    }

    private int peek() {
        return position < text.length() ? text.at(position) : 0;
    }
}
