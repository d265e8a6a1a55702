package dev.tazza.wiring;

import dev.tazza.command.script.FunctionCommands;
import dev.tazza.command.script.ScriptCommands;
import dev.tazza.engine.memory.MemoryLedger;
import dev.tazza.engine.report.InfoSections;
import dev.tazza.persistence.FunctionLibraries;
import dev.tazza.script.Functions;
import dev.tazza.script.Interpreter;
import dev.tazza.script.LazyFree;
import dev.tazza.script.ScriptCache;
import dev.tazza.script.ScriptClient;
import dev.tazza.script.ScriptWatchdog;

/** Lua scripts and functions. */
final class ScriptWiring {
    final FunctionLibraries libraries;
    final ScriptClient client;

    private final Core core;
    private final ScriptWatchdog watchdog;
    private final LazyFree lazyFree = new LazyFree();
    private final ScriptCache cache;
    private final Functions functions;

    private ScriptWiring(Core core) {
        this.core = core;
        watchdog = new ScriptWatchdog(
                core.gates, core.scheduler, core.lifecycle, core.journal, core.settings.scripting.busyReplyThreshold);
        client = new ScriptClient(core.runner, core.table, core.gates, core.journal, core.clients);
        Interpreter.Host host = new Interpreter.Host(
                watchdog, client, core.stats, core.random, core.settings.scripting.scriptMaxMemory::get, lazyFree);
        cache = new ScriptCache(host);
        functions = new Functions(host);
        libraries = functions;
    }

    static ScriptWiring install(Core core) {
        ScriptWiring wiring = new ScriptWiring(core);
        wiring.addCommands();
        wiring.followTheServer();
        wiring.report();
        return wiring;
    }

    private void addCommands() {

        core.table.include(
                new ScriptCommands(cache, watchdog), new FunctionCommands(functions, watchdog, core.keyspace));
        core.debug.add(
                "set-disable-deny-scripts",
                3,
                "<0 | 1>",
                "With 1, lets scripts run commands flagged noscript.",
                call -> {
                    client.allowAnyCommand(call.longArg(2) != 0);
                    call.reply().ok();
                });
    }

    private void followTheServer() {
        core.lifecycle.onStop(lazyFree::await);
        core.lifecycle.onStop(() -> cache.flush(false));
        core.lifecycle.onStop(functions::close);
    }

    private void report() {
        core.memory.open(MemoryLedger.Account.SCRIPTS, cache::indexBytes);
        core.memory.open(MemoryLedger.Account.FUNCTIONS, functions::indexBytes);
        core.info.add(InfoSections.Section.MEMORY, this::describeMemory);
        core.info.add(
                InfoSections.Section.MEMORY,
                fields -> fields.put("lazyfree_pending_objects", lazyFree.pending())
                        .put("lazyfreed_objects", lazyFree.freed()));
        core.stats.onReset(lazyFree::resetCount);
        core.info.add(InfoSections.Section.STATS, fields -> fields.put("evicted_scripts", cache.evictions()));
    }

    private void describeMemory(InfoSections.Fields fields) {
        long evalBytes = cache.interpreterBytes();
        long functionBytes = functions.interpreterBytes();
        fields.putBytes("used_memory_lua", evalBytes)
                .put("used_memory_vm_eval", evalBytes)
                .put("used_memory_scripts_eval", cache.indexBytes())
                .put("number_of_cached_scripts", cache.size())
                .put("number_of_functions", functions.functionCount())
                .put("number_of_libraries", functions.libraries().size())
                .put("used_memory_vm_functions", functionBytes)
                .putBytes("used_memory_vm_total", evalBytes + functionBytes)
                .put("used_memory_functions", functions.indexBytes())
                .putBytes("used_memory_scripts", cache.indexBytes() + functions.indexBytes());
    }
}
