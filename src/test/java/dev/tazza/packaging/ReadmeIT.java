package dev.tazza.packaging;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;

import dev.tazza.testing.Cli;
import dev.tazza.testing.Programs;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Runs the examples as README.md has them. Its Docker commands are left to scripts/test-image. */
class ReadmeIT {
    @TempDir
    Path directory;

    @Test
    void theServerGivesTheTranscripts() throws IOException {
        String launch = blocks("sh").get(0).lines().findFirst().orElseThrow().replaceFirst("#.*", "");
        try (Launched server = new Launched(new ProcessBuilder(Cli.words(launch)), directory)) {
            for (String transcript : blocks("console")) {
                StringBuilder replayed = new StringBuilder();
                for (String line :
                        transcript.lines().filter(text -> text.startsWith("$ ")).toList()) {
                    List<String> words = new ArrayList<>(Cli.words(line.substring("$ ".length())));
                    String program = words.remove(0);
                    words.addAll(0, List.of("--no-raw", "-p", Integer.toString(server.port)));
                    replayed.append(line).append('\n').append(Programs.output(program, words.toArray()));
                }
                assertEquals(transcript, replayed.toString());
            }
        }
    }

    @Test
    void theJavaExamplesPrintWhatTheirCommentsSay() throws IOException {
        for (String statements : blocks("java")) {
            Path source = Files.writeString(directory.resolve("Example.java"), """
                    import dev.tazza.*;
                    import redis.clients.jedis.*;

                    class Example {
                        @SuppressWarnings("deprecation")
                        public static void main(String[] args) {
                            %s
                        }
                    }
                    """.formatted(statements));
            String expected = Pattern.compile("println.* // (.*\n)")
                    .matcher(statements)
                    .results()
                    .map(comment -> comment.group(1))
                    .collect(Collectors.joining());
            ProcessBuilder java = new ProcessBuilder(
                    Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                    "--enable-native-access=ALL-UNNAMED",
                    "-cp",
                    System.getProperty("java.class.path"),
                    source.toString());
            assertEquals(new Programs.Outcome(0, expected), Programs.run(java, ""));
        }
    }

    private static List<String> blocks(String language) throws IOException {
        List<String> blocks = Pattern.compile("(?ms)^```" + language + "\n(.*?)^```")
                .matcher(Files.readString(Path.of("README.md")))
                .results()
                .map(block -> block.group(1))
                .toList();
        assertFalse(blocks.isEmpty(), "README.md has no " + language + " block");
        return blocks;
    }
}
