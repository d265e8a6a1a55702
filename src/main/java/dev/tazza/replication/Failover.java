package dev.tazza.replication;

import static java.util.Objects.requireNonNull;

import dev.tazza.config.type.PrimarySetting;
import dev.tazza.engine.Pauses;
import dev.tazza.replication.backlog.Stopwatch;
import dev.tazza.replication.primary.Replica;
import dev.tazza.replication.primary.ReplicaDrain;
import dev.tazza.replication.primary.Replicas;
import dev.tazza.resp.CommandError;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Hands the role of primary to a replica without losing a write: pauses writes, lets it catch up, and follows it. */
public final class Failover {
    /** What FAILOVER asks for. Without a target any replica will do, and a timeout of 0 is none. */
    public record Request(PrimarySetting.@Nullable Address target, long timeoutMillis, boolean force) {}

    private static final Logger LOG = LoggerFactory.getLogger(Failover.class);

    private final Role role;
    private final Replicas replicas;
    private final ReplicaDrain drain;
    private final Stopwatch elapsed = new Stopwatch();
    private @Nullable Request request;
    private boolean handingOver;

    public Failover(Role role, Replicas replicas, ReplicaDrain drain) {
        this.role = role;
        this.replicas = replicas;
        this.drain = drain;
    }

    public boolean isActive() {
        return request != null;
    }

    public void begin(Request wanted) {
        if (isActive()) {
            throw CommandError.of("FAILOVER already in progress.");
        }
        if (role.primary() != null) {
            throw CommandError.of("FAILOVER is not valid when server is a replica.");
        }
        if (replicas.list().isEmpty()) {
            throw CommandError.of("FAILOVER requires connected replicas.");
        }
        if (wanted.force() && (wanted.timeoutMillis() == 0 || wanted.target() == null)) {
            throw CommandError.of("FAILOVER with force option requires both a timeout and target HOST and IP.");
        }
        if (candidates(wanted).findAny().isEmpty()) {
            throw CommandError.of("FAILOVER target HOST and PORT is not a replica.");
        }
        if (wanted.target() != null && candidates(wanted).noneMatch(Replica::isOnline)) {
            throw CommandError.of("FAILOVER target replica is not online.");
        }
        LOG.info("FAILOVER requested.");
        request = wanted;
        elapsed.restart();
        drain.begin(Pauses.Purpose.FAILOVER);
    }

    /** Stays, or becomes again, the primary. */
    public void abort(String cause) {
        LOG.info("FAILOVER aborted: {}", cause);
        role.promote();
        end();
    }

    public void tick() {
        Request wanted = request;
        if (wanted == null || handingOver) {
            return;
        }
        Optional<Replica> level = candidates(wanted).filter(drain::isLevel).findFirst();
        if (level.isPresent()) {
            LOG.info("Failover target {} is synced, failing over.", level.get());
            handOver(new PrimarySetting.Address(level.get().host(), level.get().port()));
        } else if (wanted.timeoutMillis() > 0 && elapsed.millis() >= wanted.timeoutMillis()) {
            if (wanted.force()) {
                LOG.info("FAILOVER time out exceeded, failing over.");
                handOver(requireNonNull(wanted.target()));
            } else {
                abort("Replica never caught up before timeout");
            }
        }
    }

    /** As INFO gives it. */
    String state() {
        return !isActive() ? "no-failover" : handingOver ? "failover-in-progress" : "waiting-for-sync";
    }

    private Stream<Replica> candidates(Request wanted) {
        PrimarySetting.Address target = wanted.target();
        return replicas.list().stream()
                .filter(replica -> target == null
                        || (replica.host().equalsIgnoreCase(target.host()) && replica.port() == target.port()));
    }

    private void handOver(PrimarySetting.Address successor) {
        handingOver = true;
        role.follow(successor, accepted -> {
            if (accepted) {
                end();
            } else {
                abort("Failover target rejected psync request");
            }
        });
    }

    private void end() {
        request = null;
        handingOver = false;
        drain.end(Pauses.Purpose.FAILOVER);
    }
}
