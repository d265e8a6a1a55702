package dev.tazza.persistence;

import dev.tazza.config.SnapshotSettings;
import dev.tazza.engine.Clients;
import dev.tazza.engine.Flag;
import dev.tazza.engine.Gates;
import dev.tazza.engine.Lifecycle;
import dev.tazza.engine.Scheduler;
import dev.tazza.engine.ServerMode;
import dev.tazza.engine.report.InfoSections;
import dev.tazza.persistence.rdb.RdbLoader;
import dev.tazza.resp.CommandError;
import java.time.InstantSource;
import java.util.concurrent.CancellationException;
import java.util.concurrent.atomic.AtomicLong;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The state of the server while it loads, and the one owner of the LOADING gate: clients get {@code -LOADING}, and the
 * server's log and INFO show the progress.
 */
public final class Loading {
    private static final Logger LOG = LoggerFactory.getLogger(Loading.class);
    private static final long REPORT_EVERY_NANOS = 2_000_000_000;

    private final ServerMode mode;
    private final Gates gates;
    private final Scheduler scheduler;
    private final Lifecycle lifecycle;
    private final SnapshotSettings settings;
    private final InstantSource clock;
    private final KeyDelay delay;
    private final AtomicLong loadedBytes = new AtomicLong();
    private boolean asynchronous;
    private long startMillis;
    private long reportedNanos;
    private long totalBytes;
    private long servedAtBytes;
    private long items;

    private long keysLoaded;
    private long keysExpired;

    public Loading(
            ServerMode mode,
            Gates gates,
            Scheduler scheduler,
            Lifecycle lifecycle,
            SnapshotSettings settings,
            InstantSource clock) {
        this.mode = mode;
        this.gates = gates;
        this.scheduler = scheduler;
        this.lifecycle = lifecycle;
        this.settings = settings;
        this.clock = clock;
        delay = new KeyDelay(settings.keyLoadDelay);
    }

    public static CommandError error() {
        return new CommandError("LOADING Redis is loading the dataset in memory");
    }

    public boolean isActive() {
        return mode.isLoading();
    }

    /** {@code expectedBytes} is zero if it is not known. */
    public void begin(long expectedBytes) {
        totalBytes = expectedBytes;
        startMillis = clock.millis();
        reportedNanos = System.nanoTime();
        loadedBytes.set(0);
        servedAtBytes = 0;
        keysLoaded = 0;
        keysExpired = 0;
        mode.loading(true);
        gates.raise(Gates.Stage.LOADING, call -> {
            if (!call.actsAs(Flag.LOADING)) {
                throw error();
            }
            return true;
        });
    }

    /** A load beside the live dataset, which clients may go on reading. */
    public void beginAsynchronously() {
        asynchronous = true;
        gates.raise(Gates.Stage.LOADING, call -> {
            if (call.actsAs(Flag.NO_ASYNC_LOADING)) {
                throw error();
            }
            return true;
        });
    }

    public boolean isAsynchronous() {
        return asynchronous;
    }

    /** Notes that one more key or command has been loaded. The one thread that loads may call this. */
    public void advanceTo(long bytes) {
        loadedBytes.setOpaque(bytes);
        delay.sleep(items, ++items);
    }

    /**
     * As {@link #advanceTo}, for a load on the executor thread, which this lends to clients and signals now and then.
     *
     * @throws CancellationException if one of them has stopped the server
     */
    public void advanceAndServe(long bytes) {
        advanceTo(bytes);
        if (bytes - servedAtBytes >= settings.loadingProcessEventsIntervalBytes.get()) {
            servedAtBytes = bytes;
            scheduler.serveClientsMeanwhile();
            lifecycle.deliverSignal();
            if (lifecycle.isStopped()) {
                throw new CancellationException("The server is stopping");
            }
            if (System.nanoTime() - reportedNanos >= REPORT_EVERY_NANOS) {
                reportedNanos = System.nanoTime();
                LOG.info("Loading: {}% ({} of {} bytes)", (int) percent(), bytes, totalBytes);
            }
        }
    }

    public void count(RdbLoader.Result result) {
        keysLoaded = result.keysLoaded();
        keysExpired = result.keysExpired();
    }

    /** Returns how long the load took, in seconds. */
    public double end() {
        // A server that was stopped half-way has half a dataset, which no one may see or save.
        if (!lifecycle.isStopped()) {
            asynchronous = false;
            mode.loading(false);
            gates.lower(Gates.Stage.LOADING);
        }
        return (clock.millis() - startMillis) / 1000.0;
    }

    /** Keeps any further command from running, since it would come after the last save. */
    void holdForShutdown(Clients clients) {
        gates.raise(Gates.Stage.LOADING, call -> {
            clients.postpone(call.client());
            return false;
        });
    }

    public void describe(InfoSections.Fields fields) {
        fields.put("loading", isActive())
                .put("async_loading", asynchronous)
                .put("rdb_last_load_keys_expired", keysExpired)
                .put("rdb_last_load_keys_loaded", keysLoaded);
        if (isActive()) {
            long loaded = loadedBytes.get();
            double seconds = (clock.millis() - startMillis) / 1000.0;
            fields.put("loading_start_time", startMillis / 1000)
                    .put("loading_total_bytes", totalBytes)
                    .put("loading_loaded_bytes", loaded)
                    .put("loading_loaded_perc", percent())
                    .put("loading_eta_seconds", (long)
                            Math.ceil(seconds * Math.max(0, totalBytes - loaded) / (loaded + 1)));
        }
    }

    private double percent() {
        return totalBytes == 0 ? 0 : 100.0 * loadedBytes.get() / totalBytes;
    }
}
