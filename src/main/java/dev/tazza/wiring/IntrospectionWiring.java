package dev.tazza.wiring;

import dev.tazza.command.debug.DebugCommand;
import dev.tazza.command.debug.DigestDebugging;
import dev.tazza.command.debug.KeyspaceDebugging;
import dev.tazza.command.debug.ListpackDebugging;
import dev.tazza.command.debug.ServerDebugging;
import dev.tazza.command.info.HotKeysCommands;
import dev.tazza.command.info.InfoCommands;
import dev.tazza.command.info.MemoryCommands;
import dev.tazza.command.info.MemoryReport;
import dev.tazza.command.info.ServerInfo;
import dev.tazza.command.info.TrafficInfo;
import dev.tazza.command.server.CommandCommands;
import dev.tazza.command.server.CommandLogCommands;
import dev.tazza.command.server.LatencyCommands;
import dev.tazza.command.server.ModuleCommands;
import dev.tazza.command.support.ModuleList;
import dev.tazza.engine.report.CommandLog;
import dev.tazza.engine.report.InfoSections;
import dev.tazza.engine.report.LargeTraffic;
import dev.tazza.engine.report.SlowWatch;
import dev.tazza.persistence.rdb.PayloadWriter;
import java.util.Locale;
import java.util.function.Supplier;

/** The commands that tell about the server. */
final class IntrospectionWiring {
    record Reports(CommandLog slowLog, HotKeysCommands hotKeys) {}

    private IntrospectionWiring() {}

    static Reports install(Core core) {
        MemoryReport memory = new MemoryReport(core.memory, core.memoryGate, core.keyspace, core.settings);
        Reports reports = addCommands(core, memory);
        addInfo(core, memory);
        addDebugging(core);
        return reports;
    }

    private static Reports addCommands(Core core, MemoryReport memory) {
        SlowWatch slow = new SlowWatch(core.settings, core.clock, core.runner, core.observers);
        LargeTraffic large = new LargeTraffic(core.settings, core.clock, core.clients, core.observers, core.scheduler);
        HotKeysCommands hotKeys =
                new HotKeysCommands(core.observers, core.runner, core.scheduler, core.clock, core.random);
        core.info.add(InfoSections.Section.MODULES, ModuleList::describe);
        core.info.add(InfoSections.Section.HOTKEYS, hotKeys::describe);
        core.table.include(
                new InfoCommands(core.info, core.clock),
                new CommandCommands(core.table, core.runner),
                new MemoryCommands(memory),
                new CommandLogCommands(slow.log(), large.requests(), large.replies()),
                hotKeys,
                new LatencyCommands(slow.spikes(), core.table, core.settings.diagnostics.latencyMonitorThreshold),
                new DebugCommand(core.debug, core.settings),
                new ModuleCommands());
        return new Reports(slow.log(), hotKeys);
    }

    private static void addInfo(Core core, MemoryReport memory) {
        Supplier<String> transport = () -> core.loop.transport().name().toLowerCase(Locale.ROOT);
        new ServerInfo(core.settings, core.clock, core.random, transport, core.listeners::port).addTo(core.info);
        new TrafficInfo(
                        core.stats,
                        core.table,
                        core.keyspace,
                        core.expiry,
                        core.memoryGate,
                        core.settings,
                        core.scheduler)
                .addTo(core.info, core.clients, core.limits, core.blockedClients, core.blocking);
        core.info.add(InfoSections.Section.MEMORY, memory::info);
    }

    private static void addDebugging(Core core) {
        ServerDebugging.addTo(core.debug, core.scheduler, core.limits);
        new ListpackDebugging(core.settings.encoding).addTo(core.debug);
        new DigestDebugging(core.keyspace).addTo(core.debug);
        new KeyspaceDebugging(
                        core.keyspace,
                        core.expiry,
                        core.mode,
                        core.settings,
                        value -> PayloadWriter.serializedLength(value, core.settings.snapshot.rdbcompression.get()))
                .addTo(core.debug);
    }
}
