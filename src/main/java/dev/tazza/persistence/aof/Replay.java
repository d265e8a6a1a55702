package dev.tazza.persistence.aof;

import dev.tazza.bytes.Slice;
import dev.tazza.bytes.Words;
import dev.tazza.config.ReplicationSettings;
import dev.tazza.config.Settings;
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
import java.util.List;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Runs the commands of one of an AOF's files. A transaction runs only if the file holds its EXEC.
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
    private final Settings settings;
    private final Path file;
    private final Lookahead lookahead;
    private boolean inTransaction;
    private long failures;

    Replay(CommandRunner runner, CommandTable table, Client client, Settings settings, Path file, Lookahead lookahead) {
        this.runner = runner;
        this.table = table;
        this.client = client;
        this.settings = settings;
        this.file = file;
        this.lookahead = lookahead;
    }

    /**
     * Takes the command between the offsets {@code start} and {@code end}. Throws {@link LoadException}.
     *
     * @throws CommandReader.TornException if it begins a transaction that the file does not finish
     */
    void accept(List<Slice> words, long start, long end) throws CommandReader.TornException {
        Slice name = words.get(0);
        if (name.is("MULTI")) {
            if (!lookahead.findsExec(end, this::checkInTransaction)) {
                throw new CommandReader.TornException();
            }
            inTransaction = true;
        } else if (name.is("EXEC")) {
            if (!inTransaction) {
                failed(name, CommandError.of("EXEC without MULTI"), start);
            }
            inTransaction = false;
        } else {
            requireKnown(name, start);
            run(words, start);
        }
    }

    private void checkInTransaction(Slice name, long offset) {
        requireKnown(name, offset);
        if (name.is("MULTI")) {
            failed(name, CommandError.malformed("MULTI calls can not be nested"), offset);
        }
    }

    private void requireKnown(Slice name, long offset) {
        if (table.find(name) == null) {
            throw new LoadException("Unknown command '" + printable(name) + "'" + place(offset));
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
                + settings.security.loggable(Slice.of(error.reply()));
        if (settings.replication.propagationErrorBehavior.get() == ReplicationSettings.ErrorBehavior.PANIC
                || !isExplainedByData(name, error)) {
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
            case OUT_OF_MEMORY, ROUTING, INTERNAL -> false;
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
