package dev.tazza.script.library;

import dev.tazza.script.lua.HostFunction;
import dev.tazza.script.lua.LuaStack;
import dev.tazza.script.lua.LuaState;
import java.util.HexFormat;
import java.util.function.IntBinaryOperator;
import java.util.function.IntUnaryOperator;

/** {@code bit}: operations on numbers as signed 32-bit integers. */
public final class BitLibrary {
    /** Adding this rounds a number and leaves its low bits at the end of the mantissa. */
    private static final double ROUNDER = 0x1.8p52;

    private static final int HEX_DIGITS = 8;

    private BitLibrary() {}

    /** Pushes the library. */
    public static void push(LuaState state) {
        state.stack().pushTable(0);
        state.define("tobit", unary(bits -> bits));
        state.define("bnot", unary(bits -> ~bits));
        state.define("bswap", unary(Integer::reverseBytes));
        state.define("band", folding((a, b) -> a & b));
        state.define("bor", folding((a, b) -> a | b));
        state.define("bxor", folding((a, b) -> a ^ b));
        state.define("lshift", binary((bits, distance) -> bits << distance));
        state.define("rshift", binary((bits, distance) -> bits >>> distance));
        state.define("arshift", binary((bits, distance) -> bits >> distance));
        state.define("rol", binary(Integer::rotateLeft));
        state.define("ror", binary(Integer::rotateRight));
        state.define("tohex", BitLibrary::toHex);
    }

    private static HostFunction unary(IntUnaryOperator operation) {
        return (stack, count) -> result(stack, operation.applyAsInt(bits(stack, 1)));
    }

    private static HostFunction binary(IntBinaryOperator operation) {
        return (stack, count) -> result(stack, operation.applyAsInt(bits(stack, 1), bits(stack, 2)));
    }

    private static HostFunction folding(IntBinaryOperator operation) {
        return (stack, count) -> {
            int folded = bits(stack, 1);
            for (int i = count; i > 1; i--) {
                folded = operation.applyAsInt(folded, bits(stack, i));
            }
            return result(stack, folded);
        };
    }

    /** A negative width asks for capitals. */
    private static int toHex(LuaStack stack, int count) {
        int value = bits(stack, 1);
        long width = count < 2 ? HEX_DIGITS : bits(stack, 2);
        HexFormat format = width < 0 ? HexFormat.of().withUpperCase() : HexFormat.of();
        stack.pushString(format.toHexDigits(value, (int) Math.min(Math.abs(width), HEX_DIGITS)));
        return 1;
    }

    private static int bits(LuaStack stack, int index) {
        return (int) Double.doubleToRawLongBits(stack.numberArgument(index) + ROUNDER);
    }

    private static int result(LuaStack stack, int bits) {
        stack.pushNumber(bits);
        return 1;
    }
}
