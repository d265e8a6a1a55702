package dev.tazza.replication.primary;

import dev.tazza.config.Settings;
import dev.tazza.persistence.Disk;
import dev.tazza.persistence.SnapshotFiles;
import dev.tazza.persistence.Snapshots;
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
        boolean streamed = settings.replication.replDisklessSync.get()
                && waiting.stream().allMatch(replica -> replica.replconf.takesEndMark);
        if (streamed && isWorthWaitingForMore()) {
            return;
        }
        LOG.info("Starting BGSAVE for SYNC with target: {}", streamed ? "replicas sockets" : "disk");
        String unique = history.randomId();
        FullSync sync = streamed
                ? new DisklessSync(waiting, files.snapshots(), disk, fileNamed(unique), unique, onOutput)
                : new DiskBasedSync(waiting, files, disk, fileNamed(unique), onOutput);
        running.add(sync);
        waiting.forEach(replica -> replica.join(sync));
        waiting.clear();
    }

    void advance() {
        if (!running.isEmpty()) {
            running.removeIf(sync -> !sync.advance());
        }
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
