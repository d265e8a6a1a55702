package dev.tazza.command.script;

import static dev.tazza.engine.Command.command;
import static dev.tazza.engine.Command.container;
import static dev.tazza.engine.Flag.NO_SCRIPT;
import static dev.tazza.engine.Flag.STALE;

import dev.tazza.bytes.Slice;
import dev.tazza.engine.Call;
import dev.tazza.engine.CommandFamily;
import dev.tazza.engine.CommandTable;
import dev.tazza.engine.Group;
import dev.tazza.resp.CommandError;
import dev.tazza.script.Script;
import dev.tazza.script.ScriptCache;
import dev.tazza.script.ScriptWatchdog;

/** EVAL and its kin, and SCRIPT. */
public final class ScriptCommands implements CommandFamily {
    private static final String ALL_NODES = "request_policy:all_nodes";
    private static final String BAD_KEY_COUNT = "value is not an integer or out of range";

    private final ScriptCache cache;
    private final ScriptWatchdog watchdog;

    public ScriptCommands(ScriptCache cache, ScriptWatchdog watchdog) {
        this.cache = cache;
        this.watchdog = watchdog;
    }

    @Override
    public Group group() {
        return Group.SCRIPTING;
    }

    @Override
    public void declare(CommandTable table) {
        table.add(ScriptCalls.running("eval", "script", this::evaluate, ScriptCache::flagsOfSource)
                .since("2.6.0")
                .summary("Runs a Lua script."));
        table.add(ScriptCalls.running("eval_ro", "script", this::evaluate, ScriptCache::flagsOfSource)
                .since("7.0.0")
                .summary("Runs a Lua script that may not write."));
        table.add(ScriptCalls.running("evalsha", "sha1", this::evaluateKnown, cache::flagsOfDigest)
                .since("2.6.0")
                .summary("Runs a cached script, named by its SHA-1."));
        table.add(ScriptCalls.running("evalsha_ro", "sha1", this::evaluateKnown, cache::flagsOfDigest)
                .since("7.0.0")
                .summary("Runs a cached script, named by its SHA-1, that may not write."));

        table.add(container("script").since("2.6.0").summary("Manages the cache of scripts."));
        table.add(command("script|debug", ScriptCommands::debug)
                .arity(3)
                .flags(NO_SCRIPT)
                .since("3.2.0")
                .syntax("<YES | SYNC | NO>")
                .summary("Accepts NO only: there is no debugger."));
        table.add(command("script|exists", this::exists)
                .arity(-3)
                .flags(NO_SCRIPT)
                .tips(ScriptCalls.ALL_SHARDS, "response_policy:agg_logical_and")
                .since("2.6.0")
                .syntax("sha1 [sha1 ...]")
                .summary("Tells which scripts are in the cache."));
        table.add(command("script|flush", this::flush)
                .arity(-2)
                .flags(NO_SCRIPT)
                .tips(ALL_NODES, ScriptCalls.ALL_SUCCEEDED)
                .since("2.6.0")
                .syntax("[ASYNC | SYNC]")
                .summary("Empties the cache."));
        table.add(ScriptCalls.killing("script|kill", watchdog, Script.Kind.SCRIPT)
                .since("2.6.0")
                .summary("Ends the running script, unless it has written."));
        table.add(command("script|load", call -> call.reply().bulk(cache.load(call.arg(2))))
                .arity(3)
                .flags(NO_SCRIPT, STALE)
                .tips(ALL_NODES, ScriptCalls.ALL_SUCCEEDED)
                .since("2.6.0")
                .syntax("script")
                .summary("Caches a script until the next flush, and returns its SHA-1."));
        table.add(command("script|show", this::show)
                .arity(3)
                .flags(NO_SCRIPT, STALE)
                .since("8.0.0")
                .syntax("sha1")
                .summary("Returns the source of a cached script."));
        table.add(CommandTable.help("script").since("5.0.0"));
    }

    private void evaluate(Call call) {
        cache.evaluate(call, call.arg(1), ScriptCalls.keyCount(call, BAD_KEY_COUNT));
    }

    private void evaluateKnown(Call call) {
        ScriptCache.checkDigest(call.arg(1));
        cache.evaluateKnown(call, call.arg(1), ScriptCalls.keyCount(call, BAD_KEY_COUNT));
    }

    private void exists(Call call) {
        call.reply().array(call.count() - 2L);
        for (int i = 2; i < call.count(); i++) {
            call.reply().integer(cache.contains(call.arg(i)));
        }
    }

    private void show(Call call) {
        Slice source = cache.source(call.arg(2));
        if (source == null) {
            throw new CommandError("NOSCRIPT No matching script.");
        }
        call.reply().bulk(source);
    }

    private void flush(Call call) {
        cache.flush(ScriptCalls.isAsync(call, "SCRIPT FLUSH only support SYNC|ASYNC option"));
        call.reply().ok();
    }

    private static void debug(Call call) {
        if (call.arg(2).is("YES") || call.arg(2).is("SYNC")) {
            throw CommandError.of("The Lua debugger is not supported");
        }
        if (!call.arg(2).is("NO")) {
            throw CommandError.of("Use SCRIPT DEBUG YES/SYNC/NO");
        }
        call.reply().ok();
    }
}
