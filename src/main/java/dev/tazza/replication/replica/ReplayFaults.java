package dev.tazza.replication.replica;

import dev.tazza.bytes.Slice;
import dev.tazza.bytes.Words;
import dev.tazza.config.ReplicationSettings;
import dev.tazza.engine.Call;
import dev.tazza.engine.Client;
import dev.tazza.engine.Clients;
import dev.tazza.engine.CommandRunner;
import dev.tazza.engine.Gates;
import dev.tazza.engine.Lifecycle;
import dev.tazza.engine.ServerStats;
import dev.tazza.replication.backlog.ReplicationHistory;
import dev.tazza.resp.CommandError;
import java.util.List;
import java.util.function.Supplier;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** What a replica does when it cannot apply, or cannot store, what its primary sends. */
public final class ReplayFaults {
    private static final Logger LOG = LoggerFactory.getLogger(ReplayFaults.class);

    private final ReplicationSettings settings;
    private final ServerStats stats;
    private final Gates gates;
    private final Lifecycle lifecycle;
    private final Supplier<Call> someWrite;
    private final ReplicationHistory history;
    private long knownErrors;
    private long knownMemoryErrors;

    public ReplayFaults(
            ReplicationHistory history,
            ReplicationSettings settings,
            ServerStats stats,
            Gates gates,
            Lifecycle lifecycle,
            CommandRunner runner,
            Clients clients) {
        this.history = history;
        this.settings = settings;
        this.stats = stats;
        this.gates = gates;
        this.lifecycle = lifecycle;
        someWrite = () -> runner.describe(clients.internal(Client.Kind.SCRIPT), List.of(Slice.of("flushall")));
    }

    /** Logs a command of the primary's that never ran, as one that only a newer server knows. */
    public static CommandError rejected(Call call, CommandError error) {
        if (call.client().kind() == Client.Kind.PRIMARY) {
            LOG.warn("== CRITICAL == A command from the primary was refused: {}", Words.quote(Slice.of(error.reply())));
        }
        return error;
    }

    /** Whether the disk is in a state in which a primary would refuse writes, and that is not to be ignored. */
    boolean isDiskFailing() {
        if (!gates.isRaised(Gates.Stage.DISK) || settings.replicaIgnoreDiskWriteErrors.get()) {
            return false;
        }
        try {
            return !gates.admit(someWrite.get(), Gates.Stage.DISK);
        } catch (CommandError refusal) {
            return true;
        }
    }

    void forgetErrors() {
        knownErrors = stats.unexpectedErrors;
        knownMemoryErrors = memoryErrors();
    }

    void afterRequest(Client primary) {
        if (stats.unexpectedErrors != knownErrors) {
            // The count falls when the statistics are reset.
            if (stats.unexpectedErrors > knownErrors) {
                failed(primary);
            }
            forgetErrors();
        }
    }

    private void failed(Client primary) {
        if (settings.propagationErrorBehavior.get() != ReplicationSettings.ErrorBehavior.IGNORE
                && settings.replicaReadOnly.get()) {
            LOG.error("Stopping, as propagation-error-behavior says to when a command from the primary fails.");
            primary.close();
            lifecycle.stop();
        } else if (memoryErrors() > knownMemoryErrors) {
            LOG.warn("A write from the primary was lost for want of memory, so a full sync must follow.");
            history.renew();
            primary.close();
        }
    }

    private long memoryErrors() {
        return stats.errorsByCode().getOrDefault("OOM", 0L);
    }
}
