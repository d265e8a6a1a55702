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

/**
 * Runs the commands of one of an AOF's files. A transaction is held back until its EXEC has been read.
 *
 * <p>A sound AOF can hold commands that fail: a script may keep out of it the writes that later ones depend on, and
 * Redis before 7 logged scripts that failed half-way, and an EXEC whose MULTI went with a rewrite. Those are skipped.
 * What no dataset explains is damage, or data that this server cannot take, and ends the load.
 */
final class Replay {
    private static final Logger LOG = LoggerFactory.getLogger(Replay.class);
    private static final int MAX_QUOTED_BYTES = 64;
    private static final int MAX_WARNINGS = 100;

    /** An AOF holds changes to data. Whatever else is in it did not come from a server. */
    private static final Gate ONLY_DATA_COMMANDS = call -> {
        Command command = call.command();
        boolean controlsServerOrConnection = command.has(Flag.ADMIN) || command.has(Flag.NO_SCRIPT);
        if (controlsServerOrConnection && !command.has(Flag.WRITE) && command.group() != Group.SCRIPTING) {
            throw CommandError.malformed("this command has no place in an AOF");
        }
        return true;
    };

    private final CommandRunner runner;
    private final CommandTable table;
    private final Client client;
    private final Path file;
    private @Nullable List<List<Slice>> transaction;
    private boolean strict;
    private long failures;

    Replay(CommandRunner runner, CommandTable table, Client client, Path file) {
        this.runner = runner;
        this.table = table;
        this.client = client;
        this.file = file;
    }

    /** Makes every command that fails end the load. */
    void refuseAnyFailure() {
        strict = true;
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
        } else if (name.is("EXEC")) {
            failed(name, CommandError.of("EXEC without MULTI"), offset);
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
        if (error != null) {
            failed(words.get(0), error, offset);
        }
    }

    private void failed(Slice name, CommandError error, long offset) {
        String message = "Command '" + printable(name) + "' failed" + place(offset) + ": "
                + Words.quote(Slice.of(error.reply()));
        if (strict || !isExplainedByData(name, error)) {
            throw new LoadException(message);
        }
        if (++failures <= MAX_WARNINGS) {
            LOG.warn("{}. Loading goes on{}.", message, failures < MAX_WARNINGS ? "" : ", with no more such warnings");
        }
    }

    private static boolean isExplainedByData(Slice name, CommandError error) {
        return switch (error.kind()) {
            // What follows a lost SELECT would go to the wrong database, and a library needs no data.
            case GENERAL -> !name.is("SELECT") && !name.is("FUNCTION");
            // A script can end in any error.
            case MALFORMED -> name.is("EVAL") || name.is("EVALSHA");
            case OUT_OF_MEMORY, INTERNAL -> false;
        };
    }

    private String place(long offset) {
        return " reading the append only file " + file + " at offset " + offset;
    }

    private static String printable(Slice word) {
        String quoted = Words.quote(Slice.of(word.abbreviate(MAX_QUOTED_BYTES)));
        return quoted.substring(1, quoted.length() - 1);
    }
}
