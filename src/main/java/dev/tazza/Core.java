package dev.tazza;

import dev.tazza.bytes.SipHash;
import dev.tazza.config.Settings;
import dev.tazza.engine.Blocking;
import dev.tazza.engine.ClientLimits;
import dev.tazza.engine.Clients;
import dev.tazza.engine.Coalescing;
import dev.tazza.engine.CommandRunner;
import dev.tazza.engine.CommandTable;
import dev.tazza.engine.Dispatcher;
import dev.tazza.engine.Gates;
import dev.tazza.engine.Journal;
import dev.tazza.engine.Lifecycle;
import dev.tazza.engine.Observers;
import dev.tazza.engine.Rounds;
import dev.tazza.engine.Scheduler;
import dev.tazza.engine.ServerMode;
import dev.tazza.engine.ServerStats;
import dev.tazza.engine.Suspensions;
import dev.tazza.engine.memory.MemoryGate;
import dev.tazza.engine.memory.MemoryLedger;
import dev.tazza.engine.report.DebugActions;
import dev.tazza.engine.report.InfoSections;
import dev.tazza.keyspace.ActiveExpiry;
import dev.tazza.keyspace.Eviction;
import dev.tazza.keyspace.Keyspace;
import dev.tazza.net.Listeners;
import dev.tazza.net.Loop;
import dev.tazza.persistence.Disk;
import java.security.SecureRandom;
import java.time.InstantSource;
import java.util.SplittableRandom;
import java.util.random.RandomGenerator;

/** The parts that every feature is built on. Only the wiring sees this; a feature is given the parts that it needs. */
final class Core {
    final Settings settings;
    final InstantSource clock;
    final Disk disk;
    final RandomGenerator random = new SplittableRandom();
    final ServerStats stats = new ServerStats();
    final CommandTable table = new CommandTable();
    final Gates gates = new Gates();
    final Observers observers = new Observers();
    final Scheduler scheduler = new Scheduler();
    final Lifecycle lifecycle = new Lifecycle();
    final InfoSections info = new InfoSections();
    final DebugActions debug = new DebugActions();
    final Keyspace keyspace;
    final ServerMode mode;
    final Journal journal;
    final Clients clients;
    final CommandRunner runner;
    final Suspensions suspensions;
    final Blocking blocking;
    final ActiveExpiry expiry;
    final MemoryLedger memory;
    final MemoryGate memoryGate;
    final ClientLimits limits;
    final Loop loop;
    final Listeners listeners;

    Core(Settings settings, InstantSource clock) {
        this(settings, clock, Disk.real());
    }

    Core(Settings settings, InstantSource clock, Disk disk) {
        this.disk = disk;
        this.settings = settings;
        this.clock = clock;
        SecureRandom secret = new SecureRandom();
        keyspace = new Keyspace(settings, random, new SipHash(secret.nextLong(), secret.nextLong()));
        keyspace.advanceTo(clock.millis());
        mode = new ServerMode(keyspace);
        journal = new Journal(keyspace);
        clients = new Clients(keyspace, clock, stats);
        runner = new CommandRunner(table, keyspace, journal, observers, stats, mode, clock, clients);
        suspensions = new Suspensions(clients, runner, gates);
        blocking = new Blocking(keyspace, suspensions, runner);
        expiry = new ActiveExpiry(keyspace, runner::settle);
        memory = new MemoryLedger(keyspace);
        memoryGate =
                new MemoryGate(memory, new Eviction(keyspace, settings), runner, scheduler, observers, mode, settings);
        limits = new ClientLimits(clients, memory, stats, settings, clock, scheduler);

        Coalescing coalescing = new Coalescing(settings.network.ioCoalescing::get, System.nanoTime());
        Dispatcher dispatcher =
                new Dispatcher(table, runner, clients, gates, blocking, limits, coalescing, settings.aof, stats);
        Rounds rounds = new Rounds(
                clients,
                dispatcher,
                runner,
                suspensions,
                blocking,
                scheduler,
                limits,
                coalescing,
                stats,
                clock,
                settings.general.hz);
        loop = new Loop(rounds, scheduler, lifecycle, settings.network.ioThreads.asInt());
        listeners = new Listeners(loop, clients, settings);

        stats.onReset(keyspace.stats()::reset);
        stats.onReset(memoryGate::resetStats);
        gates.raise(Gates.Stage.MEMORY, memoryGate);
        scheduler.background(deadlineNanos -> observers.timed("expire-cycle", () -> expiry.run(deadlineNanos)));
        scheduler.background(keyspace::tidy);
        lifecycle.onStart(listeners::open);
    }
}
