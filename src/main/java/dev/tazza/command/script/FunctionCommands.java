package dev.tazza.command.script;

import static dev.tazza.engine.Command.command;
import static dev.tazza.engine.Command.container;
import static dev.tazza.engine.Flag.ALLOW_BUSY;
import static dev.tazza.engine.Flag.DENY_OOM;
import static dev.tazza.engine.Flag.NO_SCRIPT;
import static dev.tazza.engine.Flag.WRITE;
import static java.util.Objects.requireNonNull;

import dev.tazza.bytes.Glob;
import dev.tazza.bytes.Slice;
import dev.tazza.engine.Arguments;
import dev.tazza.engine.Call;
import dev.tazza.engine.Command;
import dev.tazza.engine.CommandFamily;
import dev.tazza.engine.CommandTable;
import dev.tazza.engine.Declaration;
import dev.tazza.engine.Group;
import dev.tazza.keyspace.Keyspace;
import dev.tazza.persistence.rdb.LibraryPayload;
import dev.tazza.persistence.rdb.ValuePayload;
import dev.tazza.resp.CommandError;
import dev.tazza.resp.ReplyWriter;
import dev.tazza.script.Functions;
import dev.tazza.script.Library;
import dev.tazza.script.Script;
import dev.tazza.script.ScriptFlag;
import dev.tazza.script.ScriptWatchdog;
import java.util.List;
import java.util.Set;

/** FCALL and FUNCTION. */
public final class FunctionCommands implements CommandFamily {
    private static final String SINCE = "7.0.0";

    private final Functions functions;
    private final ScriptWatchdog watchdog;
    private final Keyspace keyspace;

    public FunctionCommands(Functions functions, ScriptWatchdog watchdog, Keyspace keyspace) {
        this.functions = functions;
        this.watchdog = watchdog;
        this.keyspace = keyspace;
    }

    @Override
    public Group group() {
        return Group.SCRIPTING;
    }

    @Override
    public void declare(CommandTable table) {
        table.add(ScriptCalls.running("fcall", "function", this::call, functions::flagsOfCall)
                .since(SINCE)
                .summary("Runs a function."));
        table.add(ScriptCalls.running("fcall_ro", "function", this::call, functions::flagsOfCall)
                .since(SINCE)
                .summary("Runs a function that is flagged no-writes."));

        table.add(container("function").since(SINCE).summary("Manages the libraries of functions."));
        table.add(changing("function|delete", this::delete)
                .arity(3)
                .syntax("library-name")
                .summary("Removes a library with its functions."));
        table.add(command("function|dump", this::dump)
                .arity(2)
                .flags(NO_SCRIPT)
                .since(SINCE)
                .summary("Returns every library in the form that FUNCTION RESTORE takes."));
        table.add(changing("function|flush", this::flush)
                .arity(-2)
                .syntax("[ASYNC | SYNC]")
                .summary("Removes every library."));
        table.add(ScriptCalls.killing("function|kill", watchdog, Script.Kind.FUNCTION)
                .since(SINCE)
                .summary("Ends the running function, unless it has written."));
        table.add(command("function|list", this::list)
                .arity(-2)
                .flags(NO_SCRIPT)
                .tips("nondeterministic_output_order")
                .since(SINCE)
                .syntax("[LIBRARYNAME library-name-pattern] [WITHCODE]")
                .summary("Describes the libraries and their functions."));
        table.add(changing("function|load", this::load)
                .arity(-3)
                .flags(DENY_OOM)
                .syntax("[REPLACE] function-code")
                .summary("Adds a library, and returns its name."));
        table.add(changing("function|restore", this::restore)
                .arity(-3)
                .flags(DENY_OOM)
                .syntax("serialized-value [FLUSH | APPEND | REPLACE]")
                .summary("Adds the libraries that FUNCTION DUMP returned."));
        table.add(command("function|stats", this::stats)
                .arity(2)
                .flags(NO_SCRIPT, ALLOW_BUSY)
                .tips("nondeterministic_output", ScriptCalls.ALL_SHARDS, "response_policy:special")
                .since(SINCE)
                .summary("Describes the running function, and counts the libraries."));
        table.add(CommandTable.help("function").since(SINCE));
    }

    /** Declares a subcommand that changes the libraries unless it fails, and so is saved and propagated. */
    private Declaration changing(String name, Command.Handler handler) {
        return command(name, call -> {
                    handler.handle(call);
                    keyspace.countChanges(1);
                })
                .flags(WRITE, NO_SCRIPT)
                .tips(ScriptCalls.ALL_SHARDS, ScriptCalls.ALL_SUCCEEDED)
                .since(SINCE);
    }

    private void call(Call call) {
        Script function = functions.find(call.arg(1));
        if (function == null) {
            throw CommandError.of("Function not found");
        }
        functions.call(call, function, ScriptCalls.keyCount(call, "Bad number of keys provided"));
    }

    private void load(Call call) {
        Arguments arguments = call.argumentsFrom(2);
        boolean replace = false;
        while (arguments.take("REPLACE", 1)) {
            replace = true;
        }
        if (arguments.remaining() > 1) {
            throw CommandError.of(
                    "Unknown option given: " + arguments.next().toString().stripTrailing());
        }
        call.reply()
                .bulk(functions.load(arguments.next(), replace, !call.client().isReplaying()));
    }

    private void delete(Call call) {
        functions.delete(call.arg(2));
        call.reply().ok();
    }

    private void flush(Call call) {
        call.requireAtMost(3);
        functions.flush(ScriptCalls.isAsync(call, "FUNCTION FLUSH only supports SYNC|ASYNC option"));
        call.reply().ok();
    }

    private void dump(Call call) {
        call.reply().bulk(Slice.of(LibraryPayload.write(functions.sources())));
    }

    private void restore(Call call) {
        call.requireAtMost(4);
        Functions.Policy policy = call.count() == 3 ? Functions.Policy.APPEND : policy(call.arg(3));
        List<Slice> sources = LibraryPayload.read(call.arg(2));
        functions.add(sources, policy, !call.client().isReplaying());
        if (!ValuePayload.isPortable(call.arg(2))) {
            call.propagateAs("FUNCTION")
                    .add("RESTORE")
                    .add(Slice.of(LibraryPayload.write(sources)))
                    .add(call, 3, call.count())
                    .end();
        }
        call.reply().ok();
    }

    private void list(Call call) {
        boolean withCode = false;
        Slice pattern = null;
        for (Arguments arguments = call.argumentsFrom(2); arguments.hasNext(); ) {
            if (!withCode && arguments.take("WITHCODE")) {
                withCode = true;
            } else if (pattern != null || !arguments.take("LIBRARYNAME")) {
                throw CommandError.of("Unknown argument " + arguments.next());
            } else if (arguments.hasNext()) {
                pattern = arguments.next();
            } else {
                throw CommandError.of("library name argument was not given");
            }
        }
        long mark = call.reply().begin();
        int count = 0;
        for (Library library : functions.libraries()) {
            if (pattern == null || Glob.matchesIgnoringCase(pattern, Slice.of(library.name()))) {
                describe(library, withCode, call.reply());
                count++;
            }
        }
        call.reply().endArray(mark, count);
    }

    private void stats(Call call) {
        ScriptWatchdog.Run run = watchdog.running();
        if (run != null && run.script().kind() != Script.Kind.FUNCTION) {
            throw run.busyError();
        }
        ReplyWriter reply = call.reply();
        reply.map(2);
        reply.bulk("running_script");
        if (run == null) {
            reply.nil();
        } else {
            describe(run, reply);
        }
        reply.bulk("engines");
        reply.map(1);
        reply.bulk(Library.ENGINE);
        reply.map(2);
        reply.field("libraries_count", functions.libraries().size());
        reply.field("functions_count", functions.functionCount());
    }

    private static void describe(ScriptWatchdog.Run run, ReplyWriter reply) {
        reply.map(3);
        reply.field("name", run.script().name());
        reply.bulk("command");
        reply.array(run.call().count());
        run.call().copyOfArgs().forEach(reply::bulk);
        reply.field("duration_ms", run.elapsedMillis());
    }

    private static void describe(Library library, boolean withCode, ReplyWriter reply) {
        reply.map(withCode ? 4 : 3);
        reply.field("library_name", library.name());
        reply.field("engine", Library.ENGINE);
        reply.bulk("functions");
        reply.array(library.functions().size());
        library.functions().forEach(function -> describe(function, reply));
        if (withCode) {
            reply.field("library_code", library.source());
        }
    }

    private static void describe(Library.Entry function, ReplyWriter reply) {
        Set<ScriptFlag> flags = requireNonNull(function.script().flags());
        String description = function.description();
        reply.map(3);
        reply.field("name", function.script().name());
        reply.bulk("description");
        reply.bulkOrNil(description == null ? null : Slice.of(description));
        reply.bulk("flags");
        reply.set(flags.size());
        flags.forEach(flag -> reply.simple(flag.word()));
    }

    private static Functions.Policy policy(Slice word) {
        return Arguments.toChoice(
                word,
                List.of(Functions.Policy.values()),
                "Wrong restore policy given, value should be either FLUSH, APPEND or REPLACE.");
    }
}
