package dev.tazza.config.file;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;

import dev.tazza.config.Directive;
import dev.tazza.config.Settings;
import dev.tazza.config.type.InvalidSettingException;
import dev.tazza.config.type.Setting;
import dev.tazza.fuzz.FuzzTarget;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.stream.Stream;

/** A config file is refused with a reason, or gives settings that read the same once they are written out. */
public final class ConfigFileTarget implements FuzzTarget {
    private final Path directory;

    public ConfigFileTarget(Path directory) {
        this.directory = directory;
    }

    @Override
    public List<String> seeds() {
        List<String> seeds = new ArrayList<>(List.of(
                "\357\273\277# Comment\r\nMAXMEMORY 1gb\r\n\r\nsave 60 1 30 5\r\nrequirepass \"a\\x41 b\"\r\ndir .\r\n",
                "include *.inc\nuser ann on >a\nrename-command get ''\nnotify-keyspace-events "
                        + "KEA\nreplicaof 127.0.0.1 1\n",
                "client-output-buffer-limit pubsub 1mb 1k 60\nmaxmemory-clients 5%\nshutdown-on-sigint save now\n",
                new String("\uFEFFport 7000\r\n".getBytes(StandardCharsets.UTF_16LE), ISO_8859_1)));
        linesOf(fresh()).stream().filter(line -> !line.startsWith("dir ")).forEach(seeds::add);
        return seeds;
    }

    @Override
    public boolean accepts(String input) throws IOException {
        Path file = directory.resolve("fuzzed.conf");
        Files.deleteIfExists(file);
        Files.writeString(file, input, ISO_8859_1);
        if (leavesTheDirectory(file)) {
            return false;
        }
        Settings settings = fresh();
        try {
            new ConfigReader(settings).readFile(file.toString());
        } catch (InvalidSettingException refused) {
            assertFalse(refused.reason().isBlank());
            return false;
        }
        List<String> written = linesOf(settings);
        Settings again = fresh();
        new ConfigReader(again)
                .readLines(
                        "the rewritten file", String.join("\n", written).lines().toList());
        for (Setting setting : settings.all()) {
            assertEquals(setting.format(), again.find(setting.name()).format(), setting.name());
        }
        return true;
    }

    /** Reading follows only these two directives. Other paths and addresses stay text, as no server starts. */
    private static boolean leavesTheDirectory(Path file) {
        try {
            return TextFile.read(file).stream()
                    .map(line -> Directive.split(line.strip()))
                    .filter(words -> words != null && !words.isEmpty())
                    .filter(words ->
                            Set.of("include", "dir").contains(words.get(0).toLowerCase(Locale.ROOT)))
                    .flatMap(List::stream)
                    .anyMatch(word -> Stream.of("/", "\\", ":", "..").anyMatch(word::contains));
        } catch (IOException notText) {
            return false;
        }
    }

    private Settings fresh() {
        Settings settings = new Settings();
        settings.set("dir", directory.toString());
        return settings;
    }

    private static List<String> linesOf(Settings settings) {
        return settings.all().stream()
                .flatMap(setting -> setting.lines().stream().map(value -> setting.name() + " " + value))
                .toList();
    }
}
