package dev.tazza.persistence;

import static java.util.Objects.requireNonNull;

import dev.tazza.config.GeneralSettings;
import dev.tazza.config.type.ShutdownSetting;
import dev.tazza.config.type.ShutdownSetting.Option;
import dev.tazza.engine.Clients;
import dev.tazza.engine.Lifecycle;
import dev.tazza.engine.ServerMode;
import dev.tazza.engine.report.InfoSections;
import java.time.InstantSource;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.function.BooleanSupplier;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Stops the server without losing data: lets replicas catch up, closes the AOF and saves, or refuses if it cannot. */
public final class Shutdown {
    /** The replicas, which a shutdown gives a while to receive the last writes. */
    public interface Replicas {
        boolean areCaughtUp();

        /** Should pause writes and ask for acknowledgements. */
        void waitBegins();

        /** Logs where they stand, as the wait ends. */
        void report();

        /** The shutdown was aborted or has failed, and the server goes on. */
        void waitAbandoned();
    }

    /** The AOF, as far as a shutdown needs it. */
    public interface Aof {
        /** Whether it has been switched on but does not hold the dataset yet. */
        boolean isStarting();

        /** Writes and syncs what is pending. Returns false if that fails; the server's log says why. */
        boolean flush();

        /** Makes what it holds durable and takes no more. */
        void close();
    }

    private static final Logger LOG = LoggerFactory.getLogger(Shutdown.class);

    private final Lifecycle lifecycle;
    private final GeneralSettings settings;
    private final RdbSaver rdbSaver;
    private final Aof aof;
    private final ServerMode mode;
    private final Loading loading;
    private final Clients clients;
    private final InstantSource clock;
    private final List<Runnable> onFailure = new ArrayList<>();
    private @Nullable Replicas replicas;
    private BooleanSupplier servesSlots = () -> false;
    /** The options of the shutdown that is waiting for replicas. */
    private @Nullable Set<Option> waiting;

    private long deadlineMillis;

    public Shutdown(
            Lifecycle lifecycle,
            GeneralSettings settings,
            RdbSaver rdbSaver,
            Aof aof,
            ServerMode mode,
            Loading loading,
            Clients clients,
            InstantSource clock) {
        this.lifecycle = lifecycle;
        this.settings = settings;
        this.rdbSaver = rdbSaver;
        this.aof = aof;
        this.mode = mode;
        this.loading = loading;
        this.clients = clients;
        this.clock = clock;
    }

    public void waitFor(Replicas connected) {
        replicas = connected;
    }

    /** Has SAFE refuse while {@code asPrimary} holds. */
    public void guardSlots(BooleanSupplier asPrimary) {
        servesSlots = asPrimary;
    }

    public boolean isWaiting() {
        return waiting != null;
    }

    /** Runs {@code listener} if the shutdown that is waiting comes to nothing. */
    public void ifAbandoned(Runnable listener) {
        onFailure.add(listener);
    }

    /** Stops the server, or begins to wait for replicas. Returns false if it does neither; the server's log says why. */
    public boolean request(Set<Option> options) {
        if (options.contains(Option.SAFE) && !options.contains(Option.FORCE) && servesSlots.getAsBoolean()) {
            LOG.warn("This node is a primary with slots, so a SAFE shutdown is refused. Fail it over first.");
            return false;
        }
        long timeoutMillis = 1000 * settings.shutdownTimeout.get();
        if (options.contains(Option.NOW)
                || timeoutMillis == 0
                || mode.isLoading()
                || replicas == null
                || replicas.areCaughtUp()) {
            return finish(options);
        }
        if (waiting == null) {
            LOG.info("Waiting for replicas before shutting down.");
            deadlineMillis = clock.millis() + timeoutMillis;
            replicas.waitBegins();
        }
        waiting = options;
        return true;
    }

    public void signalled(Lifecycle.Signal signal) {
        boolean interrupt = signal == Lifecycle.Signal.INTERRUPT;
        String name = interrupt ? "SIGINT" : "SIGTERM";
        ShutdownSetting setting = interrupt ? settings.shutdownOnSigint : settings.shutdownOnSigterm;
        LOG.warn("Received {}, shutting down...", name);
        if (!request(Arrays.stream(Option.values()).filter(setting::has).collect(Collectors.toSet()))) {
            LOG.warn("{} received but the server cannot shut down without losing data", name);
        }
    }

    /** For an embedded server that is being closed, which can neither wait nor refuse. */
    public void force() {
        finish(Set.of(Option.FORCE));
    }

    /** Returns whether there was a shutdown to abort. */
    public boolean abort() {
        if (!lifecycle.dropSignal() && waiting == null) {
            return false;
        }
        abandonWait();
        LOG.info("Shutdown manually aborted.");
        return true;
    }

    public void tick() {
        lifecycle.deliverSignal();
        if (waiting != null && (requireNonNull(replicas).areCaughtUp() || clock.millis() >= deadlineMillis)) {
            finish(waiting);
        }
    }

    public void describe(InfoSections.Fields fields) {
        if (waiting != null) {
            fields.put("shutdown_in_milliseconds", Math.max(0, deadlineMillis - clock.millis()));
        }
    }

    private boolean finish(Set<Option> options) {
        if (lifecycle.isStopped()) {
            return true;
        }
        if (replicas != null) {
            replicas.report();
        }
        if (!secureData(options)) {
            LOG.warn("Errors trying to shut down, so the server goes on. SHUTDOWN FORCE ignores them.");
            abandonWait();
            return false;
        }
        aof.close();
        loading.holdForShutdown(clients);
        lifecycle.stop();
        LOG.warn("Tazza is now ready to exit, bye bye...");
        return true;
    }

    private boolean secureData(Set<Option> options) {
        boolean force = options.contains(Option.FORCE);
        if (aof.isStarting()) {
            LOG.warn(force ? "Writing initial AOF. Exit anyway." : "Writing initial AOF, can't exit.");
            if (!force) {
                return false;
            }
        }
        if (!aof.flush()) {
            LOG.warn(
                    force
                            ? "Error trying to flush the AOF. Exit anyway."
                            : "Error trying to flush the AOF, can't exit.");
            if (!force) {
                return false;
            }
        }
        boolean wanted =
                options.contains(Option.SAVE) || (rdbSaver.hasSavePoints() && !options.contains(Option.NOSAVE));
        if (!wanted || mode.isLoading()) {
            rdbSaver.cancel();
            return true;
        }
        LOG.info("Saving the final RDB snapshot before exiting.");
        if (rdbSaver.saveNow()) {
            return true;
        }
        LOG.warn(force ? "Error trying to save the DB. Exit anyway." : "Error trying to save the DB, can't exit.");
        return force;
    }

    private void abandonWait() {
        if (waiting != null) {
            waiting = null;
            requireNonNull(replicas).waitAbandoned();
            List<Runnable> listeners = List.copyOf(onFailure);
            onFailure.clear();
            listeners.forEach(Runnable::run);
        }
    }
}
