package dev.tazza.replication.replica;

import dev.tazza.bytes.Slice;
import dev.tazza.bytes.Words;
import dev.tazza.config.ReplicationSettings;
import dev.tazza.config.SecuritySettings;
import dev.tazza.config.Settings;
import dev.tazza.engine.Call;
import dev.tazza.engine.Client;
import dev.tazza.engine.Lifecycle;
import dev.tazza.engine.ServerMode;
import dev.tazza.persistence.DiskGate;
import dev.tazza.replication.backlog.ReplicationHistory;
import dev.tazza.resp.CommandError;
import java.util.EnumSet;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * What a replica does when it cannot apply, or cannot store, what its primary sends.
 *
 * <p>A primary sends only commands that worked, so one that fails here means that the two now differ. The replica goes
 * on applying the rest, which keeps most of its data fresh, but it has diverged: it acknowledges nothing, and takes a
 * history of its own, so that its next connection or restart brings a full sync.
 */
public final class ReplayFaults {
    private static final Logger LOG = LoggerFactory.getLogger(ReplayFaults.class);
    private static final int MAX_NAME_BYTES = 64;

    private final ReplicationHistory history;
    private final ReplicationSettings settings;
    private final SecuritySettings security;
    private final DiskGate disk;
    private final Lifecycle lifecycle;
    private final ServerMode mode;

    /** The failures within the running request, which may be a transaction. */
    private final Set<CommandError.Kind> failures = EnumSet.noneOf(CommandError.Kind.class);

    public ReplayFaults(
            ReplicationHistory history, Settings settings, DiskGate disk, Lifecycle lifecycle, ServerMode mode) {
        this.history = history;
        this.settings = settings.replication;
        security = settings.security;
        this.disk = disk;
        this.lifecycle = lifecycle;
        this.mode = mode;
    }

    /** Notes a failure. Whether it ends the link or the server is decided when the request is over. */
    public void failed(Call call, CommandError error) {
        if (call.client().kind() != Client.Kind.PRIMARY) {
            return;
        }
        failures.add(error.kind());
        String name = call.isKnown() ? call.command().name() : call.arg(0).abbreviate(MAX_NAME_BYTES);
        String what = "the primary's " + Words.quote(Slice.of(name)) + " command " + outcome(call, error);
        LOG.warn("== CRITICAL == {}: {}", what, security.loggable(Slice.of(error.reply())));
        // A replica that takes writes of its own is expected to hold keys that its primary's commands do not fit.
        if (divergence() == null && (settings.replicaReadOnly.get() || error.kind() != CommandError.Kind.GENERAL)) {
            mode.divergence(what);
            history.renew();
            LOG.error("This replica has diverged from its primary, and acknowledges nothing until a full sync.");
        }
    }

    @Nullable
    String divergence() {
        return mode.divergence();
    }

    /** The data is the primary's again, or there is no primary. */
    void endDivergence() {
        mode.divergence(null);
    }

    /** Whether the disk is in a state in which a primary would refuse writes, and that is not to be ignored. */
    boolean isDiskFailing() {
        return disk.refusesWrites() && !settings.replicaIgnoreDiskWriteErrors.get();
    }

    void forgetFailures() {
        failures.clear();
    }

    void afterRequest(Client primary) {
        if (failures.isEmpty()) {
            return;
        }
        if (settings.propagationErrorBehavior.get() != ReplicationSettings.ErrorBehavior.IGNORE
                && settings.replicaReadOnly.get()) {
            LOG.error("Stopping, as propagation-error-behavior says to when a command from the primary fails.");
            primary.close();
            lifecycle.stop();
        } else if (failures.contains(CommandError.Kind.OUT_OF_MEMORY)) {
            LOG.warn("A write from the primary was lost for want of memory, so a full sync must follow.");
            primary.close();
        }
        forgetFailures();
    }

    private static String outcome(Call call, CommandError error) {
        return switch (error.kind()) {
            case MALFORMED -> call.isKnown() ? "has arguments that are not understood here" : "is not known here";
            case OUT_OF_MEMORY -> "ran out of memory";
            case GENERAL, ROUTING, INTERNAL -> "failed here";
        };
    }
}
