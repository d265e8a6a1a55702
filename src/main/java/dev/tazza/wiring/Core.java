package dev.tazza.wiring;

import dev.tazza.bytes.SipHash;
import dev.tazza.config.Settings;
import dev.tazza.engine.BlockedClients;
import dev.tazza.engine.Blocking;
import dev.tazza.engine.Clients;
import dev.tazza.engine.CommandRunner;
import dev.tazza.engine.CommandTable;
import dev.tazza.engine.Gates;
import dev.tazza.engine.Journal;
import dev.tazza.engine.Lifecycle;
import dev.tazza.engine.Observers;
import dev.tazza.engine.Scheduler;
import dev.tazza.engine.ServerMode;
import dev.tazza.engine.ServerStats;
import dev.tazza.engine.loop.Coalescing;
import dev.tazza.engine.loop.Dispatcher;
import dev.tazza.engine.loop.EventLoopCycle;
import dev.tazza.engine.memory.ClientLimits;
import dev.tazza.engine.memory.MemoryGate;
import dev.tazza.engine.memory.MemoryLedger;
import dev.tazza.engine.report.DebugActions;
import dev.tazza.engine.report.InfoSections;
import dev.tazza.keyspace.ActiveExpiry;
import dev.tazza.keyspace.Eviction;
import dev.tazza.keyspace.Keyspace;
import dev.tazza.net.ExecutorLoop;
import dev.tazza.net.ExecutorThread;
import dev.tazza.net.Listeners;
import dev.tazza.persistence.Disk;
import java.security.SecureRandom;
import java.time.InstantSource;
import java.util.SplittableRandom;
import java.util.random.RandomGenerator;

/** The parts that every feature is built on. Only the wiring and what runs a server see this; a feature is given the parts that it needs. */
public final class Core {
    public final Settings settings;
    public final InstantSource clock;
    final Disk disk;
    final RandomGenerator random = new SplittableRandom();
    public final ServerStats stats;
    public final CommandTable table = new CommandTable();
    public final Gates gates = new Gates();
    final Observers observers = new Observers();
    public final Scheduler scheduler = new Scheduler();
    public final Lifecycle lifecycle = new Lifecycle();
    final InfoSections info = new InfoSections();
    final DebugActions debug = new DebugActions();
    public final Keyspace keyspace;
    final ServerMode mode;
    final Journal journal;
    public final Clients clients;
    public final CommandRunner runner;
    final BlockedClients blockedClients;
    final Blocking blocking;
    final ActiveExpiry expiry;
    final MemoryLedger memory;
    public final MemoryGate memoryGate;
    final ClientLimits limits;
    final ExecutorLoop loop;
    public final Listeners listeners;
    public final ExecutorThread executor;

    public Core(Settings settings, InstantSource clock) {
        this(settings, clock, Disk.real());
    }

    public Core(Settings settings, InstantSource clock, Disk disk) {
        this.disk = disk;
        this.settings = settings;
        this.clock = clock;
        stats = new ServerStats(settings.network.ioThreads.asInt());
        if (settings.cluster.clusterEnabled.get()) {
            // Tools read these to know which databases to move.
            settings.general.databases.set(1);
            settings.set("cluster-databases", "1");
        }
        SecureRandom secret = new SecureRandom();
        keyspace = new Keyspace(settings, random, new SipHash(secret.nextLong(), secret.nextLong()));
        keyspace.advanceTo(clock.millis());
        mode = new ServerMode(keyspace);
        journal = new Journal(keyspace);
        clients = new Clients(keyspace, clock, stats);
        runner = new CommandRunner(table, keyspace, journal, observers, stats, clock, clients);
        blockedClients = new BlockedClients(clients, runner, gates);
        blocking = new Blocking(keyspace, clients, blockedClients, runner);
        expiry = new ActiveExpiry(keyspace, runner::settle);
        memory = new MemoryLedger(keyspace);
        memoryGate =
                new MemoryGate(memory, new Eviction(keyspace, settings), runner, scheduler, observers, mode, settings);
        limits = new ClientLimits(clients, memory, stats, settings, clock, scheduler);

        Coalescing coalescing = new Coalescing(settings.network.ioCoalescing::get, System.nanoTime());
        Dispatcher dispatcher =
                new Dispatcher(table, runner, clients, gates, blocking, limits, coalescing, settings.aof, stats);
        EventLoopCycle cycle = new EventLoopCycle(
                clients,
                dispatcher,
                runner,
                journal,
                blockedClients,
                blocking,
                scheduler,
                limits,
                coalescing,
                stats,
                clock,
                settings.general.hz);
        loop = new ExecutorLoop(cycle, scheduler, lifecycle, settings.network.ioThreads.asInt());
        listeners = new Listeners(loop, clients, settings);

        executor = new ExecutorThread(loop, listeners, lifecycle);
        stats.onReset(keyspace.stats()::reset);
        stats.onReset(memoryGate::resetStats);
        gates.raise(Gates.Stage.MEMORY, memoryGate);
        scheduler.background(deadlineNanos -> observers.timed("expire-cycle", () -> expiry.run(deadlineNanos)));
        scheduler.background(keyspace::tidy);
        lifecycle.onStart(Lifecycle.Phase.LISTEN, listeners::open);
    }
}
