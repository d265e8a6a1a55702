package dev.tazza.embedded;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.tazza.engine.Call;
import dev.tazza.engine.Client;
import dev.tazza.engine.Command;
import dev.tazza.engine.CommandTable;
import dev.tazza.engine.Gates;
import dev.tazza.resp.CommandError;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;

/** Answers chosen commands with chosen errors. Its gate is up only while there are any. */
final class CommandFaults {
    private final CommandTable table;
    private final Gates gates;
    private final Map<Command, String> errors = new HashMap<>();

    CommandFaults(CommandTable table, Gates gates) {
        this.table = table;
        this.gates = gates;
    }

    void add(String name, String error) {
        Command command = table.named(name.strip().toLowerCase(Locale.ROOT).replace(' ', '|'));
        if (command == null) {
            throw new IllegalArgumentException("There is no command '" + name + "'");
        }
        // A reply's text has one character to a byte.
        String reply = new String(error.getBytes(UTF_8), ISO_8859_1);
        errors.put(command, reply);
        command.subcommands().forEach(subcommand -> errors.put(subcommand, reply));
        gates.raise(Gates.Stage.INJECTED_FAULT, this::admit);
    }

    void clear() {
        errors.clear();
        gates.lower(Gates.Stage.INJECTED_FAULT);
    }

    private boolean admit(Call call) {
        String error = errors.get(call.command());
        if (error != null && call.client().kind() == Client.Kind.NORMAL) {
            throw new CommandError(error);
        }
        return true;
    }
}
