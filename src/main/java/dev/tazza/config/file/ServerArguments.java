package dev.tazza.config.file;

import dev.tazza.bytes.Slice;
import dev.tazza.bytes.Words;
import dev.tazza.config.Settings;
import dev.tazza.config.type.InvalidSettingException;
import java.io.InputStream;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;

/**
 * The command line of redis-server: {@code [file] [--directive value ...] [-]}.
 *
 * <p>It is no ordinary option grammar. The word after a directive's name is a value even if it begins with two dashes,
 * and a name may share one argument with its values. So each directive becomes a line, read after the file's.
 */
public final class ServerArguments {
    /** The environment variable through which a package, such as the image, changes defaults. */
    public static final String DEFAULTS_VARIABLE = "TAZZA_DEFAULTS";

    private static final String STANDARD_INPUT = "-";

    private ServerArguments() {}

    public static Settings read(List<String> arguments, InputStream standardInput) {
        return read("", arguments, standardInput);
    }

    /** {@code defaults} holds lines that are read first, so that the file and the arguments override them. */
    public static Settings read(String defaults, List<String> arguments, InputStream standardInput) {
        if (arguments.stream().anyMatch(argument -> argument.indexOf('\uFFFD') >= 0)) {
            throw new InvalidSettingException("an argument is not text in this locale; use a UTF-8 locale, or a file");
        }
        Settings settings = new Settings();
        ConfigReader reader = new ConfigReader(settings);
        reader.readLines(
                DEFAULTS_VARIABLE, Slice.ofUtf8(defaults).toString().lines().toList());
        Deque<String> rest = new ArrayDeque<>(arguments);
        boolean piped = STANDARD_INPUT.equals(rest.peekFirst());
        if (piped) {
            rest.removeFirst();
        } else if (!rest.isEmpty() && !rest.getFirst().startsWith("-")) {
            reader.readFile(rest.removeFirst());
        }
        if (STANDARD_INPUT.equals(rest.peekLast())) {
            piped = true;
            rest.removeLast();
        }
        if (piped) {
            reader.readStandardInput(standardInput);
        }
        reader.readLines("command line", lines(rest));
        return settings;
    }

    private static List<String> lines(Deque<String> arguments) {
        List<String> lines = new ArrayList<>();
        while (!arguments.isEmpty()) {
            String first = Slice.ofUtf8(arguments.removeFirst()).toString();
            StringBuilder line = new StringBuilder(first.startsWith("--") ? first.substring(2) : first);
            // A bare --save has long meant no snapshots, so it alone may go without a value.
            boolean needsValue = !first.strip().contains(" ") && !first.equalsIgnoreCase("--save");
            while (!arguments.isEmpty() && (needsValue || !arguments.getFirst().startsWith("--"))) {
                line.append(' ').append(Words.quote(Slice.ofUtf8(arguments.removeFirst())));
                needsValue = false;
            }
            lines.add(line.toString());
        }
        return lines;
    }
}
