package dev.tazza.fuzz;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;

/** What {@code scripts/fuzz} runs. Jazzer finds these methods by name, so the tests need nothing of its own. */
public final class JazzerEntry {
    private static FuzzTarget target;

    private JazzerEntry() {}

    /** Lists the targets. */
    public static void main(String[] arguments) {
        Arrays.stream(FuzzTargets.values()).map(FuzzTargets::label).forEach(System.out::println);
    }

    /** Takes a target's name and a directory, and puts the seeds into {@code corpus} there. */
    public static void fuzzerInitialize(String[] arguments) throws IOException {
        Path home = Path.of(arguments[1]).toAbsolutePath();
        target = FuzzTargets.valueOf(arguments[0].toUpperCase(Locale.ROOT))
                .open(Files.createDirectories(home.resolve("scratch")));
        List<String> seeds = target.seeds();
        for (int i = 0; i < seeds.size(); i++) {
            Files.writeString(home.resolve("corpus").resolve("seed-" + i), seeds.get(i), ISO_8859_1);
        }
    }

    public static void fuzzerTestOneInput(byte[] input) throws IOException {
        target.accepts(new String(input, ISO_8859_1));
    }
}
