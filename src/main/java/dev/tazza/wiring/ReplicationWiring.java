package dev.tazza.wiring;

import dev.tazza.bytes.Slice;
import dev.tazza.command.replication.RoleCommands;
import dev.tazza.command.replication.SyncCommands;
import dev.tazza.command.replication.WaitCommands;
import dev.tazza.config.ReplicationSettings;
import dev.tazza.engine.Lifecycle;
import dev.tazza.engine.Scheduler.BeforeReplies;
import dev.tazza.engine.memory.MemoryLedger;
import dev.tazza.engine.report.InfoSections;
import dev.tazza.persistence.SnapshotFiles;
import dev.tazza.replication.Failover;
import dev.tazza.replication.ReplicationReport;
import dev.tazza.replication.Role;
import dev.tazza.replication.RoleGates;
import dev.tazza.replication.backlog.ReplicationHistory;
import dev.tazza.replication.backlog.ReplicationStats;
import dev.tazza.replication.backlog.ReplicationStream;
import dev.tazza.replication.primary.Acknowledgements;
import dev.tazza.replication.primary.FullSyncs;
import dev.tazza.replication.primary.ReplicaDrain;
import dev.tazza.replication.primary.Replicas;
import dev.tazza.replication.replica.Dialer;
import dev.tazza.replication.replica.FullSyncLoader;
import dev.tazza.replication.replica.IncomingStream;
import dev.tazza.replication.replica.LocalExpiry;
import dev.tazza.replication.replica.PrimarySync;
import dev.tazza.replication.replica.ReplayFaults;
import java.security.SecureRandom;

/** The roles of primary and replica. */
final class ReplicationWiring {
    final ReplicationHistory history;
    final PrimarySync primarySync;
    final Replicas replicas;
    final Role role;

    private final Core core;
    private final PersistenceWiring persistence;
    private final ReplicationSettings settings;
    private final ReplicationStats stats;
    private final ReplicationStream stream;
    private final FullSyncs syncs;
    private final Acknowledgements acknowledgements;
    private final ReplicaDrain drain;
    private final FullSyncLoader fullSyncLoader;
    private final IncomingStream incoming;
    private final RoleGates gates;
    private final Failover failover;

    private ReplicationWiring(Core core, MessagingWiring messaging, PersistenceWiring persistence) {
        this.core = core;
        this.persistence = persistence;
        settings = core.settings.replication;
        history = new ReplicationHistory(settings.replBacklogSize, new SecureRandom());
        stats = new ReplicationStats(core.stats, core.scheduler);
        stream = new ReplicationStream(history, core.journal, core.mode);

        SnapshotFiles files = new SnapshotFiles(persistence.snapshots, core.disk, core.scheduler);
        core.lifecycle.onStop(files::close);
        syncs = new FullSyncs(history, files, core.disk, core.settings);
        replicas = new Replicas(
                history, stream, syncs, stats, core.settings, core.mode, core.scheduler, messaging.listenerGate);
        acknowledgements =
                new Acknowledgements(history, stream, replicas, persistence.aof, core.blockedClients, core.mode);
        drain = new ReplicaDrain(history, stream, replicas, messaging.pauses);

        Dialer dialer = new Dialer(
                core.loop::outbound,
                core.listeners.tls()::clientContext,
                core.listeners::port,
                core.settings,
                core.scheduler,
                stats);
        fullSyncLoader = new FullSyncLoader(
                persistence.rdbLoader,
                persistence.loading,
                persistence.rdbSaver,
                persistence.aof,
                core.keyspace,
                core.settings);
        ReplayFaults faults = new ReplayFaults(history, core.settings, persistence.gate, core.lifecycle, core.mode);
        core.observers.onReplayFailure(faults::failed);
        incoming = new IncomingStream(history, stream, core.clients, core.keyspace, persistence.aof, faults);
        primarySync = new PrimarySync(history, replicas, dialer, fullSyncLoader, incoming, settings, core.scheduler);

        role = new Role(
                history,
                stream,
                replicas,
                primarySync,
                settings.replicaof,
                core.mode,
                core.clients,
                core.blockedClients);
        gates = new RoleGates(core.gates, settings, core.mode, core.runner, replicas, primarySync);
        failover = new Failover(role, replicas, drain);
    }

    static ReplicationWiring install(Core core, MessagingWiring messaging, PersistenceWiring persistence) {
        ReplicationWiring wiring = new ReplicationWiring(core, messaging, persistence);
        wiring.addCommands();
        wiring.followTheServer();
        wiring.expireLocalKeys();
        wiring.report();
        return wiring;
    }

    private void addCommands() {
        core.table.include(
                new SyncCommands(history, replicas, acknowledgements, role, primarySync, incoming, failover),
                new RoleCommands(history, replicas, role, primarySync, failover),
                new WaitCommands(acknowledgements, core.mode));
        core.debug.add("change-repl-id", 2, "", "Gives the dataset a history that no other server shares.", call -> {
            history.renew();
            call.reply().ok();
        });
        core.debug.add(
                "replicate", -3, "word [word ...]", "Sends a command to the replicas without running it.", call -> {
                    stream.inject(call.copyOfArgs().stream()
                            .skip(2)
                            .map(Slice::toString)
                            .toList());
                    call.reply().ok();
                });
    }

    private void followTheServer() {
        role.onChange(gates::update);
        persistence.snapshots.addAux(stream::stamp);
        persistence.rdbLoader.onStartFromFile(role::restore);
        persistence.aof.keepOffset(history::offset, history::countFrom);
        persistence.shutdown.waitFor(drain);
        persistence.aof.onSynced(acknowledgements::review);
        core.scheduler.beforeReplies(BeforeReplies.REVIEW_WAITS, acknowledgements::beforeReplies);
        core.scheduler.beforeReplies(BeforeReplies.FEED_REPLICAS, replicas::feed);
        core.scheduler.beforeReplies(BeforeReplies.ACKNOWLEDGE_PRIMARY, incoming::beforeReplies);
        core.scheduler.everyTick(this::tick);
        core.lifecycle.onStop(syncs::close);
        core.lifecycle.onStop(primarySync::disconnect);
    }

    private void expireLocalKeys() {
        LocalExpiry expiry = new LocalExpiry(core.keyspace, core.runner, core.mode);
        Runnable update = () -> expiry.update(settings.replicaReadOnly.get());
        core.lifecycle.onStart(Lifecycle.Phase.AFTER_LOAD, update);
        role.onChange(update);
        settings.replicaReadOnly.onChange(update);
        core.scheduler.background(expiry::run);
        core.info.add(InfoSections.Section.STATS, fields -> fields.put("slave_expires_tracked_keys", expiry.count()));
    }

    private void tick() {
        // After the last save the offset must stay as the file has it.
        if (!core.lifecycle.isStopped()) {
            replicas.tick();
            failover.tick();
            primarySync.tick();
            acknowledgements.review();
        }
    }

    private void report() {
        ReplicationReport report = new ReplicationReport(history, replicas, primarySync, failover, gates, settings);
        core.info.add(InfoSections.Section.REPLICATION, report::describe);
        core.info.add(InfoSections.Section.STATS, stats::describe);
        persistence.rdbSaver.countAsBackgroundSave(syncs::isSnapshotting);
        core.memory.open(MemoryLedger.Account.REPLICATION_BACKLOG, history::backlogMemoryBytes);
        core.memory.open(
                MemoryLedger.Account.REPLICA_BUFFERS, () -> history.overflowMemoryBytes() + syncs.memoryBytes());
    }
}
