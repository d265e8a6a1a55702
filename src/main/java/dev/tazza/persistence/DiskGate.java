package dev.tazza.persistence;

import dev.tazza.config.SnapshotSettings;
import dev.tazza.config.type.FileErrors;
import dev.tazza.engine.Call;
import dev.tazza.engine.Flag;
import dev.tazza.engine.Gates;
import dev.tazza.resp.CommandError;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** Refuses writes that could not be made durable. PING is refused with them, so that a health check notices. */
public final class DiskGate {
    private static final String SNAPSHOT_ERROR =
            "MISCONF Redis is configured to save RDB snapshots, but it's currently "
                    + "unable to persist to disk. Commands that may modify the data set are disabled, because this "
                    + "instance is configured to report errors during writes if RDB snapshotting fails "
                    + "(stop-writes-on-bgsave-error option). Please check the Redis logs for details about the RDB "
                    + "error.";

    private final Gates gates;
    private final SnapshotSettings settings;
    private boolean snapshotFailed;
    private @Nullable IOException aofFailure;

    public DiskGate(Gates gates, SnapshotSettings settings) {
        this.gates = gates;
        this.settings = settings;
    }

    /** Null when the AOF works again. */
    public void aofFailure(@Nullable IOException failure) {
        aofFailure = failure;
        update();
    }

    public boolean refusesWrites() {
        return aofFailure != null || isWaitingForSnapshot();
    }

    void snapshotFailed(boolean failed) {
        snapshotFailed = failed;
        update();
    }

    boolean isWaitingForSnapshot() {
        return snapshotFailed
                && settings.stopWritesOnBgsaveError.get()
                && !settings.save.points().isEmpty();
    }

    private void update() {
        gates.set(Gates.Stage.DISK, snapshotFailed || aofFailure != null, this::admit);
    }

    private boolean admit(Call call) {
        if (call.actsAs(Flag.WRITE) || (call.command().name().equals("ping") && !call.isNested())) {
            if (isWaitingForSnapshot()) {
                throw new CommandError(SNAPSHOT_ERROR);
            }
            if (aofFailure != null) {
                throw new CommandError("MISCONF Errors writing to the AOF file: " + FileErrors.describe(aofFailure));
            }
        }
        return true;
    }
}
