package dev.tazza.command.info;

import dev.tazza.bytes.Doubles;
import dev.tazza.config.Settings;
import dev.tazza.engine.memory.MemoryGate;
import dev.tazza.engine.memory.MemoryLedger;
import dev.tazza.engine.memory.MemoryLedger.Account;
import dev.tazza.engine.report.InfoSections.Fields;
import dev.tazza.keyspace.Database;
import dev.tazza.keyspace.KeyTable;
import dev.tazza.keyspace.Keyspace;
import dev.tazza.resp.ReplyWriter;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;

/**
 * The ledger, in the terms of INFO and of MEMORY STATS and DOCTOR. The arenas stand for Redis's allocator:
 *
 * <pre>
 * allocated   what is in use
 * active      that and the holes in the pages       fragmentation = active / allocated
 * resident    the heap that the JVM has committed   allocator_rss = resident / active
 * RSS         the whole process                     rss_overhead  = RSS / resident
 * </pre>
 *
 * Redis's {@code mem_fragmentation_ratio} is the product of the three. Here it is the first alone, since the other two
 * are mostly the fixed cost of a JVM, which no compaction or restart would win back.
 */
public final class MemoryReport {
    private static final long LEAST_DIAGNOSABLE_BYTES = 5 << 20;
    private static final double NOTABLE_RATIO = 1.5;

    private final MemoryLedger ledger;
    private final MemoryGate gate;
    private final Keyspace keyspace;
    private final Settings settings;
    private final long startupBytes;
    private final Sampled<Long> residentBytes = new Sampled<>(ProcessFigures::residentBytes);
    private final Sampled<Optional<Long>> systemBytes = new Sampled<>(ProcessFigures::systemMemoryBytes);

    public MemoryReport(MemoryLedger ledger, MemoryGate gate, Keyspace keyspace, Settings settings) {
        this.ledger = ledger;
        this.gate = gate;
        this.keyspace = keyspace;
        this.settings = settings;
        startupBytes = ledger.usedBytes();
    }

    public void info(Fields fields) {
        ledger.audit();
        long used = ledger.usedBytes();
        long active = used + keyspace.unusedBytes();
        long heap = Runtime.getRuntime().totalMemory();
        long resident = residentBytes.get();
        fields.putBytes("used_memory", used)
                .putBytes("used_memory_rss", resident)
                .putBytes("used_memory_peak", ledger.peakBytes());
        fields.put("used_memory_peak_time", ledger.peakAtMillis() / 1000)
                .put("used_memory_peak_perc", percent(used, ledger.peakBytes()))
                .put("used_memory_overhead", used - datasetBytes())
                .put("used_memory_startup", startupBytes)
                .put("used_memory_dataset", datasetBytes())
                .put("used_memory_dataset_perc", percent(datasetBytes(), used - startupBytes))
                .put("allocator_allocated", used)
                .put("allocator_active", active)
                .put("allocator_resident", heap);
        systemBytes.get().ifPresent(bytes -> fields.putBytes("total_system_memory", bytes));
        fields.putBytes("maxmemory", settings.memory.maxmemory.get())
                .put("maxmemory_policy", settings.memory.maxmemoryPolicy.format())
                .put("allocator_frag_ratio", ratio(active, used))
                .put("allocator_frag_bytes", active - used)
                .put("allocator_rss_ratio", ratio(heap, active))
                .put("allocator_rss_bytes", heap - active)
                .put("rss_overhead_ratio", ratio(resident, heap))
                .put("rss_overhead_bytes", resident - heap)
                .put("mem_fragmentation_ratio", ratio(active, used))
                .put("mem_fragmentation_bytes", active - used)
                .put("mem_not_counted_for_evict", ledger.exemptBytes())
                .put("mem_replication_backlog", ledger.bytes(Account.REPLICATION_BACKLOG))
                .put(
                        "mem_total_replication_buffers",
                        ledger.bytes(Account.REPLICATION_BACKLOG) + ledger.bytes(Account.REPLICA_BUFFERS))
                .put("mem_clients_slaves", ledger.bytes(Account.REPLICA_BUFFERS))
                .put("mem_clients_normal", ledger.clientBytes())
                .put("mem_cluster_links", ledger.bytes(Account.CLUSTER_LINKS))
                .put("mem_aof_buffer", ledger.bytes(Account.LOG_BUFFER))
                .put("mem_allocator", "tazza-arena")
                .put("heap_ceiling", gate.heapCeilingBytes());
    }

    void writeStats(ReplyWriter reply) {
        ledger.audit();
        long used = ledger.usedBytes();
        long active = used + keyspace.unusedBytes();
        long heap = Runtime.getRuntime().totalMemory();
        long resident = residentBytes.get();
        long keys = keyspace.databases().stream().mapToLong(Database::size).sum();
        Map<String, Object> stats = new LinkedHashMap<>();
        stats.put("peak.allocated", ledger.peakBytes());
        stats.put("total.allocated", used);
        stats.put("startup.allocated", startupBytes);
        stats.put("replication.backlog", ledger.bytes(Account.REPLICATION_BACKLOG));
        stats.put("clients.slaves", ledger.bytes(Account.REPLICA_BUFFERS));
        stats.put("clients.normal", ledger.clientBytes());
        stats.put("cluster.links", ledger.bytes(Account.CLUSTER_LINKS));
        stats.put("aof.buffer", ledger.bytes(Account.LOG_BUFFER));
        stats.put("lua.caches", ledger.bytes(Account.SCRIPTS));
        stats.put("functions.caches", ledger.bytes(Account.FUNCTIONS));
        keyspace.databases().stream()
                .filter(db -> db.size() > 0)
                .forEach(db -> stats.put("db." + db.index(), db.table()));
        stats.put("overhead.total", used - datasetBytes());
        stats.put("keys.count", keys);
        stats.put("keys.bytes-per-key", keys == 0 ? 0 : (used - startupBytes) / keys);
        stats.put("dataset.bytes", datasetBytes());
        stats.put("dataset.percentage", 100 * ratio(datasetBytes(), used - startupBytes));
        stats.put("peak.percentage", 100 * ratio(used, ledger.peakBytes()));
        stats.put("allocator.allocated", used);
        stats.put("allocator.active", active);
        stats.put("allocator.resident", heap);
        stats.put("allocator-fragmentation.ratio", ratio(active, used));
        stats.put("allocator-fragmentation.bytes", active - used);
        stats.put("allocator-rss.ratio", ratio(heap, active));
        stats.put("allocator-rss.bytes", heap - active);
        stats.put("rss-overhead.ratio", ratio(resident, heap));
        stats.put("rss-overhead.bytes", resident - heap);
        stats.put("fragmentation", ratio(active, used));
        stats.put("fragmentation.bytes", active - used);
        reply.map(stats.size());
        stats.forEach((name, value) -> writeStat(name, value, reply));
    }

    String diagnosis() {
        ledger.audit();
        long used = ledger.usedBytes();
        if (used < LEAST_DIAGNOSABLE_BYTES) {
            return "This server holds too little to diagnose.\n";
        }
        StringBuilder findings = new StringBuilder();
        if (ratio(ledger.peakBytes(), used) > NOTABLE_RATIO) {
            findings.append(
                    " * Memory use was once much higher. The heap shrinks by itself; MEMORY PURGE does it now.\n");
        }
        if (ratio(ledger.footprintBytes(), used) > NOTABLE_RATIO) {
            findings.append(" * The pages have many holes, which background compaction will close.\n");
        }
        if (ledger.clientBytes() > used / 4) {
            findings.append(" * Client buffers take over a quarter of the memory. CLIENT LIST shows whose.\n");
        }
        if (ledger.footprintBytes() > gate.heapCeilingBytes() - gate.heapCeilingBytes() / 10) {
            findings.append(" * The Java heap is nearly full. Raise -Xmx, or set maxmemory and an eviction policy.\n");
        }
        return findings.isEmpty() ? "No memory problem was found.\n" : "Findings:\n" + findings;
    }

    private long datasetBytes() {
        return keyspace.databases().stream()
                .map(Database::table)
                .mapToLong(table -> table.usedBytes() - table.keyIndexBytes() - table.expiryIndexBytes())
                .sum();
    }

    private static void writeStat(String name, Object value, ReplyWriter reply) {
        reply.bulk(name);
        if (value instanceof KeyTable table) {
            reply.map(2);
            writeStat("overhead.hashtable.main", table.keyIndexBytes(), reply);
            writeStat("overhead.hashtable.expires", table.expiryIndexBytes(), reply);
        } else if (value instanceof Double real) {
            reply.real(real);
        } else {
            reply.integer((Long) value);
        }
    }

    private static double ratio(long part, long whole) {
        return (double) part / (double) Math.max(1, whole);
    }

    private static String percent(long part, long whole) {
        return Doubles.fixed(100 * ratio(part, whole), 2) + "%";
    }
}
