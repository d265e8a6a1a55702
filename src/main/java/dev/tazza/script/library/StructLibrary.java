package dev.tazza.script.library;

import dev.tazza.bytes.Slice;
import dev.tazza.script.lua.LuaError;
import dev.tazza.script.lua.LuaStack;
import dev.tazza.script.lua.LuaState;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** {@code struct}: values to binary records and back. Scripts use a few formats over and over, so those are kept. */
public final class StructLibrary {
    private static final int KEPT_FORMATS = 64;
    private static final int KEPT_FORMAT_LENGTH = 128;
    /** The most that one letter of a format takes once it is compiled. */
    private static final int FIELD_BYTES = 192;

    private final Map<String, List<StructField>> compiled = new HashMap<>();

    private StructLibrary() {}

    /** Pushes the library. */
    public static void push(LuaState state) {
        StructLibrary library = new StructLibrary();
        state.stack().pushTable(0);
        state.define("pack", library::pack);
        state.define("unpack", library::unpack);
        state.define("size", library::size);
    }

    private int pack(LuaStack stack, int count) {
        List<StructField> fields = format(stack);
        StructWriter record = new StructWriter(stack);
        fields.forEach(field -> field.write(record));
        stack.pushString(record.bytes());
        return 1;
    }

    private int unpack(LuaStack stack, int count) {
        List<StructField> fields = format(stack);
        Slice bytes = stack.stringArgument(2);
        long position = stack.integerArgument(3, 1);
        if (position == 0) {
            throw LuaError.badArgument(3, "offset must be 1 or greater");
        }
        StructReader record = new StructReader(stack, bytes, position - 1);
        fields.forEach(field -> field.read(record));
        return record.finish();
    }

    private int size(LuaStack stack, int count) {
        long end = 0;
        for (StructField field : format(stack)) {
            end = field.end(end);
        }
        stack.pushNumber((double) end);
        return 1;
    }

    private List<StructField> format(LuaStack stack) {
        String text = stack.stringArgument(1).toString();
        int zero = text.indexOf('\0');
        String format = zero < 0 ? text : text.substring(0, zero);
        if (format.length() > KEPT_FORMAT_LENGTH) {
            stack.heap().checkSize((long) FIELD_BYTES * format.length());
            return StructFormat.compile(format);
        }
        if (compiled.size() > KEPT_FORMATS) {
            compiled.clear();
        }
        return compiled.computeIfAbsent(format, StructFormat::compile);
    }
}
