package dev.tazza.replication.replica;

import dev.tazza.bytes.Slice;
import dev.tazza.bytes.Words;
import dev.tazza.config.ReplicationSettings;
import dev.tazza.engine.Call;
import dev.tazza.engine.Client;
import dev.tazza.engine.Lifecycle;
import dev.tazza.persistence.DiskGate;
import dev.tazza.replication.backlog.ReplicationHistory;
import dev.tazza.resp.CommandError;
import java.util.EnumSet;
import java.util.Set;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** What a replica does when it cannot apply, or cannot store, what its primary sends. */
public final class ReplayFaults {
    private static final Logger LOG = LoggerFactory.getLogger(ReplayFaults.class);

    private final ReplicationHistory history;
    private final ReplicationSettings settings;
    private final DiskGate disk;
    private final Lifecycle lifecycle;

    /** The failures within the running request, which may be a transaction. */
    private final Set<CommandError.Kind> failures = EnumSet.noneOf(CommandError.Kind.class);

    public ReplayFaults(ReplicationHistory history, ReplicationSettings settings, DiskGate disk, Lifecycle lifecycle) {
        this.history = history;
        this.settings = settings;
        this.disk = disk;
        this.lifecycle = lifecycle;
    }

    /** Notes a failure, which is dealt with when the request is over. */
    public void failed(Call call, CommandError error) {
        if (call.client().kind() != Client.Kind.PRIMARY) {
            return;
        }
        failures.add(error.kind());
        String reply = Words.quote(Slice.of(error.reply()));
        if (call.isKnown()) {
            LOG.warn(
                    "== CRITICAL == The primary's '{}' command failed here: {}",
                    call.command().name(),
                    reply);
        } else {
            LOG.warn("== CRITICAL == A command from the primary was refused: {}", reply);
        }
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
            history.renew();
            primary.close();
        }
        forgetFailures();
    }
}
