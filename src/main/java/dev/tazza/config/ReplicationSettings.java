package dev.tazza.config;

import static dev.tazza.config.type.NumberSetting.MAX_PORT;
import static dev.tazza.config.type.Trait.IMMUTABLE;
import static dev.tazza.config.type.Trait.NOT_WHILE_LOADING;
import static dev.tazza.config.type.Trait.NO_EFFECT;
import static dev.tazza.config.type.Trait.SENSITIVE;

import dev.tazza.config.type.BooleanSetting;
import dev.tazza.config.type.ChoiceSetting;
import dev.tazza.config.type.NumberSetting;
import dev.tazza.config.type.PrimarySetting;
import dev.tazza.config.type.TextSetting;

/** Settings of primaries and replicas. */
public final class ReplicationSettings extends SettingGroup {

    /** When a full sync is loaded without being stored first. */
    public enum DisklessLoad {
        DISABLED,
        ON_EMPTY_DB,
        SWAPDB,
        FLUSHDB,
        /** Valkey's name for {@link #FLUSHDB}. */
        FLUSH_BEFORE_LOAD
    }

    /** What to do about a command from the primary or the log that fails. */
    public enum ErrorBehavior {
        IGNORE,
        PANIC,
        PANIC_ON_REPLICAS
    }

    public final PrimarySetting replicaof = declare(
            new PrimarySetting("replicaof|slaveof"),
            "The host and port of the primary to follow. REPLICAOF changes it.",
            IMMUTABLE);
    public final TextSetting masteruser =
            declare(text("masteruser|primaryuser", ""), "The user that a replica logs in as.", SENSITIVE);
    public final TextSetting masterauth =
            declare(text("masterauth|primaryauth", ""), "The password that a replica logs in with.", SENSITIVE);
    public final BooleanSetting replicaServeStaleData = declare(
            flag("replica-serve-stale-data|slave-serve-stale-data", true),
            "Answers reads while the primary is out of reach.");
    public final BooleanSetting replicaReadOnly =
            declare(flag("replica-read-only|slave-read-only", true), "Refuses writes from a replica's own clients.");
    public final BooleanSetting replicaIgnoreMaxmemory =
            declare(flag("replica-ignore-maxmemory|slave-ignore-maxmemory", true), "Leaves eviction to the primary.");
    public final BooleanSetting replicaIgnoreDiskWriteErrors = declare(
            flag("replica-ignore-disk-write-errors", false),
            "Keeps applying the primary's writes when they cannot be stored.");
    public final NumberSetting replicaPriority = declare(
            integer("replica-priority|slave-priority", 100, 0, MAX_INT),
            "Sentinel promotes the lowest first. 0 is never.");
    public final BooleanSetting replicaAnnounced =
            declare(flag("replica-announced", true), "Lets Sentinel list this replica.");
    public final TextSetting replicaAnnounceIp = declare(
            text("replica-announce-ip|slave-announce-ip", ""), "The address that a replica reports to its primary.");
    public final NumberSetting replicaAnnouncePort = declare(
            integer("replica-announce-port|slave-announce-port", 0, 0, MAX_PORT),
            "The port that a replica reports. 0 is its own.");
    public final BooleanSetting replDisklessSync = declare(
            flag("repl-diskless-sync", true), "Sends a full sync straight to the socket and not through a file.");
    public final NumberSetting replDisklessSyncDelay = declare(
            integer("repl-diskless-sync-delay", 5, 0, MAX_INT), "Seconds that such a sync waits for more replicas.");
    public final NumberSetting replDisklessSyncMaxReplicas = declare(
            integer("repl-diskless-sync-max-replicas", 0, 0, MAX_INT),
            "Waiting replicas that end that delay. 0 is no limit.");
    public final ChoiceSetting<DisklessLoad> replDisklessLoad = declare(
            choice("repl-diskless-load", DisklessLoad.DISABLED),
            "When a replica refuses clients during a full sync.",
            NOT_WHILE_LOADING);
    public final BooleanSetting rdbDelSyncFiles =
            declare(flag("rdb-del-sync-files", false), "The file of a full sync is always deleted.", NO_EFFECT);
    public final NumberSetting replPingReplicaPeriod = declare(
            integer("repl-ping-replica-period|repl-ping-slave-period", 10, 1, MAX_INT),
            "Seconds between pings to replicas.");
    public final NumberSetting replTimeout = declare(
            integer("repl-timeout", 60, 1, MAX_INT), "Silent seconds after which a replication link is dropped.");
    public final BooleanSetting replDisableTcpNodelay = declare(
            flag("repl-disable-tcp-nodelay", false),
            "Writes to replicas are always gathered for one cycle.",
            NO_EFFECT);
    public final NumberSetting replBacklogSize =
            declare(size("repl-backlog-size", MIB, 1, MAX_LONG), "Recent writes kept for replicas that reconnect.");
    public final NumberSetting replBacklogTtl = declare(
            integer("repl-backlog-ttl", 3600, 0, MAX_LONG),
            "Seconds without replicas before the backlog goes. 0 is never.");
    public final NumberSetting minReplicasToWrite = declare(
            integer("min-replicas-to-write|min-slaves-to-write", 0, 0, MAX_INT),
            "Refuses writes with fewer timely replicas than this.");
    public final NumberSetting minReplicasMaxLag = declare(
            integer("min-replicas-max-lag|min-slaves-max-lag", 10, 0, MAX_INT),
            "Seconds of lag up to which a replica is timely.");
    public final ChoiceSetting<ErrorBehavior> propagationErrorBehavior = declare(
            choice("propagation-error-behavior", ErrorBehavior.IGNORE),
            "What follows when a replicated or logged command fails.");

    ReplicationSettings() {
        super("Replication");
    }
}
