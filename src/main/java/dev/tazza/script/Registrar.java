package dev.tazza.script;

import dev.tazza.script.lua.LuaError;
import dev.tazza.script.lua.LuaStack;
import dev.tazza.script.lua.LuaType;
import java.util.EnumSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** {@code redis.register_function}, and the functions that one library registers as it loads. */
final class Registrar {
    private static final String FUNCTION = "redis.register_function";

    private final Map<String, Library.Entry> registered = new LinkedHashMap<>();

    List<Library.Entry> functions() {
        return List.copyOf(registered.values());
    }

    void register(LuaStack stack, int count) {
        if (count == 1) {
            registerFromTable(stack);
        } else if (count != 2) {
            throw LuaError.reply("wrong number of arguments to " + FUNCTION);
        } else if (!stack.isText(1)) {
            throw LuaError.reply("first argument to " + FUNCTION + " must be a string");
        } else if (stack.type(2) != LuaType.FUNCTION) {
            throw LuaError.reply("second argument to " + FUNCTION + " must be a function");
        } else {
            add(stack, stack.text(1), null, Set.of());
        }
    }

    private void registerFromTable(LuaStack stack) {
        if (stack.type(1) != LuaType.TABLE) {
            throw LuaError.reply("calling " + FUNCTION + " with a single argument is only applicable to Lua table "
                    + "(representing named arguments).");
        }
        String name = null;
        String description = null;
        Set<ScriptFlag> flags = Set.of();
        stack.pushNil();
        stack.sink(1);
        for (stack.pushNil(); stack.next(); stack.pop(1)) {
            switch (argumentName(stack)) {
                case "function_name" -> name = text(stack, "function_name");
                case "description" -> description = text(stack, "description");
                case "flags" -> flags = flags(stack);
                case "callback" -> {
                    if (stack.type(-1) != LuaType.FUNCTION) {
                        throw LuaError.reply("callback argument given to " + FUNCTION + " must be a function");
                    }
                    stack.pushCopy(-1);
                    stack.replace(1);
                }
                default -> throw LuaError.reply("unknown argument given to " + FUNCTION);
            }
        }
        stack.truncate(1);
        if (name == null) {
            throw LuaError.reply(FUNCTION + " must get a function name argument");
        }
        if (stack.isAbsent(1)) {
            throw LuaError.reply(FUNCTION + " must get a callback argument");
        }
        add(stack, name, description, flags);
    }

    /** Takes the callback from the top of the stack. */
    private void add(LuaStack stack, String name, @Nullable String description, Set<ScriptFlag> flags) {
        if (!Library.isValidName(name)) {
            throw LuaError.reply(Library.INVALID_NAME);
        }
        if (registered.containsKey(name)) {
            throw LuaError.reply("Function already exists in the library");
        }
        registered.put(
                name, new Library.Entry(new Script(Script.Kind.FUNCTION, name, stack.keep(), flags), description));
    }

    private static String argumentName(LuaStack stack) {
        if (!stack.isText(-2)) {
            throw LuaError.reply("named argument key given to " + FUNCTION + " is not a string");
        }
        return stack.text(-2).toLowerCase(Locale.ROOT);
    }

    private static String text(LuaStack stack, String argument) {
        if (!stack.isText(-1)) {
            throw LuaError.reply(argument + " argument given to " + FUNCTION + " must be a string");
        }
        return stack.text(-1);
    }

    private static Set<ScriptFlag> flags(LuaStack stack) {
        if (stack.type(-1) != LuaType.TABLE) {
            throw LuaError.reply("flags argument to " + FUNCTION + " must be a table representing function flags");
        }
        Set<ScriptFlag> flags = EnumSet.noneOf(ScriptFlag.class);
        for (int position = 1; ; position++) {
            stack.pushItem(-1, position);
            if (stack.isAbsent(-1)) {
                stack.pop(1);
                return flags;
            }
            ScriptFlag flag = stack.isText(-1) ? ScriptFlag.named(stack.text(-1).toLowerCase(Locale.ROOT)) : null;
            if (flag == null) {
                throw LuaError.reply("unknown flag given");
            }
            flags.add(flag);
            stack.pop(1);
        }
    }
}
