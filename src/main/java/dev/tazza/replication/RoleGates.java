package dev.tazza.replication;

import dev.tazza.config.ReplicationSettings;
import dev.tazza.config.type.PrimarySetting;
import dev.tazza.engine.Call;
import dev.tazza.engine.Client;
import dev.tazza.engine.ClientFlag;
import dev.tazza.engine.CommandRunner;
import dev.tazza.engine.Flag;
import dev.tazza.engine.Gates;
import dev.tazza.engine.ServerMode;
import dev.tazza.replication.primary.Replica;
import dev.tazza.replication.primary.Replicas;
import dev.tazza.replication.replica.PrimarySync;
import dev.tazza.resp.CommandError;
import java.util.function.Predicate;
import java.util.stream.Stream;

/** Refuses what the role forbids: writes to a replica, stale reads, and writes that too few replicas would get. */
public final class RoleGates {
    private final Gates gates;
    private final ReplicationSettings settings;
    private final ServerMode mode;
    private final CommandRunner runner;
    private final Replicas replicas;
    private final PrimarySync primarySync;
    private final Predicate<Replica> timely = this::isTimely;

    public RoleGates(
            Gates gates,
            ReplicationSettings settings,
            ServerMode mode,
            CommandRunner runner,
            Replicas replicas,
            PrimarySync primarySync) {
        this.gates = gates;
        this.settings = settings;
        this.mode = mode;
        this.runner = runner;
        this.replicas = replicas;
        this.primarySync = primarySync;
        Runnable update = this::update;
        Stream.of(
                        settings.replicaReadOnly,
                        settings.replicaServeStaleData,
                        settings.minReplicasToWrite,
                        settings.minReplicasMaxLag)
                .forEach(setting -> setting.onChange(update));
        update();
    }

    /** Follows a change of role. */
    public void update() {
        boolean replica = mode.isReplica();
        gates.set(Gates.Stage.READ_ONLY_REPLICA, replica && settings.replicaReadOnly.get(), this::admitUnlessWrite);
        gates.set(Gates.Stage.STALE, replica && !settings.replicaServeStaleData.get(), this::admitIfFresh);
        gates.set(Gates.Stage.MIN_REPLICAS, !replica && needsReplicas(), this::admitIfReplicated);
    }

    boolean needsReplicas() {
        return settings.minReplicasToWrite.get() > 0 && settings.minReplicasMaxLag.get() > 0;
    }

    int timelyReplicas() {
        return replicas.count(timely);
    }

    private boolean isTimely(Replica replica) {
        return replica.isOnline() && replica.silence.seconds() <= settings.minReplicasMaxLag.get();
    }

    private boolean admitUnlessWrite(Call call) {
        if (!isNewWrite(call)) {
            return true;
        }
        PrimarySetting.Address primary = settings.replicaof.get();
        throw new CommandError(
                primary != null && call.client().is(ClientFlag.FOLLOWS_REDIRECTS)
                        ? "REDIRECT " + primary.host() + ":" + primary.port()
                        : "READONLY You can't write against a read only replica.");
    }

    private boolean admitIfFresh(Call call) {
        if (!primarySync.isLinked() && !call.actsAs(Flag.STALE) && !isReplayed(call)) {
            throw new CommandError("MASTERDOWN Link with MASTER is down and replica-serve-stale-data is set to 'no'.");
        }
        return true;
    }

    private boolean admitIfReplicated(Call call) {
        if (isNewWrite(call) && timelyReplicas() < settings.minReplicasToWrite.get()) {
            throw new CommandError("NOREPLICAS Not enough good replicas to write.");
        }
        return true;
    }

    private boolean isNewWrite(Call call) {
        return call.actsAs(Flag.WRITE) && !isReplayed(call);
    }

    /** Whether it comes from a primary or a log, if only by way of a script. */
    private boolean isReplayed(Call call) {
        Client origin = runner.currentClient();
        return call.isNested() && (mode.isLoading() || (origin != null && origin.isReplaying()));
    }
}
