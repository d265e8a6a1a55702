package dev.tazza.replication;

import dev.tazza.config.type.PrimarySetting;
import dev.tazza.engine.BlockedClients;
import dev.tazza.engine.Client;
import dev.tazza.engine.Clients;
import dev.tazza.engine.ServerMode;
import dev.tazza.persistence.rdb.RdbLoader;
import dev.tazza.replication.backlog.ReplicationHistory;
import dev.tazza.replication.backlog.ReplicationStream;
import dev.tazza.replication.primary.Replicas;
import dev.tazza.replication.replica.PrimarySync;
import dev.tazza.resp.CommandError;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Whether this server is a primary or a replica, and the changes from one to the other. */
public final class Role {
    private static final Logger LOG = LoggerFactory.getLogger(Role.class);

    private final ReplicationHistory history;
    private final ReplicationStream stream;
    private final Replicas replicas;
    private final PrimarySync primarySync;
    private final PrimarySetting primary;
    private final ServerMode mode;
    private final Clients clients;
    private final BlockedClients blockedClients;
    private final List<Runnable> listeners = new ArrayList<>();

    public Role(
            ReplicationHistory history,
            ReplicationStream stream,
            Replicas replicas,
            PrimarySync primarySync,
            PrimarySetting primary,
            ServerMode mode,
            Clients clients,
            BlockedClients blockedClients) {
        this.history = history;
        this.stream = stream;
        this.replicas = replicas;
        this.primarySync = primarySync;
        this.primary = primary;
        this.mode = mode;
        this.clients = clients;
        this.blockedClients = blockedClients;
        mode.replica(primary.get() != null);
    }

    /** Null if this server is a primary. */
    public PrimarySetting.@Nullable Address primary() {
        return primary.get();
    }

    public void onChange(Runnable listener) {
        listeners.add(listener);
    }

    public void follow(PrimarySetting.Address address) {
        follow(address, null);
    }

    /** Makes this server a primary, if it is not one. Servers that share its history can go on from where they are. */
    public void promote() {
        if (mode.isReplica()) {
            primary.set(null);
            primarySync.restart(null);
            history.rename(history.randomId());
            replicas.dropAll();
            changed();
            LOG.info("MASTER MODE enabled, with the replication ID {}", history.id());
        }
    }

    /** Takes up the history of the dump file from which the server starts. */
    public void restore(RdbLoader.Result loaded) {
        // A replica that is not told of every key that the load dropped would keep those for good.
        if (loaded.keysExpired() > loaded.dropped().size() || !history.restore(loaded.aux())) {
            return;
        }
        if (mode.isReplica()) {
            primarySync.offerHistory();
        } else {
            // The stream may have gone on after the file was saved, in a way that this server will not repeat.
            history.rename(history.randomId());
            stream.followRole();
            stream.announce(loaded.dropped());
        }
    }

    void follow(PrimarySetting.Address address, PrimarySync.@Nullable Takeover takeover) {
        if (!mode.isReplica()) {

            primarySync.offerHistory();
        }
        primary.set(address);
        primarySync.restart(takeover);
        changed();
        clients.all().stream().filter(client -> client.blockedState() != null).forEach(this::turnAway);
    }

    private void turnAway(Client blocked) {
        blockedClients.fail(
                blocked,
                new CommandError("UNBLOCKED force unblock from blocking operation, "
                        + "instance state changed (master -> replica?)"));
        blocked.closeAfterReply();
    }

    private void changed() {
        mode.replica(primary.get() != null);
        stream.followRole();
        listeners.forEach(Runnable::run);
    }
}
