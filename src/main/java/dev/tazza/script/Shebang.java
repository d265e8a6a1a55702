package dev.tazza.script;

import dev.tazza.bytes.Slice;
import dev.tazza.bytes.Words;
import dev.tazza.resp.CommandError;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The first line of a script or a library, when it begins with {@code #!}. */
final class Shebang {
    private static final String FLAGS = "flags=";
    private static final String NAME = "name=";

    private Shebang() {}

    /** The source without its shebang. The line break stays, so that lines keep their numbers. */
    static String code(Slice source) {
        return source.sub(isIn(source) ? lineLength(source) : 0, source.length())
                .toString();
    }

    /** Null if the script has no shebang. */
    static @Nullable Set<ScriptFlag> flagsOfScript(Slice source) {
        if (!isIn(source)) {
            return null;
        }
        if (lineLength(source) == source.length()) {
            throw CommandError.of("Invalid script shebang");
        }
        List<String> words = words(source, "Invalid engine in script shebang");
        if (!words.get(0).equals("#!lua")) {
            throw CommandError.of("Unexpected engine in script shebang: " + words.get(0));
        }
        Set<ScriptFlag> flags = EnumSet.noneOf(ScriptFlag.class);
        for (String option : words.subList(1, words.size())) {
            if (!option.startsWith(FLAGS)) {
                throw CommandError.of("Unknown lua shebang option: " + option);
            }
            if (!option.equals(FLAGS)) {
                Arrays.stream(option.substring(FLAGS.length()).split(",", -1))
                        .map(Shebang::flag)
                        .forEach(flags::add);
            }
        }
        return flags;
    }

    static String nameOfLibrary(Slice source) {
        if (!isIn(source)) {
            throw CommandError.of("Missing library metadata" + hint(source));
        }
        if (lineLength(source) == source.length()) {
            throw CommandError.of("Invalid library metadata");
        }
        List<String> words = words(source, "Invalid library metadata");
        String name = null;
        for (String option : words.subList(1, words.size())) {
            if (!option.regionMatches(true, 0, NAME, 0, NAME.length())) {
                throw CommandError.of("Invalid metadata value given: " + option);
            }
            if (name != null) {
                throw CommandError.of("Invalid metadata value, name argument was given multiple times");
            }
            name = option.substring(NAME.length());
        }
        if (name == null) {
            throw CommandError.of("Library name was not given");
        }
        if (!Library.isValidName(name)) {
            throw CommandError.of(Library.INVALID_NAME);
        }
        String engine = words.get(0).substring(2);
        if (!engine.equalsIgnoreCase(Library.ENGINE)) {
            throw CommandError.of("Engine '" + engine + "' not found");
        }
        return name;
    }

    /** What to add to a complaint about source that an editor has begun with a byte-order mark. */
    static String hint(Slice source) {
        return source.startsWith(Slice.ofUtf8("\uFEFF")) ? " (the source begins with a byte-order mark)" : "";
    }

    private static ScriptFlag flag(String word) {
        ScriptFlag flag = ScriptFlag.named(word);
        if (flag == null) {
            throw CommandError.of("Unexpected flag in script shebang: " + word);
        }
        return flag;
    }

    private static boolean isIn(Slice source) {
        return source.length() >= 2 && source.at(0) == '#' && source.at(1) == '!';
    }

    private static int lineLength(Slice source) {
        int length = 0;
        while (length < source.length() && source.at(length) != '\n') {
            length++;
        }
        return length;
    }

    private static List<String> words(Slice source, String complaint) {
        List<Slice> words = Words.split(source.sub(0, lineLength(source)));
        if (words == null) {
            throw CommandError.of(complaint);
        }
        return words.stream().map(Slice::toString).toList();
    }
}
