package dev.tazza.process;

import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** The JVM says nothing of a compile command that matches no method, so renaming one would go unnoticed. */
class JvmOptionsTest {
    private static final Pattern COMMAND = Pattern.compile("CompileCommand=\\w+,(.+)::(.+)");

    @Test
    void everyCompileCommandNamesAMethod() throws Exception {
        List<MatchResult> commands = COMMAND.matcher(Files.readString(Path.of("config/jvm.options")))
                .results()
                .toList();
        assertFalse(commands.isEmpty());
        for (MatchResult command : commands) {
            String name = command.group(2).replace("*", ".*");
            assertTrue(
                    Stream.of(Class.forName(command.group(1)).getDeclaredMethods())
                            .anyMatch(method -> method.getName().matches(name)),
                    command.group());
        }
    }
}
