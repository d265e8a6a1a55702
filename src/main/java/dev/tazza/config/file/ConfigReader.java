package dev.tazza.config.file;

import dev.tazza.bytes.Ascii;
import dev.tazza.bytes.Slice;
import dev.tazza.bytes.Words;
import dev.tazza.config.BuiltInModule;
import dev.tazza.config.Directive;
import dev.tazza.config.Settings;
import dev.tazza.config.type.FileErrors;
import dev.tazza.config.type.InvalidSettingException;
import dev.tazza.config.type.Setting;
import dev.tazza.config.type.Trait;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.stream.Stream;

/** Fills settings from text in the syntax of redis.conf. A bad line throws an exception that says where it is. */
public final class ConfigReader {
    static final String USER = "user";

    private static final int MAX_INCLUDE_DEPTH = 16;
    private static final String LOAD_MODULE = "loadmodule";
    private static final int MAX_QUOTED_BYTES = 200;
    /** Redis or Valkey still reads these and does nothing with them. */
    private static final Set<String> RETIRED = Set.of(
            "list-max-ziplist-entries", "list-max-ziplist-value", "lua-replicate-commands", "events-per-io-thread");

    private final Settings settings;
    private int includeDepth;

    public ConfigReader(Settings settings) {
        this.settings = settings;
    }

    /** Reads the file that CONFIG REWRITE will write to. A name with wildcards reads all that it matches. */
    public void readFile(String name) {
        settings.launch.file = settings.general.dir.resolve(name).normalize();
        readMatches(name);
    }

    public void readStandardInput(InputStream in) {
        try {
            readLines("standard input", TextFile.read(in));
        } catch (IOException e) {
            throw new InvalidSettingException("can't read standard input: " + FileErrors.describe(e));
        }
    }

    /** For a keyword that may look right in an editor and is not, as with a no-break space. */
    public static String hintIfInvisible(String word) {
        boolean plain = word.chars().allMatch(character -> character >= ' ' && character <= '~');
        return plain ? "" : " (the first word holds a character that is not printable ASCII)";
    }

    void readLines(String source, List<String> lines) {
        for (int i = 0; i < lines.size(); i++) {
            read(new Directive(source, i + 1, lines.get(i).strip()));
        }
    }

    private void readMatches(String pattern) {
        Path file = settings.general.dir.resolve(pattern);
        try {
            for (Path match : PathPatterns.expand(file)) {
                file = match;
                readLines(match.toString(), TextFile.read(match));
            }
        } catch (IOException e) {
            throw new InvalidSettingException("can't open config file '" + file + "': " + FileErrors.describe(e));
        }
    }

    private void read(Directive directive) {
        List<String> words = Directive.split(directive.text());
        if (words == null) {
            throw directive.error("Unbalanced quotes in configuration line");
        }
        if (words.isEmpty()) {
            return;
        }
        String name = Ascii.lowerCase(words.get(0));
        List<String> arguments = words.subList(1, words.size());
        Setting setting = settings.find(name);
        if (setting != null) {
            load(setting, directive, arguments);
        } else {
            readOther(name, directive, arguments);
        }
        if (includeDepth > 0) {
            settings.launch.included.add(setting == null ? name : setting.name());
        }
    }

    private static void load(Setting setting, Directive directive, List<String> arguments) {
        try {
            setting.load(arguments);
        } catch (InvalidSettingException e) {
            boolean commented = arguments.stream().skip(1).anyMatch(word -> word.startsWith("#"));
            throw directive.error(quote(setting.is(Trait.SENSITIVE) ? setting.name() : directive.text())
                    + e.reason()
                    + (commented ? " (a comment needs a line of its own)" : ""));
        }
    }

    private void readOther(String name, Directive directive, List<String> arguments) {
        if (name.equals("include") && arguments.size() == 1) {
            include(directive, Slice.of(arguments.get(0)).toUtf8());
        } else if (name.equals("rename-command") && arguments.size() == 2) {
            settings.launch.renames.add(directive);
        } else if (name.equals(USER) && !arguments.isEmpty()) {
            settings.launch.users.add(directive);
        } else if (name.equals(LOAD_MODULE) && !arguments.isEmpty()) {
            readModule(directive, arguments);
        } else if (name.equals("sentinel")) {
            throw directive.error(quote(name) + "Tazza has no Sentinel mode");
        } else if (!RETIRED.contains(name) || arguments.size() != 1) {

            throw directive.error(quote(name) + "Bad directive or wrong number of arguments" + hintIfInvisible(name)
                    + hintIfMisspelled(name));
        }
    }

    private String hintIfMisspelled(String name) {
        Stream<String> known = Stream.concat(
                settings.all().stream().flatMap(setting -> setting.names().stream()),
                Stream.of("include", "rename-command", USER));
        return Spelling.nearest(name, known)
                .filter(nearest -> !nearest.equals(name))
                .map(nearest -> " (did you mean '" + nearest + "'?)")
                .orElse("");
    }

    /** RedisBloom takes two of its settings as arguments too, by older names. */
    private void readModule(Directive directive, List<String> arguments) {
        BuiltInModule module = BuiltInModule.inFile(arguments.get(0));
        if (module == null) {
            throw directive.error(quote(LOAD_MODULE) + "Tazza cannot load modules");
        }
        settings.launch.modules.add(module);
        for (int i = 1; i < arguments.size(); i += 2) {
            Setting setting = switch (arguments.get(i).toUpperCase(Locale.ROOT)) {
                case "ERROR_RATE" -> settings.bloom.errorRate;
                case "INITIAL_SIZE" -> settings.bloom.initialSize;
                default -> null;
            };
            if (setting == null || module != BuiltInModule.BLOOM || i + 1 == arguments.size()) {
                throw directive.error(quote(LOAD_MODULE) + "The built-in module cannot use the argument "
                        + Words.quote(Slice.of(arguments.get(i))));
            }
            try {
                setting.parse(arguments.get(i + 1));
            } catch (InvalidSettingException e) {
                throw directive.error(quote(LOAD_MODULE) + e.reason());
            }
        }
    }

    private void include(Directive directive, String pattern) {
        if (includeDepth == MAX_INCLUDE_DEPTH) {
            throw directive.error(
                    "includes nest more than " + MAX_INCLUDE_DEPTH + " deep; does a file include itself?");
        }
        includeDepth++;
        readMatches(pattern);
        includeDepth--;
    }

    private static String quote(String text) {
        return "'" + Slice.of(text).abbreviate(MAX_QUOTED_BYTES) + "': ";
    }
}
