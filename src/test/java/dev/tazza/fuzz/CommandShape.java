package dev.tazza.fuzz;

import dev.tazza.testing.Cli;
import dev.tazza.testing.Reply;
import dev.tazza.testing.TestServer;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** A command or subcommand as the server describes it in COMMAND DOCS and COMMAND INFO. */
record CommandShape(String name, String group, Set<String> flags, List<Argument> arguments) {
    /** One element of a syntax line. A choice or a block has parts. */
    record Argument(String name, String type, String token, Set<String> flags, List<Argument> parts) {
        boolean isOptional() {
            return flags.contains("optional");
        }

        boolean repeats() {
            return flags.contains("multiple");
        }

        boolean holdsRepetition() {
            return repeats() || parts.stream().anyMatch(Argument::holdsRepetition);
        }
    }

    static List<CommandShape> all() {
        try (TestServer server = new TestServer()) {
            Cli cli = server.connect();
            List<CommandShape> all = new ArrayList<>();
            collect(cli, cli.call("COMMAND DOCS"), all);
            all.sort(Comparator.comparing(CommandShape::name));
            return all;
        }
    }

    List<String> nameWords() {
        return List.of(name.split("\\|", -1));
    }

    private static void collect(Cli cli, Reply docs, List<CommandShape> into) {
        docs.fields().forEach((name, doc) -> {
            Map<String, Reply> fields = doc.fields();
            Set<String> flags =
                    Set.copyOf(cli.call("COMMAND INFO", name).item(0).item(2).texts());
            into.add(new CommandShape(name, fields.get("group").text(), flags, argumentsOf(fields)));
            if (fields.containsKey("subcommands")) {
                collect(cli, fields.get("subcommands"), into);
            }
        });
    }

    private static List<Argument> argumentsOf(Map<String, Reply> parent) {
        if (!parent.containsKey("arguments")) {
            return List.of();
        }
        return parent.get("arguments").items().stream()
                .map(Reply::fields)
                .map(fields -> new Argument(
                        fields.get("name").text(),
                        fields.get("type").text(),
                        fields.containsKey("token") ? fields.get("token").text() : null,
                        fields.containsKey("flags")
                                ? Set.copyOf(fields.get("flags").texts())
                                : Set.of(),
                        argumentsOf(fields)))
                .toList();
    }
}
