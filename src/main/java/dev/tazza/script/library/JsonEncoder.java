package dev.tazza.script.library;

import dev.tazza.bytes.Slice;
import dev.tazza.encoding.Sds;
import dev.tazza.script.lua.LuaError;
import dev.tazza.script.lua.LuaStack;
import dev.tazza.script.lua.LuaType;
import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.Arrays;
import java.util.HexFormat;

/** Writes one Lua value as JSON. Bytes above 127 pass as they are, whether or not they are UTF-8. */
final class JsonEncoder {
    /** A character and, at the same place, the letter that escapes it. */
    static final String ESCAPED = "\"\\/\b\t\n\f\r";

    static final String ESCAPE_LETTERS = "\"\\/btnfr";

    private static final int DELETE = 0x7F;
    private static final int LEAST_PLAIN_EXPONENT = -4;

    private final LuaStack stack;
    private final JsonOptions options;
    private final Sds out = new Sds();

    JsonEncoder(LuaStack stack, JsonOptions options) {
        this.stack = stack;
        this.options = options;
    }

    Sds encodeTop() {
        value(0);
        return out;
    }

    /** Writes the top value and pops it. */
    private void value(int depth) {
        LuaType type = stack.type(-1);
        switch (type) {
            case STRING -> string(-1);
            case NUMBER -> number(stack.number(-1));
            case BOOLEAN -> write(stack.truth(-1) ? "true" : "false");
            case NIL, LIGHT_USERDATA -> write("null");
            case TABLE -> table(depth + 1);
            default -> throw refusal(type, "type not supported");
        }
        stack.pop(1);
        stack.heap().checkSize(out.length());
    }

    private void table(int depth) {
        if (depth > options.encodeDepth || !stack.deepen()) {
            throw LuaError.of("Cannot serialise, excessive nesting (" + depth + ")");
        }
        boolean marked = stack.hasMetaflag("__is_cjson_array");
        int length = marked ? (int) stack.length(-1) : arrayLength();
        if (length == 0 && !marked) {
            object(depth);
            return;
        }
        out.append('[');
        for (int i = 0; i < length; i++) {
            if (i > 0) {
                out.append(',');
            }
            stack.pushItem(-1, i + 1);
            value(depth);
        }
        out.append(']');
    }

    /** The greatest key of the table on top, or 0 if it has to be written as an object. */
    private int arrayLength() {
        int greatest = 0;
        long items = 0;
        for (stack.pushNil(); stack.next(); items++) {
            int position = TableKeys.popValueAndReadPosition(stack);
            if (position == 0) {
                stack.pop(1);
                return 0;
            }
            greatest = Math.max(greatest, position);
        }
        boolean sparse = options.sparseRatio > 0
                && greatest > items * options.sparseRatio
                && greatest > options.sparseSafeLength;
        if (sparse && !options.convertSparse) {
            throw refusal(LuaType.TABLE, "excessively sparse array");
        }
        return sparse ? 0 : greatest;
    }

    private void object(int depth) {
        out.append('{');
        stack.pushNil();
        for (boolean first = true; stack.next(); first = false) {
            if (!first) {
                out.append(',');
            }
            key();
            out.append(':');
            value(depth);
        }
        out.append('}');
    }

    private void key() {
        LuaType type = stack.type(-2);
        if (type == LuaType.STRING) {
            string(-2);
        } else if (type == LuaType.NUMBER) {
            out.append('"');
            number(stack.number(-2));
            out.append('"');
        } else {
            throw refusal(type, "table key must be a number or string");
        }
    }

    /** Few strings need escaping, so each is first copied as it is. */
    private void string(int index) {
        out.append('"');
        int plainEnd = out.length();
        stack.appendTo(out, index);
        while (plainEnd < out.length() && !needsEscape(out.array()[plainEnd])) {
            plainEnd++;
        }
        if (plainEnd < out.length()) {
            byte[] rest = Arrays.copyOfRange(out.array(), plainEnd, out.length());
            out.resize(plainEnd);
            for (byte character : rest) {
                if (needsEscape(character)) {
                    escape(character);
                } else {
                    out.append(character);
                }
            }
        }
        out.append('"');
    }

    private static boolean needsEscape(byte character) {
        return (character >= 0 && character < ' ')
                || character == '"'
                || character == '\\'
                || character == '/'
                || character == DELETE;
    }

    private void escape(int character) {
        int known = ESCAPED.indexOf(character);
        out.append('\\');
        if (known >= 0) {
            out.append(ESCAPE_LETTERS.charAt(known));
        } else {
            write("u" + HexFormat.of().toHexDigits((char) character));
        }
        stack.heap().checkSize(out.length());
    }

    private void number(double value) {
        if (Double.isFinite(value)) {
            write(print(value, options.precision));
        } else if (options.encodeInvalidNumbers == JsonOptions.ALLOW) {
            write(Double.isNaN(value) ? "nan" : value > 0 ? "inf" : "-inf");
        } else if (options.encodeInvalidNumbers == JsonOptions.AS_NULL) {
            write("null");
        } else {
            throw refusal(LuaType.NUMBER, "must not be NaN or Inf");
        }
    }

    /** As C's {@code %g} does. */
    private static String print(double value, int precision) {
        if (value == Math.rint(value) && Math.abs(value) < Math.pow(10, precision)) {
            return Double.compare(value, -0.0) == 0 ? "-0" : Long.toString((long) value);
        }
        BigDecimal rounded =
                new BigDecimal(value, new MathContext(precision, RoundingMode.HALF_EVEN)).stripTrailingZeros();
        int exponent = rounded.precision() - rounded.scale() - 1;
        if (exponent >= LEAST_PLAIN_EXPONENT && exponent < precision) {
            return rounded.toPlainString();
        }
        return rounded.scaleByPowerOfTen(-exponent).toPlainString()
                + (exponent < 0 ? "e-" : "e+")
                + (Math.abs(exponent) < 10 ? "0" : "")
                + Math.abs(exponent);
    }

    private void write(String ascii) {
        out.append(Slice.of(ascii));
    }

    private static LuaError refusal(LuaType type, String reason) {
        return LuaError.of("Cannot serialise " + type.word() + ": " + reason);
    }
}
