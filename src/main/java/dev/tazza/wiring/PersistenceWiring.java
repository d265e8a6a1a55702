package dev.tazza.wiring;

import dev.tazza.command.debug.ReloadDebugging;
import dev.tazza.command.persistence.DumpCommands;
import dev.tazza.command.persistence.MigrateCommand;
import dev.tazza.command.persistence.SaveCommands;
import dev.tazza.command.persistence.ShutdownCommand;
import dev.tazza.command.persistence.TargetConnections;
import dev.tazza.config.Settings;
import dev.tazza.engine.Client;
import dev.tazza.engine.ClientFlag;
import dev.tazza.engine.Lifecycle;
import dev.tazza.engine.Scheduler.BeforeReplies;
import dev.tazza.engine.memory.MemoryLedger;
import dev.tazza.engine.report.InfoSections;
import dev.tazza.persistence.DiskGate;
import dev.tazza.persistence.FunctionLibraries;
import dev.tazza.persistence.Loading;
import dev.tazza.persistence.RdbFileLoader;
import dev.tazza.persistence.RdbSaver;
import dev.tazza.persistence.Shutdown;
import dev.tazza.persistence.SnapshotFiles;
import dev.tazza.persistence.Snapshots;
import dev.tazza.persistence.aof.AofFiles;
import dev.tazza.persistence.aof.AofFsync;
import dev.tazza.persistence.aof.AofLoader;
import dev.tazza.persistence.aof.AofRewriter;
import dev.tazza.persistence.aof.AppendOnlyFile;
import dev.tazza.persistence.aof.StartupLoad;

/** Snapshots, the AOF, loading and shutdown. */
final class PersistenceWiring {
    final Snapshots snapshots;
    final RdbSaver rdbSaver;
    final RdbFileLoader rdbLoader;
    final Loading loading;
    final DiskGate gate;
    final AppendOnlyFile aof;
    final Shutdown shutdown;

    private final Core core;
    private final SnapshotFiles files;
    private final AofFsync fsync;
    private final AofRewriter rewriter;

    private PersistenceWiring(Core core, FunctionLibraries libraries) {
        this.core = core;
        Settings settings = core.settings;

        snapshots = new Snapshots(core.keyspace, settings, libraries, core.scheduler, core.gates, core.clients);
        files = new SnapshotFiles(snapshots, core.disk, core.scheduler);
        gate = new DiskGate(core.gates, settings.snapshot);
        rdbSaver = new RdbSaver(core.keyspace, settings, files, gate, core.mode, core.clock);
        loading = new Loading(core.mode, core.gates, core.scheduler, core.lifecycle, settings.snapshot, core.clock);
        rdbLoader = new RdbFileLoader(core.keyspace, settings, libraries, core.disk, loading, core.mode);

        fsync = new AofFsync(settings.aof, snapshots, gate, core.journal, core.scheduler, core.clock);
        AofFiles aofFiles = new AofFiles(core.disk, settings, core.journal, fsync);
        rewriter = new AofRewriter(aofFiles, files, libraries, settings.aof, core.clock);
        AofLoader aofLoader = new AofLoader(
                core.disk, core.keyspace, settings, loading, rdbLoader, core.runner, core.table, core.clients);
        aof = new AppendOnlyFile(settings.aof.appendonly, aofFiles, fsync, rewriter, aofLoader);
        shutdown = new Shutdown(
                core.lifecycle, settings.general, rdbSaver, aof, core.mode, loading, core.clients, core.clock);
    }

    static PersistenceWiring install(Core core, DataWiring data, ScriptWiring scripts) {
        PersistenceWiring wiring = new PersistenceWiring(core, scripts.libraries);
        wiring.addCommands();
        wiring.addMigration();
        wiring.followTheServer(data);
        wiring.report();
        return wiring;
    }

    private void addCommands() {
        core.table.include(
                new SaveCommands(rdbSaver, rewriter, snapshots),
                new ShutdownCommand(shutdown, core.blockedClients, core.gates));
        new ReloadDebugging(rdbSaver, rdbLoader, aof, loading).addTo(core.debug);
        core.debug.add("aof-flush-sleep", 3, "microseconds", "Waits before each write to the AOF.", call -> {
            fsync.delayEachWrite(call.longArg(2));
            call.reply().ok();
        });
    }

    private void addMigration() {
        DumpCommands dumps = new DumpCommands(core.keyspace.context(), core.settings);
        TargetConnections targets = new TargetConnections(core.clock, core.listeners.tls()::clientContext);
        core.table.include(dumps, new MigrateCommand(core.keyspace, core.settings, targets));
        dumps.addTo(core.debug);
        core.scheduler.everyTick(targets::closeStale);
        core.lifecycle.onStop(targets::closeAll);
        core.info.add(InfoSections.Section.STATS, fields -> fields.put("migrate_cached_sockets", targets.count()));
    }

    private void followTheServer(DataWiring data) {
        data.databases.afterFlushAll(rdbSaver::afterFlushAll);
        core.lifecycle.onStart(
                Lifecycle.Phase.LOAD_DATASET,
                new StartupLoad(core.settings.aof, aof, rdbLoader, rdbSaver, core.disk)::run);
        core.lifecycle.onSignal(shutdown::signalled);
        core.lifecycle.onShutdownRequest(shutdown::force);
        core.lifecycle.onStop(files::close);
        core.lifecycle.onStop(aof::stop);
        core.scheduler.beforeReplies(BeforeReplies.FLUSH_AOF, aof::beforeReplies);
        core.scheduler.everyTick(this::tick);
        core.settings.aof.appendonly.onChange(() -> followAppendonly(!isInTransaction()));
        core.lifecycle.onStart(Lifecycle.Phase.AFTER_LOAD, () -> followAppendonly(false));
        core.settings.aof.aofDisableAutoGc.onChange(aof::deleteHistory);
    }

    private void report() {
        core.info.add(InfoSections.Section.SERVER, shutdown::describe);
        core.info.add(InfoSections.Section.PERSISTENCE, loading::describe);
        core.info.add(InfoSections.Section.PERSISTENCE, snapshots::describe);
        core.info.add(InfoSections.Section.PERSISTENCE, rdbSaver::describe);
        core.info.add(InfoSections.Section.PERSISTENCE, aof::describe);
        core.memory.open(MemoryLedger.Account.LOG_BUFFER, aof::bufferedBytes);
        core.stats.onReset(rdbSaver::resetStats);
        core.stats.onReset(aof::resetStats);
    }

    private void tick() {
        shutdown.tick();
        if (!core.lifecycle.isStopped() && !loading.isActive()) {
            followAppendonly(false);
            aof.tick();
            rdbSaver.tick();
        }
    }

    /** A change during a load waits for its end, so that the AOF is never written from half of a dataset. */
    private void followAppendonly(boolean betweenUnits) {
        if (!core.lifecycle.isStopped() && !loading.isActive()) {
            aof.applySetting(betweenUnits);
        }
    }

    private boolean isInTransaction() {
        Client client = core.runner.currentClient();
        return client != null && client.is(ClientFlag.IN_TRANSACTION);
    }
}
