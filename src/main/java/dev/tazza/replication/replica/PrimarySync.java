package dev.tazza.replication.replica;

import static java.util.Objects.requireNonNull;

import dev.tazza.bytes.Slice;
import dev.tazza.bytes.Words;
import dev.tazza.config.ReplicationSettings;
import dev.tazza.config.type.PrimarySetting;
import dev.tazza.engine.Scheduler;
import dev.tazza.engine.report.InfoSections;
import dev.tazza.persistence.RdbFileLoader;
import dev.tazza.persistence.StagedDataset;
import dev.tazza.persistence.rdb.RdbLoader;
import dev.tazza.replication.backlog.ReplicationHistory;
import dev.tazza.replication.backlog.Stopwatch;
import dev.tazza.replication.primary.Replicas;
import dev.tazza.resp.CommandError;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Keeps this server in step with a primary: connects, syncs, and after any failure begins again. */
public final class PrimarySync {
    /** Hears whether a primary that was asked to take over has done so. */
    @FunctionalInterface
    public interface Takeover {
        void answered(boolean accepted);
    }

    /** One connection, from dialling until the stream begins. */
    private final class Attempt implements Handshake.Outcome, Download.Outcome {
        final PrimaryConnection connection;

        @Nullable
        Download download;

        Attempt(PrimaryConnection connection) {
            this.connection = connection;
        }

        @Override
        public void answered(boolean accepted) {
            Takeover listener = takeover;
            takeover = null;
            if (listener != null) {
                listener.answered(accepted);
            }
        }

        @Override
        public void continued(String id) {
            if (!id.isEmpty() && !id.equals(history.id())) {
                history.rename(id);
                replicas.dropAll();
            }
            if (!history.hasBacklog()) {
                history.startBacklog();
            }
            LOG.info("Successful partial resynchronization with master.");
            beginStream();
        }

        @Override
        public void offered(Handshake.Offer offer) {
            download = new Download(offer, connection, scheduler, this);
            LOG.info("MASTER <-> REPLICA sync: Loading DB in memory");
            fullSyncLoader.begin(download, offer.id().equals(history.id()));
        }

        @Override
        public void parsed(StagedDataset dataset, RdbLoader.Result result) {
            Handshake.Offer offer = requireNonNull(download).offer;
            try {
                fullSyncLoader.install(dataset, result);
                endDownload();
                replicas.dropAll();
                history.adopt(offer.id(), offer.offset(), result.aux());
                incoming.endDivergence();
                beginStream();
            } catch (CommandError e) {
                failed(RdbFileLoader.describe(e));
                return;
            } catch (RuntimeException | OutOfMemoryError e) {
                // The data may be the old or the new, so the old offset must not be continued from.
                hasHistory = false;
                failed(RdbFileLoader.describe(e));
                return;
            }
            LOG.info("MASTER <-> REPLICA sync: Finished with success, {} keys loaded", result.keysLoaded());
        }

        @Override
        public void failed(String cause) {
            LOG.warn("Cannot sync with the primary: {}", cause);
            disconnect();
        }

        void endDownload() {
            if (download != null) {
                download.cancel();
                download = null;
                fullSyncLoader.end();
            }
        }

        private void beginStream() {
            hasHistory = true;
            incoming.start(connection, PrimarySync.this::linkLost);
        }
    }

    private static final Logger LOG = LoggerFactory.getLogger(PrimarySync.class);
    private static final long FIRST_RETRY_MILLIS = 50;

    /** Short, because Sentinel judges a replica by how long its link has been down. */
    private static final long LONGEST_RETRY_MILLIS = 1000;

    private final ReplicationHistory history;
    private final Replicas replicas;
    private final Dialer dialer;
    private final FullSyncLoader fullSyncLoader;
    private final IncomingStream incoming;
    private final ReplicationSettings settings;
    private final Scheduler scheduler;
    private final Stopwatch sinceDialling = new Stopwatch();
    private final Stopwatch sinceBlankLine = new Stopwatch();
    private @Nullable Attempt attempt;
    private @Nullable Takeover takeover;
    private @Nullable Stopwatch downtime;
    private boolean hasHistory;
    private long retryMillis;

    public PrimarySync(
            ReplicationHistory history,
            Replicas replicas,
            Dialer dialer,
            FullSyncLoader fullSyncLoader,
            IncomingStream incoming,
            ReplicationSettings settings,
            Scheduler scheduler) {
        this.history = history;
        this.replicas = replicas;
        this.dialer = dialer;
        this.fullSyncLoader = fullSyncLoader;
        this.incoming = incoming;
        this.settings = settings;
        this.scheduler = scheduler;
    }

    public boolean isLinked() {
        return incoming.isRunning();
    }

    /** For how long the primary has sent nothing on the present connection. */
    public long silentSeconds() {
        return attempt == null ? 0 : attempt.connection.silentSeconds();
    }

    public boolean hasDiverged() {
        return incoming.divergence() != null;
    }

    /** As ROLE gives it. */
    public String state() {
        if (attempt == null) {
            return "connect";
        }
        if (isLinked()) {
            return "connected";
        }
        return attempt.download != null ? "sync" : attempt.connection.isOpen() ? "handshake" : "connecting";
    }

    public void tick() {
        if (attempt == null) {
            dialIfDue();
        } else if (attempt.connection.silentSeconds() > settings.replTimeout.get()) {
            LOG.warn(
                    isLinked()
                            ? "MASTER timeout: no data nor PING received..."
                            : "Timeout connecting to the MASTER...");
            disconnect();
        } else if (!incoming.canStore()) {
            LOG.warn("Not following the primary until the disk works again; see replica-ignore-disk-write-errors.");
            disconnect();
        } else if (attempt.download != null) {
            fullSyncLoader.tick(attempt.download);
            if (sinceBlankLine.lap(1)) {
                attempt.connection.write(Slice.of("\n"));
            }
        }
        incoming.tick();
    }

    /** Ends any connection. Another follows for as long as {@code replicaof} names a primary. */
    public void disconnect() {
        downtime = isLinked() ? new Stopwatch() : downtime;
        incoming.stop();
        if (attempt != null) {
            attempt.endDownload();
            attempt.connection.close();
            attempt = null;
        }
    }

    /** Says that the dataset is one that another server may be able to continue. */
    public void offerHistory() {
        hasHistory = true;
    }

    /** Starts over with whatever {@code replicaof} now says, asking that server to take over if there is a listener. */
    public void restart(@Nullable Takeover listener) {
        disconnect();
        if (settings.replicaof.get() == null) {
            downtime = null;
            incoming.endDivergence();
        }
        takeover = listener;
        retryMillis = 0;
        scheduler.post(this::dialIfDue);
    }

    public void describe(InfoSections.Fields fields) {
        Download download = attempt == null ? null : attempt.download;
        long silentSeconds = attempt == null ? -1 : attempt.connection.silentSeconds();
        fields.put("master_link_status", isLinked() ? "up" : "down")
                .put("master_last_io_seconds_ago", isLinked() ? silentSeconds : -1)
                .put("master_sync_in_progress", download != null)
                .put("slave_read_repl_offset", history.offset() + incoming.pendingBytes())
                .put("slave_repl_offset", history.offset());
        String divergence = incoming.divergence();
        fields.put("replica_diverged", divergence != null);
        if (divergence != null) {
            fields.put("replica_diverged_reason", divergence);
        }
        if (download != null) {
            long total = download.offer.size();
            fields.put("master_sync_total_bytes", total)
                    .put("master_sync_read_bytes", download.receivedBytes())
                    .put("master_sync_left_bytes", total - download.receivedBytes())
                    .put("master_sync_perc", total == 0 ? 0.0 : 100.0 * download.receivedBytes() / total)
                    .put("master_sync_last_io_seconds_ago", silentSeconds);
        }
        if (!isLinked()) {
            fields.put("master_link_down_since_seconds", downtime == null ? -1 : downtime.seconds());
        }
    }

    private void linkLost() {
        LOG.info("Connection with master lost.");
        downtime = new Stopwatch();
        disconnect();
        // A link that breaks as soon as it is made must not be redialled in a tight loop.
        retryMillis = Math.min(retryMillis, FIRST_RETRY_MILLIS);
        scheduler.post(this::dialIfDue);
    }

    private void dialIfDue() {
        PrimarySetting.Address primary = settings.replicaof.get();
        if (primary == null || attempt != null || sinceDialling.millis() < retryMillis || !incoming.canStore()) {
            return;
        }
        LOG.info("Connecting to MASTER {}", Words.quote(Slice.of(primary.host() + ":" + primary.port())));
        sinceDialling.restart();
        retryMillis = Math.min(LONGEST_RETRY_MILLIS, Math.max(FIRST_RETRY_MILLIS, 2 * retryMillis));
        PrimaryConnection connection = dialer.dial(primary);
        attempt = new Attempt(connection);
        Handshake handshake = new Handshake(settings, dialer.announcedPort(), position(), connection::send, attempt);
        connection.handTo(handshake);
        handshake.begin();
    }

    private List<String> position() {
        if (!hasHistory) {
            return List.of("?", "-1");
        }
        String next = Long.toString(history.offset() + 1);
        return takeover == null ? List.of(history.id(), next) : List.of(history.id(), next, "FAILOVER");
    }
}
