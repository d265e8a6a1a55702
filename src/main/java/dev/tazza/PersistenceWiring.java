package dev.tazza;

import static java.util.Objects.requireNonNull;

import dev.tazza.command.debug.ReloadDebugging;
import dev.tazza.command.persistence.DumpCommands;
import dev.tazza.command.persistence.MigrateCommand;
import dev.tazza.command.persistence.SaveCommands;
import dev.tazza.command.persistence.ShutdownCommand;
import dev.tazza.command.persistence.TargetConnections;
import dev.tazza.config.Settings;
import dev.tazza.engine.Client;
import dev.tazza.engine.ClientFlag;
import dev.tazza.engine.Gates;
import dev.tazza.engine.StartupException;
import dev.tazza.engine.memory.MemoryLedger;
import dev.tazza.engine.report.InfoSections;
import dev.tazza.persistence.DiskGate;
import dev.tazza.persistence.DumpFile;
import dev.tazza.persistence.DumpLoader;
import dev.tazza.persistence.FunctionLibraries;
import dev.tazza.persistence.LoadException;
import dev.tazza.persistence.Loading;
import dev.tazza.persistence.Shutdown;
import dev.tazza.persistence.SnapshotFiles;
import dev.tazza.persistence.Snapshots;
import dev.tazza.persistence.aof.AofFiles;
import dev.tazza.persistence.aof.AofLoader;
import dev.tazza.persistence.aof.AofRewriter;
import dev.tazza.persistence.aof.AppendOnlyLog;
import dev.tazza.persistence.aof.Durability;
import java.util.concurrent.CancellationException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Snapshots, the log, loading and shutdown. */
final class PersistenceWiring {
    private static final Logger LOG = LoggerFactory.getLogger(PersistenceWiring.class);

    final Snapshots snapshots;
    final DumpFile dumpFile;
    final DumpLoader dumpLoader;
    final Loading loading;
    final AppendOnlyLog log;
    final Shutdown shutdown;

    private final Core core;
    private final SnapshotFiles files;
    private final Durability durability;
    private final AofRewriter rewriter;

    private PersistenceWiring(Core core, FunctionLibraries libraries) {
        this.core = core;
        Settings settings = core.settings;

        snapshots = new Snapshots(core.keyspace, settings, libraries, core.scheduler, core.gates, core.clients);
        files = new SnapshotFiles(snapshots, core.disk, core.scheduler);
        DiskGate gate = new DiskGate(core.gates, settings.snapshot);
        dumpFile = new DumpFile(core.keyspace, settings, files, gate, core.mode, core.clock);
        loading = new Loading(core.mode, core.gates, core.scheduler, core.lifecycle, settings.snapshot, core.clock);
        dumpLoader = new DumpLoader(core.keyspace, settings, libraries, core.disk, loading, core.mode);

        durability = new Durability(settings.aof, snapshots, gate, core.clients, core.scheduler, core.clock);
        AofFiles logFiles = new AofFiles(core.disk, settings, core.journal, durability);
        rewriter = new AofRewriter(logFiles, files, libraries, settings.aof, core.clock);
        AofLoader logLoader =
                new AofLoader(core.disk, settings.aof, loading, dumpLoader, core.runner, core.table, core.clients);
        log = new AppendOnlyLog(settings.aof.appendonly, logFiles, durability, rewriter, logLoader);
        shutdown =
                new Shutdown(core.lifecycle, settings.general, dumpFile, log, core.mode, this::holdClients, core.clock);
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
                new SaveCommands(dumpFile, rewriter, snapshots),
                new ShutdownCommand(shutdown, core.suspensions, core.gates));
        new ReloadDebugging(dumpFile, dumpLoader, log, loading).addTo(core.debug);
        core.debug.add("aof-flush-sleep", 3, "microseconds", "Waits before each write to the log.", call -> {
            durability.delayEachWrite(call.longArg(2));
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
        data.databases.afterFlushAll(dumpFile::afterFlushAll);
        core.lifecycle.onStart(this::load);
        core.lifecycle.onSignal(shutdown::signalled);
        core.lifecycle.onShutdownRequest(shutdown::force);
        core.lifecycle.onStop(files::close);
        core.lifecycle.onStop(log::stop);
        core.scheduler.beforeReplies(log::beforeReplies);
        core.scheduler.everyTick(this::tick);
        core.settings.aof.appendonly.onChange(() -> log.applySetting(!isInTransaction()));
        core.settings.aof.aofDisableAutoGc.onChange(log::deleteHistory);
    }

    private void report() {
        core.info.add(InfoSections.Section.SERVER, shutdown::describe);
        core.info.add(InfoSections.Section.PERSISTENCE, loading::describe);
        core.info.add(InfoSections.Section.PERSISTENCE, snapshots::describe);
        core.info.add(InfoSections.Section.PERSISTENCE, dumpFile::describe);
        core.info.add(InfoSections.Section.PERSISTENCE, log::describe);
        core.memory.open(MemoryLedger.Account.LOG_BUFFER, log::bufferedBytes);
        core.stats.onReset(dumpFile::resetStats);
        core.stats.onReset(log::resetStats);
    }

    private void load() {
        try {
            if (!core.settings.aof.appendonly.get()) {
                dumpLoader.loadAtStart(dumpFile.path());
            } else if (!log.loadAtStart() && core.disk.exists(dumpFile.path())) {
                LOG.warn("{} was not loaded, because appendonly is on. The dataset starts empty.", dumpFile.path());
            }
            dumpFile.forgetChanges();
        } catch (LoadException e) {
            throw new StartupException(requireNonNull(e.getMessage()), e);
        } catch (CancellationException e) {
            LOG.info("Loading was given up for the shutdown.");
        }
    }

    private void tick() {
        shutdown.tick();
        if (!core.lifecycle.isStopped() && !loading.isActive()) {
            log.tick();
            dumpFile.tick();
        }
    }

    private boolean isInTransaction() {
        Client client = core.runner.currentClient();
        return client != null && client.is(ClientFlag.IN_TRANSACTION);
    }

    private void holdClients() {
        core.gates.raise(Gates.Stage.LOADING, call -> {
            core.clients.postpone(call.client());
            return false;
        });
    }
}
