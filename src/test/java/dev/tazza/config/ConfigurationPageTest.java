package dev.tazza.config;

import dev.tazza.config.type.DirectorySetting;
import dev.tazza.config.type.Setting;
import dev.tazza.config.type.Trait;
import dev.tazza.testing.GeneratedPage;
import java.io.IOException;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;

class ConfigurationPageTest {
    private static final String INTRODUCTION = """
            # Configuration

            <!-- Generated from the table of settings by ConfigurationPageTest. -->

            ```sh
            scripts/tazza-server [file.conf] [--directive value ...] [-]
            ```

            The file is read first, then standard input if `-` is given, then the flags; the last value stands.
            [config/tazza.conf](../config/tazza.conf) is a starting point, and the files of Redis 8.8 and Valkey 9.1 load as they are.
            A flag may also be `--directive=value`. A bad line stops the start with its file, line and cause.

            `CONFIG GET` and `CONFIG SET` read and change a running server. A `CONFIG SET` of several settings changes all
            or none. `CONFIG REWRITE` saves them to the file atomically, and keeps its comments.

            ## Syntax

            A line is a directive and its values, or a comment that begins with `#`. Names ignore case. Double quotes take
            the escapes `\\n`, `\\r`, `\\t`, `\\"`, `\\\\` and `\\xHH`; single quotes take only `\\'`. A size may end in `k`, `m` or `g`
            (powers of 1000) or `kb`, `mb` or `gb` (powers of 1024); an empty one is 0. A file is UTF-8 or UTF-16, of up to 64 MiB.
            Values are bytes, so a password saved in a legacy code page differs from the same letters in UTF-8.

            | Directive | Meaning |
            |---|---|
            | `include path` | Reads another file, or all that match `*`, `?` and `[...]`. Includes nest up to 16 deep. |
            | `user name rule ...` | Declares a [user](security.md#access-control). |
            | `rename-command name new` | Renames a command, or with `""` removes it. |
            | `loadmodule` | Accepted for a [module that is built in](json.md#modules), and otherwise refused. |
            | `sentinel` | Refused. |

            Below, *fixed* settings cannot change while the server runs, *protected* ones need `enable-protected-configs`,
            and *hidden* ones match no pattern in `CONFIG GET`. Other names follow the present one.
            """;

    @Test
    void isCurrent() throws IOException {
        StringBuilder page = new StringBuilder(INTRODUCTION);
        for (SettingGroup group : new Settings().groups()) {
            page.append("\n## ").append(group.title()).append("\n\n");
            page.append(group instanceof UnusedSettings ? unused(group) : table(group));
        }
        GeneratedPage.assertCurrent(Path.of("docs/configuration.md"), page.toString());
    }

    private static String table(SettingGroup group) {
        return group.settings().stream()
                .map(setting -> "| "
                        + String.join(
                                " | ",
                                names(setting),
                                initial(setting),
                                setting.accepts(),
                                setting.description() + notes(setting))
                        + " |\n")
                .collect(Collectors.joining("", "| Setting | Default | Values | Meaning |\n|---|---|---|---|\n", ""));
    }

    private static String unused(SettingGroup group) {
        StringBuilder table = new StringBuilder(
                "These are checked and kept, so that Redis's files and tools work.\n\n| Settings | Why |\n|---|---|\n");
        group.settings().stream()
                .collect(Collectors.groupingBy(
                        Setting::description,
                        LinkedHashMap::new,
                        Collectors.mapping(ConfigurationPageTest::names, Collectors.joining(", "))))
                .forEach((why, names) -> table.append("| ")
                        .append(names)
                        .append(" | ")
                        .append(why)
                        .append(" |\n"));
        return table.toString();
    }

    private static String names(Setting setting) {
        return "`" + String.join("`, `", setting.names()) + "`";
    }

    private static String initial(Setting setting) {
        if (setting instanceof DirectorySetting) {
            return "where the server starts";
        }
        return setting.lines().isEmpty() ? "none" : "`" + String.join("`, `", setting.lines()) + "`";
    }

    private static String notes(Setting setting) {
        return (setting.is(Trait.IMMUTABLE) ? " *Fixed.*" : "")
                + (setting.is(Trait.PROTECTED) ? " *Protected.*" : "")
                + (setting.is(Trait.HIDDEN) ? " *Hidden.*" : "")
                + (setting.is(Trait.NO_EFFECT) ? " **No effect.**" : "");
    }
}
