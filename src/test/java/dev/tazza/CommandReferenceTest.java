package dev.tazza;

import dev.tazza.config.Settings;
import dev.tazza.engine.Command;
import dev.tazza.engine.Group;
import dev.tazza.testing.GeneratedPage;
import dev.tazza.wiring.Core;
import dev.tazza.wiring.Features;
import java.io.IOException;
import java.nio.file.Path;
import java.time.InstantSource;
import java.util.Comparator;
import java.util.Locale;
import org.junit.jupiter.api.Test;

/** Generates docs/commands.md from the command table. */
class CommandReferenceTest {
    @Test
    void theReferenceIsCurrent() throws IOException {
        Core core = new Core(new Settings(), InstantSource.system());
        Features.install(core);
        StringBuilder page = new StringBuilder("""
                # Commands

                Every command that Tazza has. They behave as in Redis 8.8, apart from the
                [known differences](compatibility.md). `COMMAND INFO` gives flags, keys and ACL categories.
                This page is generated from the command table.
                """);
        for (Group group : Group.values()) {
            page.append("\n## ").append(group.word()).append("\n\n| command | what it does |\n|---|---|\n");
            core.table.all().stream()
                    .filter(command -> command.group() == group)
                    .sorted(Comparator.comparing(command -> command.name().replace('|', ' ')))
                    .map(CommandReferenceTest::row)
                    .forEach(page::append);
        }
        GeneratedPage.assertCurrent(Path.of("docs", "commands.md"), page.toString());
    }

    private static String row(Command command) {
        String name = command.name().replace('|', ' ').toUpperCase(Locale.ROOT);
        String usage = (name + " " + command.syntax().replaceAll(":[a-z-]+", ""))
                .strip()
                .replace("|", "\\|");
        Command.Deprecation deprecation = command.deprecation();
        return "| `" + usage + "` | " + command.summary()
                + (deprecation == null ? "" : " Deprecated: use " + deprecation.replacement() + ".") + " |\n";
    }
}
