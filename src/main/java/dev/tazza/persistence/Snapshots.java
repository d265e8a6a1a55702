package dev.tazza.persistence;

import static java.util.Objects.requireNonNull;

import dev.tazza.bytes.Slice;
import dev.tazza.config.RdbDialect;
import dev.tazza.config.Settings;
import dev.tazza.config.SnapshotSettings;
import dev.tazza.engine.Call;
import dev.tazza.engine.Clients;
import dev.tazza.engine.Gates;
import dev.tazza.engine.Scheduler;
import dev.tazza.engine.Version;
import dev.tazza.engine.report.InfoSections;
import dev.tazza.keyspace.Keyspace;
import dev.tazza.keyspace.SnapshotWalk;
import dev.tazza.persistence.rdb.RdbFormat;
import dev.tazza.persistence.rdb.SnapshotEncoder;
import dev.tazza.persistence.rdb.SnapshotFormat;
import java.io.IOException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Takes snapshots for saves, log rewrites and replicas. One at a time may be taken in the background. */
public final class Snapshots {
    private static final long LONG_SLICE_NANOS = 1_000_000_000;

    private final Keyspace keyspace;
    private final Settings settings;
    private final FunctionLibraries libraries;
    private final Scheduler scheduler;
    private final Gates gates;
    private final Clients clients;
    private final KeyDelay delay;
    private final Scheduler.Job job = this::work;
    private final List<Consumer<Map<String, String>>> auxSources = new ArrayList<>();
    /** The latest snapshot, until it is closed and its walk has ended. */
    private @Nullable Snapshot latest;

    private boolean taken;

    public Snapshots(
            Keyspace keyspace,
            Settings settings,
            FunctionLibraries libraries,
            Scheduler scheduler,
            Gates gates,
            Clients clients) {
        this.keyspace = keyspace;
        this.settings = settings;
        this.libraries = libraries;
        this.scheduler = scheduler;
        this.gates = gates;
        this.clients = clients;
        delay = new KeyDelay(settings.snapshot.rdbKeySaveDelay);
        scheduler.background(job);
    }

    /** Whether a snapshot has been started and not closed. */
    public boolean isTaken() {
        return taken;
    }

    /** Whether {@link #start} would cost nothing. After a cancellation it would first have to finish the old walk. */
    public boolean isIdle() {
        return latest == null;
    }

    /** Lets {@code source} add AUX fields to each snapshot in the {@link #rdbFormat()}, as it starts. */
    public void addAux(Consumer<Map<String, String>> source) {
        auxSources.add(source);
    }

    /** The format of a dump file, for a snapshot that starts now. */
    public SnapshotFormat rdbFormat() {
        return rdbFormat(dialect());
    }

    /** The format of a full sync for replicas that read {@code dialect}, for a snapshot that starts now. */
    public SnapshotFormat rdbFormat(RdbDialect dialect) {
        return format(stampedAux(), libraries.sources(), dialect);
    }

    /** The format of a dump file, with these function libraries in place of the server's. */
    public SnapshotFormat rdbFormat(List<Slice> sources) {
        return format(stampedAux(), sources, dialect());
    }

    /** The oldest of Redis's RDB versions that holds the data, or 0 if version 10 does. */
    public int neededRdbVersion() {
        return keyspace.databases().stream()
                .mapToInt(db -> db.table().rdbVersion())
                .max()
                .orElse(0);
    }

    /**
     * The format of a dump file that is saved within a command. Replicas have not been sent that command, so the
     * dataset stands at no offset of their stream, and the file names none.
     */
    SnapshotFormat midCommandFormat() {
        return format(commonAux(false), libraries.sources(), dialect());
    }

    /** The format of the base of a log, for a snapshot that starts now. */
    public SnapshotFormat preambleFormat() {
        return format(commonAux(true), libraries.sources(), dialect());
    }

    /** Starts a snapshot of this instant, which must not lie within a transaction or a script. None may be taken. */
    public Snapshot start(SnapshotFormat format, SnapshotSink sink) {
        if (taken) {
            throw new IllegalStateException("Another snapshot is being taken");
        }
        while (latest != null) {
            work(System.nanoTime() + LONG_SLICE_NANOS);
        }
        Snapshot snapshot = new Snapshot(keyspace, format, sink, clients, delay, this::closed);
        latest = snapshot;
        taken = true;
        gates.raise(Gates.Stage.SNAPSHOT, call -> admit(snapshot, call));
        resume();
        return snapshot;
    }

    /** For a sink whose pressure has eased. */
    public void resume() {
        scheduler.hurry(job);
    }

    /** Writes a whole snapshot before anything else runs, whether or not one is being taken in the background. */
    void writeNow(SnapshotFormat format, Consumer<Slice> receiver) throws IOException {
        SnapshotEncoder encoder = new SnapshotEncoder(format, receiver);
        SnapshotWalk walk = SnapshotWalk.ofStillKeyspace(keyspace, encoder);
        encoder.begin(walk.extents());
        for (long keys = 0; encoder.failure() == null && walk.step(); keys = encoder.keys()) {
            delay.sleep(keys, encoder.keys());
        }
        encoder.end();
        Throwable failure = encoder.failure();
        if (failure != null) {
            throw Faults.asIoException(failure);
        }
    }

    public void describe(InfoSections.Fields fields) {
        Snapshot running = taken ? latest : null;
        long written = running == null ? 0 : running.writtenKeys();
        long total = running == null ? 0 : running.totalKeys();
        fields.put("current_fork_perc", total == 0 ? 0.0 : 100.0 * written / total)
                .put("current_save_keys_processed", written)
                .put("current_save_keys_total", total);
    }

    private Map<String, String> commonAux(boolean logBase) {
        Map<String, String> aux = new LinkedHashMap<>();
        aux.put("redis-ver", Version.REDIS);
        aux.put("redis-bits", "64");
        aux.put("ctime", Long.toString(keyspace.nowMillis() / 1000));
        aux.put("used-mem", Long.toString(keyspace.usedBytes()));
        aux.put("aof-base", logBase ? "1" : "0");
        return aux;
    }

    private Map<String, String> stampedAux() {
        Map<String, String> aux = commonAux(false);
        auxSources.forEach(source -> source.accept(aux));
        return aux;
    }

    private RdbDialect dialect() {
        return settings.snapshot.rdbDialect.get();
    }

    private SnapshotFormat format(Map<String, String> aux, List<Slice> sources, RdbDialect dialect) {
        SnapshotSettings rdb = settings.snapshot;
        return new RdbFormat(new RdbFormat.Options(
                aux,
                sources,
                settings.memory.maxmemoryPolicy.get(),
                dialect,
                rdb.rdbcompression.get(),
                rdb.rdbchecksum.get()));
    }

    private boolean admit(Snapshot snapshot, Call call) {
        boolean admitted = snapshot.admit(call);
        if (!admitted) {
            resume();
        }
        return admitted;
    }

    private void closed() {
        taken = false;
        gates.lower(Gates.Stage.SNAPSHOT);
        if (!requireNonNull(latest).isWalking()) {
            latest = null;
        }
        resume();
    }

    private boolean work(long deadlineNanos) {
        Snapshot snapshot = latest;
        if (snapshot == null) {
            return false;
        }
        boolean more = snapshot.work(deadlineNanos);
        if (!taken && !snapshot.isWalking()) {
            latest = null;
        }
        return more;
    }
}
