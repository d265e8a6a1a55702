package dev.tazza.command.info;

import dev.tazza.config.Settings;
import dev.tazza.engine.BlockedClients;
import dev.tazza.engine.Blocking;
import dev.tazza.engine.Client;
import dev.tazza.engine.Clients;
import dev.tazza.engine.CommandTable;
import dev.tazza.engine.Scheduler;
import dev.tazza.engine.ServerStats;
import dev.tazza.engine.Traffic;
import dev.tazza.engine.memory.ClientLimits;
import dev.tazza.engine.memory.MemoryGate;
import dev.tazza.engine.report.InfoSections;
import dev.tazza.engine.report.InfoSections.Fields;
import dev.tazza.engine.report.InfoSections.Section;
import dev.tazza.engine.report.Rate;
import dev.tazza.keyspace.ActiveExpiry;
import dev.tazza.keyspace.Database;
import dev.tazza.keyspace.KeyTable;
import dev.tazza.keyspace.Keyspace;
import dev.tazza.keyspace.KeyspaceStats;
import java.util.concurrent.TimeUnit;
import java.util.function.DoubleSupplier;

/** The sections of INFO that count clients, requests and keys. */
public final class TrafficInfo {
    private static final double NANOS_PER_MICRO = 1000;

    /** A client counts as active for this long after its last request. */
    private static final long ACTIVE_MILLIS = 512;

    private final ServerStats stats;
    private final CommandTable table;
    private final Keyspace keyspace;
    private final ActiveExpiry expiry;
    private final MemoryGate memory;
    private final Settings settings;
    private final DoubleSupplier commandRate;
    private final DoubleSupplier inputRate;
    private final DoubleSupplier outputRate;
    private final DoubleSupplier cycleRate;
    private final Rate nanosPerCycle;

    public TrafficInfo(
            ServerStats stats,
            CommandTable table,
            Keyspace keyspace,
            ActiveExpiry expiry,
            MemoryGate memory,
            Settings settings,
            Scheduler scheduler) {
        this.stats = stats;
        this.table = table;
        this.keyspace = keyspace;
        this.expiry = expiry;
        this.memory = memory;
        this.settings = settings;
        commandRate = Rate.perSecond(table::calls, scheduler, stats);
        inputRate = Rate.perSecond(() -> stats.total(Traffic::inputBytes), scheduler, stats);
        outputRate = Rate.perSecond(() -> stats.total(Traffic::outputBytes), scheduler, stats);
        cycleRate = Rate.perSecond(() -> stats.cycles, scheduler, stats);
        nanosPerCycle = new Rate(() -> stats.cycleNanos, () -> stats.cycles, scheduler, stats);
    }

    public void addTo(
            InfoSections info, Clients clients, ClientLimits limits, BlockedClients blockedClients, Blocking blocking) {
        info.add(
                Section.CLIENTS,
                fields -> fields.put(
                                "connected_clients",
                                clients.all().stream()
                                        .filter(client -> client.kind() != Client.Kind.REPLICA)
                                        .count())
                        .put("cluster_connections", 0)
                        .put("maxclients", settings.network.maxclients.get())
                        .put("client_recent_max_input_buffer", limits.recentMaxInputBytes())
                        .put("client_recent_max_output_buffer", limits.recentMaxOutputBytes())
                        .put("blocked_clients", blockedClients.count() + clients.postponedCount())
                        .put("clients_in_timeout_table", blockedClients.countWithDeadline())
                        .put("active_clients", countActive(clients))
                        .put("total_blocking_keys", blocking.awaitedKeyCount())
                        .put("total_blocking_keys_on_nokey", blocking.keysAwaitedForLoss()));
        info.add(Section.THREADS, fields -> threads(clients, fields));
        info.add(Section.STATS, this::stats);
        info.add(Section.STATS, this::pipelines);
        new CommandStatsInfo(table, settings, stats).addTo(info);
        info.add(
                Section.ERRORSTATS,
                fields -> stats.errorsByCode()
                        .forEach((code, count) ->
                                fields.put("errorstat_" + code.replaceAll("[#:\r\n]", "_"), "count=" + count)));
        info.add(Section.KEYSPACE, fields -> keyspace.databases().forEach(db -> keys(db, fields)));
        info.add(Section.KEYSIZES, fields -> KeySizesInfo.describe(keyspace, fields));
    }

    private long countActive(Clients clients) {
        return clients.all().stream()
                .filter(client ->
                        client.traffic.reads() > 0 && keyspace.nowMillis() - client.lastActiveMillis() < ACTIVE_MILLIS)
                .count();
    }

    private void threads(Clients clients, Fields fields) {
        int[] served = new int[stats.threadCount()];
        clients.all().forEach(client -> served[client.ioThread()]++);
        for (int thread = 0; thread < served.length; thread++) {
            Traffic traffic = stats.trafficOf(thread);
            fields.put(
                    "io_thread_" + thread,
                    "clients=" + served[thread] + ",reads=" + traffic.reads() + ",writes=" + traffic.writes());
        }
    }

    private void pipelines(Fields fields) {
        long requests = stats.total(Traffic::requests);
        long batches = stats.total(Traffic::batches);
        fields.put("eventloop_cycles_with_clients_processing", stats.cyclesWithTurns)
                .put("total_client_processing_events", stats.turns)
                .put("avg_pipeline_length_sum", requests)
                .put("avg_pipeline_length_cnt", batches)
                .put("avg_pipeline_length", (double) requests / (double) Math.max(1, batches));
    }

    private void stats(Fields fields) {
        KeyspaceStats keys = keyspace.stats();
        fields.put("total_connections_received", stats.connections)
                .put("total_commands_processed", table.calls())
                .put("instantaneous_ops_per_sec", Math.round(commandRate.getAsDouble()))
                .put("total_net_input_bytes", stats.total(Traffic::inputBytes))
                .put("total_net_output_bytes", stats.total(Traffic::outputBytes))
                .put("instantaneous_input_kbps", inputRate.getAsDouble() / 1024)
                .put("instantaneous_output_kbps", outputRate.getAsDouble() / 1024)
                .put("rejected_connections", stats.rejectedConnections)
                .put("expired_subkeys", keys.expiredFields)
                .put("expired_subkeys_active", keys.activelyExpiredFields)
                .put("expired_keys", keys.expiredKeys)
                .put("expired_keys_active", keys.activelyExpiredKeys)
                .put("expired_stale_perc", expiry.stalePercent())
                .put("expired_time_cap_reached_count", keys.expiryTimeCaps)
                .put("expire_cycle_cpu_milliseconds", TimeUnit.NANOSECONDS.toMillis(expiry.spentNanos()))
                .put("evicted_keys", keys.evictedKeys)
                .put("evicted_clients", stats.evictedClients)
                .put("total_eviction_exceeded_time", TimeUnit.NANOSECONDS.toMillis(memory.totalOverLimitNanos()))
                .put("current_eviction_exceeded_time", TimeUnit.NANOSECONDS.toMillis(memory.currentOverLimitNanos()))
                .put("keyspace_hits", keys.hits)
                .put("keyspace_misses", keys.misses)
                .put("latest_fork_usec", 0)
                .put("total_forks", 0)
                .put("unexpected_error_replies", stats.unexpectedErrors)
                .put("total_error_replies", stats.errors)
                .put("total_reads_processed", stats.total(Traffic::reads))
                .put("total_writes_processed", stats.total(Traffic::writes))
                .put(
                        "io_threaded_reads_processed",
                        stats.total(Traffic::reads) - stats.trafficOf(0).reads())
                .put(
                        "io_threaded_writes_processed",
                        stats.total(Traffic::writes) - stats.trafficOf(0).writes())
                .put("client_query_buffer_limit_disconnections", stats.inputLimitDisconnections)
                .put("client_output_buffer_limit_disconnections", stats.outputLimitDisconnections)
                .put("eventloop_cycles", stats.cycles)
                .put("eventloop_duration_sum", TimeUnit.NANOSECONDS.toMicros(stats.cycleNanos))
                .put(
                        "eventloop_duration_cmd_sum",
                        TimeUnit.NANOSECONDS.toMicros(table.used().stream()
                                .mapToLong(command -> command.stats().nanos())
                                .sum()))
                .put("instantaneous_eventloop_cycles_per_sec", Math.round(cycleRate.getAsDouble()))
                .put("instantaneous_eventloop_duration_usec", Math.round(nanosPerCycle.get() / NANOS_PER_MICRO));
    }

    private static void keys(Database db, Fields fields) {
        KeyTable keys = db.table();
        if (keys.size() > 0) {
            fields.put(
                    "db" + db.index(),
                    "keys=" + keys.size() + ",expires=" + keys.expiringSize() + ",avg_ttl=" + keys.averageTtlMillis()
                            + ",subexpiry=" + keys.partlyExpiringSize());
        }
    }
}
