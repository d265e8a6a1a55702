package dev.tazza.fuzz;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.junit.jupiter.api.Assertions.assertDoesNotThrow;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.tazza.bytes.Slice;
import dev.tazza.bytes.Words;
import dev.tazza.persistence.Mutations;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.SplittableRandom;
import java.util.random.RandomGenerator;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Replays the seeds and the past findings of each target, and a few damaged seeds, without the fuzzer. */
class FuzzTargetsTest {
    private static final Path FINDINGS = Path.of("src/test/resources/fuzz");
    private static final int DAMAGED_INPUTS = 200;

    @ParameterizedTest
    @EnumSource
    void holds(FuzzTargets kind, @TempDir Path directory) throws IOException {
        try (FuzzTarget target = kind.open(directory)) {
            List<String> seeds = target.seeds();
            for (String seed : seeds) {
                assertTrue(accepts(target, seed), () -> "A seed was refused: " + Words.quote(Slice.of(seed)));
            }
            for (String finding : findings(kind)) {
                accepts(target, finding);
            }
            RandomGenerator random = new SplittableRandom(1);
            int refused = 0;
            for (int i = 0; i < DAMAGED_INPUTS; i++) {
                byte[] damaged = Mutations.mutate(seeds.get(i % seeds.size()).getBytes(ISO_8859_1), random);
                refused += accepts(target, new String(damaged, ISO_8859_1)) ? 0 : 1;
            }
            assertTrue(refused > 0, "The input does not reach the parser");
        }
    }

    private static boolean accepts(FuzzTarget target, String input) {
        return assertDoesNotThrow(() -> target.accepts(input), () -> Words.quote(Slice.of(input)));
    }

    private static List<String> findings(FuzzTargets kind) throws IOException {
        List<String> findings = new ArrayList<>();
        File[] files = FINDINGS.resolve(kind.label()).toFile().listFiles();
        for (File file : Objects.requireNonNullElse(files, new File[0])) {
            findings.add(Files.readString(file.toPath(), ISO_8859_1));
        }
        return findings;
    }
}
