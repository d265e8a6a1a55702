package dev.tazza.persistence.aof;

import dev.tazza.bytes.Slice;
import dev.tazza.bytes.Words;
import dev.tazza.engine.Client;
import dev.tazza.engine.Command;
import dev.tazza.engine.CommandRunner;
import dev.tazza.engine.CommandTable;
import dev.tazza.engine.Flag;
import dev.tazza.engine.Gate;
import dev.tazza.engine.Group;
import dev.tazza.persistence.LoadException;
import dev.tazza.resp.CommandError;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Runs the commands of one of a log's files. A transaction is held back until its EXEC has been read. */
final class Replay {
    private static final Logger LOG = LoggerFactory.getLogger(Replay.class);
    private static final int MAX_QUOTED_BYTES = 64;

    /** A log holds changes to data. Whatever else is in it did not come from a server. */
    private static final Gate ONLY_DATA_COMMANDS = call -> {
        Command command = call.command();
        boolean controlsServerOrConnection = command.has(Flag.ADMIN) || command.has(Flag.NO_SCRIPT);
        if (controlsServerOrConnection && !command.has(Flag.WRITE) && command.group() != Group.SCRIPTING) {
            throw CommandError.of("this command has no place in a log");
        }
        return true;
    };

    private final CommandRunner runner;
    private final CommandTable table;
    private final Client client;
    private final Path file;
    private @Nullable List<List<Slice>> transaction;

    Replay(CommandRunner runner, CommandTable table, Client client, Path file) {
        this.runner = runner;
        this.table = table;
        this.client = client;
        this.file = file;
    }

    boolean isInTransaction() {
        return transaction != null;
    }

    /** Takes the command that starts at {@code offset}. Throws {@link LoadException}. */
    void accept(List<Slice> words, long offset) {
        Slice name = words.get(0);
        if (name.is("MULTI") && transaction == null) {
            transaction = new ArrayList<>();
        } else if (name.is("EXEC") && transaction != null) {
            transaction.forEach(queued -> run(queued, offset));
            transaction = null;
        } else if (table.find(name) == null) {
            throw new LoadException("Unknown command '" + printable(name) + "'" + place(offset));
        } else if (transaction != null && !name.is("MULTI")) {
            transaction.add(words.stream().map(Slice::copy).toList());
        } else {
            run(words, offset);
        }
    }

    private void run(List<Slice> words, long offset) {
        CommandError error = runner.run(client, words, ONLY_DATA_COMMANDS);
        client.reply().clear();
        if (error == null) {
            return;
        }
        String message = "Command '" + printable(words.get(0)) + "' failed" + place(offset) + ": "
                + Words.quote(Slice.of(error.reply()));
        // Redis before 7 logged scripts whole, also those that wrote something and then failed.
        if (words.get(0).is("EVAL") || words.get(0).is("EVALSHA")) {
            LOG.warn(message);
        } else {
            throw new LoadException(message);
        }
    }

    private String place(long offset) {
        return " reading the append only file " + file + " at offset " + offset;
    }

    private static String printable(Slice word) {
        String quoted = Words.quote(Slice.of(word.abbreviate(MAX_QUOTED_BYTES)));
        return quoted.substring(1, quoted.length() - 1);
    }
}
