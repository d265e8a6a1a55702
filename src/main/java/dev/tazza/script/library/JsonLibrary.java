package dev.tazza.script.library;

import dev.tazza.script.lua.LuaError;
import dev.tazza.script.lua.LuaStack;
import dev.tazza.script.lua.LuaState;
import dev.tazza.script.lua.LuaType;
import java.util.List;
import java.util.function.Consumer;

/** {@code cjson}: its table, and the functions that read and change its options. */
public final class JsonLibrary {
    private static final List<String> SWITCH = List.of("off", "on");
    private static final List<String> SWITCH_OR_NULL = List.of("off", "on", "null");

    private final int arrayMetatable;
    private JsonOptions options = new JsonOptions();
    private boolean changed;

    /** Takes the handle of the metatable that marks a table as an array, so that it stays one when it is empty. */
    public JsonLibrary(int arrayMetatable) {
        this.arrayMetatable = arrayMetatable;
    }

    /** Pushes the library. */
    public void push(LuaState state) {
        LuaStack stack = state.stack();
        stack.pushTable(0);
        state.define("encode", this::encode);
        state.define("decode", this::decode);
        state.define("new", (ignored, count) -> {
            new JsonLibrary(arrayMetatable).push(state);
            return 1;
        });
        defineOptions(state);
        stack.pushNull();
        stack.setField("null");
        stack.pushString("cjson");
        stack.setField("_NAME");
        stack.pushString("2.1.0");
        stack.setField("_VERSION");
    }

    /** Keeps one script's options from reaching the next. */
    public void reset() {
        if (changed) {
            options = new JsonOptions();
            changed = false;
        }
    }

    private int encode(LuaStack stack, int count) {
        checkOneArgument(count);
        stack.pushString(new JsonEncoder(stack, options).encodeTop());
        return 1;
    }

    private int decode(LuaStack stack, int count) {
        checkOneArgument(count);
        new JsonDecoder(stack, options, arrayMetatable, stack.stringArgument(1)).pushDocument();
        return 1;
    }

    private void defineOptions(LuaState state) {
        option(state, "encode_sparse_array", 3, stack -> {
            options.convertSparse = flag(stack, options.convertSparse);
            options.sparseRatio = integer(stack, 2, options.sparseRatio, 0, Integer.MAX_VALUE);
            options.sparseSafeLength = integer(stack, 3, options.sparseSafeLength, 0, Integer.MAX_VALUE);
        });
        option(
                state,
                "encode_max_depth",
                1,
                stack -> options.encodeDepth = integer(stack, 1, options.encodeDepth, 1, Integer.MAX_VALUE));
        option(
                state,
                "decode_max_depth",
                1,
                stack -> options.decodeDepth = integer(stack, 1, options.decodeDepth, 1, Integer.MAX_VALUE));
        option(
                state,
                "encode_number_precision",
                1,
                stack -> options.precision = integer(stack, 1, options.precision, 1, JsonOptions.MAX_PRECISION));
        option(state, "decode_array_with_array_mt", 1, stack -> options.markArrays = flag(stack, options.markArrays));
        option(state, "encode_keep_buffer", 1, stack -> options.keepBuffer = flag(stack, options.keepBuffer));
        option(
                state,
                "encode_invalid_numbers",
                1,
                stack -> options.encodeInvalidNumbers = choice(stack, options.encodeInvalidNumbers, SWITCH_OR_NULL));
        option(
                state,
                "decode_invalid_numbers",
                1,
                stack -> options.decodeInvalidNumbers = flag(stack, options.decodeInvalidNumbers));
    }

    /** Defines a function that changes the options for which it gets arguments, and returns the values of all. */
    private void option(LuaState state, String name, int values, Consumer<LuaStack> exchange) {
        state.define(name, (stack, count) -> {
            if (count > values) {
                throw LuaError.badArgument(values + 1, "found too many arguments");
            }
            stack.truncate(values);
            changed = true;
            exchange.accept(stack);
            return values;
        });
    }

    private static int integer(LuaStack stack, int index, int current, int min, int max) {
        int value = (int) stack.integerArgument(index, current);
        if (value < min || value > max) {
            throw LuaError.badArgument(1, "expected integer between " + min + " and " + max);
        }
        stack.pushNumber(value);
        return value;
    }

    private static boolean flag(LuaStack stack, boolean current) {
        return choice(stack, current ? 1 : 0, SWITCH) == 1;
    }

    /** The first two choices can also be given, and are returned, as booleans. */
    private static int choice(LuaStack stack, int current, List<String> words) {
        int chosen = current;
        if (stack.type(1) == LuaType.BOOLEAN) {
            chosen = stack.truth(1) ? 1 : 0;
        } else if (!stack.isAbsent(1)) {
            String word = stack.stringArgument(1).toString();
            chosen = words.indexOf(word);
            if (chosen < 0) {
                throw LuaError.badArgument(1, "invalid option '" + word + "'");
            }
        }
        if (chosen < SWITCH.size()) {
            stack.pushBoolean(chosen == 1);
        } else {
            stack.pushString(words.get(chosen));
        }
        return chosen;
    }

    private static void checkOneArgument(int count) {
        if (count != 1) {
            throw LuaError.badArgument(1, "expected 1 argument");
        }
    }
}
