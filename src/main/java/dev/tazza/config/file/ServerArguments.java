package dev.tazza.config.file;

import static java.util.Objects.requireNonNull;

import dev.tazza.bytes.Slice;
import dev.tazza.bytes.Words;
import dev.tazza.config.Directive;
import dev.tazza.config.Settings;
import java.io.InputStream;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * The command line of redis-server: {@code [file] [--directive value ...] [-]}.
 *
 * <p>It is no ordinary option grammar. The word after a directive's name is a value even if it begins with two dashes,
 * and a name may share one argument with its values, after a space or an equals sign. So each directive becomes a line, read after the file's.
 */
public final class ServerArguments {
    /** The environment variable through which a package, such as the image, changes defaults. */
    public static final String DEFAULTS_VARIABLE = "TAZZA_DEFAULTS";

    private static final String STANDARD_INPUT = "-";

    private static final Set<String> QUESTIONS = Set.of("-h", "--help", "-v", "--version");
    private static final Pattern WITH_EQUALS_SIGN = Pattern.compile("--([\\w-]+)=(.*)", Pattern.DOTALL);

    /** One character to a byte. */
    private final List<String> lines = new ArrayList<>();

    private @Nullable String file;
    private @Nullable String question;
    private boolean piped;

    public ServerArguments(List<Slice> arguments) {
        Deque<String> rest =
                new ArrayDeque<>(arguments.stream().map(Slice::toString).toList());
        if (STANDARD_INPUT.equals(rest.peekFirst())) {
            piped = true;
            rest.removeFirst();
        } else if (!rest.isEmpty() && !rest.getFirst().startsWith("-")) {
            file = Slice.of(rest.removeFirst()).toUtf8();
        }
        if (STANDARD_INPUT.equals(rest.peekLast())) {
            piped = true;
            rest.removeLast();
        }
        while (!rest.isEmpty()) {
            String first = rest.removeFirst();
            if (QUESTIONS.contains(first)) {
                question = first;
            } else {
                lines.add(takeLine(first, rest));
            }
        }
    }

    /** For arguments that are ordinary text. */
    public static Settings read(List<String> arguments, InputStream standardInput) {
        return read("", arguments, standardInput);
    }

    public static Settings read(String defaults, List<String> arguments, InputStream standardInput) {
        return new ServerArguments(arguments.stream().map(Slice::ofUtf8).toList()).read(defaults, standardInput);
    }

    /** {@code defaults} holds lines that are read first, so that the file and the arguments override them. */
    public Settings read(String defaults, InputStream standardInput) {
        Settings settings = new Settings();
        ConfigReader reader = new ConfigReader(settings);
        reader.readLines(
                DEFAULTS_VARIABLE, Slice.ofUtf8(defaults).toString().lines().toList());
        if (file != null) {
            reader.readFile(file);
        }
        if (piped) {
            reader.readStandardInput(standardInput);
        }
        reader.readLines("command line", lines);
        return settings;
    }

    /** The option that asks for the help or the version, if there is one where a directive could stand. */
    public @Nullable String question() {
        return question;
    }

    /** Arguments that mean the same, with every value in ASCII so that no locale can spoil it. Follows a good read. */
    public List<String> forAnotherProcess() {
        List<String> arguments = new ArrayList<>();
        if (file != null) {
            arguments.add(file);
        }
        for (String line : lines) {
            List<String> words = requireNonNull(Directive.split(line));
            if (!words.isEmpty()) {
                arguments.add("--" + words.get(0)
                        + words.stream()
                                .skip(1)
                                .map(word -> " " + Words.quote(Slice.of(word)))
                                .collect(Collectors.joining()));
            }
        }
        if (piped) {
            arguments.add(STANDARD_INPUT);
        }
        return arguments;
    }

    private static String takeLine(String first, Deque<String> rest) {
        Matcher joined = WITH_EQUALS_SIGN.matcher(first);
        StringBuilder line = new StringBuilder();
        if (joined.matches()) {
            line.append(joined.group(1)).append(' ').append(Words.quote(Slice.of(joined.group(2))));
        } else {
            line.append(first.startsWith("--") ? first.substring(2) : first);
        }
        // A bare --save has long meant no snapshots, so it alone may go without a value.
        boolean needsValue = !line.toString().strip().contains(" ") && !first.equalsIgnoreCase("--save");
        while (!rest.isEmpty() && (needsValue || !beginsOption(rest.getFirst()))) {
            line.append(' ').append(Words.quote(Slice.of(rest.removeFirst())));
            needsValue = false;
        }
        return line.toString();
    }

    private static boolean beginsOption(String argument) {
        return argument.startsWith("--") || QUESTIONS.contains(argument);
    }
}
