package dev.tazza.script;

import dev.tazza.bytes.Slice;
import java.util.List;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** A library of functions, as FUNCTION LOAD made it. */
public record Library(String name, Slice source, List<Entry> functions) {
    /** A function that the library has registered. */
    public record Entry(Script script, @Nullable String description) {}

    public static final String ENGINE = "LUA";

    static final String INVALID_NAME = "Library names can only contain letters, numbers, or underscores(_) and must be "
            + "at least one character long";

    private static final Pattern NAME = Pattern.compile("\\w+");

    /** For libraries and functions alike. */
    static boolean isValidName(String name) {
        return NAME.matcher(name).matches();
    }
}
