package dev.tazza.process;

import dev.tazza.engine.Version;
import picocli.CommandLine;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Model.PositionalParamSpec;

/** The help and the version. They are kept apart so that an ordinary start does not wait for picocli to load. */
public final class Usage {
    private Usage() {}

    /** Returns the exit status. */
    public static int answer(String option) {
        CommandSpec command = CommandSpec.create()
                .name("tazza-server")
                .version("Tazza server v=" + Version.REDIS + " tazza=" + Version.TAZZA + " java=" + Runtime.version())
                .addOption(OptionSpec.builder("-h", "--help")
                        .usageHelp(true)
                        .description("Show this help.")
                        .build())
                .addOption(OptionSpec.builder("-v", "--version")
                        .versionHelp(true)
                        .description("Show the version.")
                        .build())
                .addPositional(parameter("file.conf", "Settings in the syntax of redis.conf."))
                .addPositional(parameter("--directive value ...", "Any setting. It overrides the file."))
                .addPositional(parameter("-", "Read settings from standard input, after the file."));
        command.usageMessage()
                .description("A Redis-compatible in-memory server.")
                .longOptionsMaxWidth(30)
                .footer(
                        "",
                        "Examples:",
                        "  tazza-server",
                        "  tazza-server --port 7000 --save \"\"",
                        "  tazza-server config/tazza.conf --loglevel verbose",
                        "  echo 'maxmemory 128mb' | tazza-server -");
        return new CommandLine(command).execute(option);
    }

    private static PositionalParamSpec parameter(String label, String description) {
        return PositionalParamSpec.builder()
                .index("0+")
                .arity("0..1")
                .paramLabel(label)
                .description(description)
                .build();
    }
}
