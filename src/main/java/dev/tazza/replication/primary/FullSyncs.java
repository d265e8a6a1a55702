package dev.tazza.replication.primary;

import dev.tazza.config.RdbDialect;
import dev.tazza.config.Settings;
import dev.tazza.persistence.Disk;
import dev.tazza.persistence.SnapshotFiles;
import dev.tazza.persistence.Snapshots;
import dev.tazza.persistence.rdb.RdbVersion;
import dev.tazza.persistence.rdb.SnapshotFormat;
import dev.tazza.replication.backlog.ReplicationHistory;
import dev.tazza.replication.backlog.Stopwatch;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Decides when the replicas that wait for a snapshot get one, and in which form. */
public final class FullSyncs {
    private static final Logger LOG = LoggerFactory.getLogger(FullSyncs.class);

    private final ReplicationHistory history;
    private final SnapshotFiles files;
    private final Disk disk;
    private final Settings settings;
    private final List<FullSync> running = new ArrayList<>();
    private final List<Replica> waiting = new ArrayList<>();
    private final Stopwatch longestWait = new Stopwatch();

    public FullSyncs(ReplicationHistory history, SnapshotFiles files, Disk disk, Settings settings) {
        this.history = history;
        this.files = files;
        this.disk = disk;
        this.settings = settings;
    }

    public boolean isSnapshotting() {
        return running.stream().anyMatch(FullSync::isSnapshotting);
    }

    public long memoryBytes() {
        return running.stream()
                .mapToLong(sync -> sync.payload.memoryBytes() + sync.spooledInMemoryBytes())
                .sum();
    }

    public void close() {
        running.forEach(FullSync::close);
        running.clear();
    }

    void enqueue(Replica replica) {
        if (replica.replconf.withoutKeys) {
            Snapshots snapshots = files.snapshots();
            SnapshotFormat format =
                    replica.replconf.withoutFunctions ? snapshots.rdbFormat(List.of()) : snapshots.rdbFormat();
            FullSync sync = new FunctionsSync(replica, format, history.randomId());
            running.add(sync);
            replica.join(sync);
            return;
        }
        if (waiting.isEmpty()) {
            longestWait.restart();
        }
        waiting.add(replica);
    }

    /** Must run between commands. {@code onOutput} is told whenever a payload has grown. */
    void startIfDue(Runnable onOutput) {
        waiting.removeIf(replica -> replica.client.isLeaving());
        if (waiting.isEmpty() || !files.snapshots().isIdle()) {
            return;
        }
        // The data may have changed since they asked. They are told why when they ask again.
        waiting.stream().filter(replica -> !canLoad(replica.replconf)).forEach(replica -> replica.client.close());
        ReplconfOptions first = waiting.get(0).replconf;
        List<Replica> served = waiting.stream()
                .filter(replica -> !replica.client.isLeaving() && versionFor(replica.replconf) == versionFor(first))
                .toList();
        boolean streamed = settings.replication.replDisklessSync.get()
                && served.stream().allMatch(replica -> replica.replconf.takesEndMark);
        if (served.isEmpty() || (streamed && isWorthWaitingForMore())) {
            return;
        }
        LOG.info("Starting BGSAVE for SYNC with target: {}", streamed ? "replicas sockets" : "disk");
        String unique = history.randomId();
        SnapshotFormat format = files.snapshots().rdbFormat(dialectFor(first));
        FullSync sync = streamed
                ? new DisklessSync(served, files.snapshots(), format, disk, fileNamed(unique), unique, onOutput)
                : new DiskBasedSync(served, files, format, disk, fileNamed(unique), onOutput);
        running.add(sync);
        served.forEach(replica -> replica.join(sync));
        waiting.removeAll(served);
    }

    /** False for a Valkey replica while the data holds something that its release has no form for. */
    boolean canLoad(ReplconfOptions replica) {
        ValkeyRelease valkey = replica.valkey();
        return valkey == null || replica.withoutKeys || valkey.reads(versionFor(replica));
    }

    void advance() {
        if (!running.isEmpty()) {
            running.removeIf(sync -> !sync.advance());
        }
    }

    private int versionFor(ReplconfOptions replica) {
        return RdbVersion.toWrite(files.snapshots().neededRdbVersion(), dialectFor(replica));
    }

    private RdbDialect dialectFor(ReplconfOptions replica) {
        if (replica.valkey() != null) {
            return RdbDialect.VALKEY;
        }
        return replica.snapshotOnly ? settings.snapshot.rdbDialect.get() : RdbDialect.REDIS;
    }

    private Path fileNamed(String unique) {
        return settings.general.dir.resolve("temp-sync-" + unique + ".rdb");
    }

    private boolean isWorthWaitingForMore() {
        long enough = settings.replication.replDisklessSyncMaxReplicas.get();
        return longestWait.seconds() < settings.replication.replDisklessSyncDelay.get()
                && (enough == 0 || waiting.size() < enough);
    }
}
