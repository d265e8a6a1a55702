package dev.tazza.config;

import static dev.tazza.config.type.NumberSetting.MAX_PORT;
import static dev.tazza.config.type.Trait.HIDDEN;
import static dev.tazza.config.type.Trait.IMMUTABLE;

import dev.tazza.config.type.BooleanSetting;
import dev.tazza.config.type.ChoiceSetting;
import dev.tazza.config.type.NumberSetting;
import dev.tazza.config.type.TextSetting;
import java.util.Locale;
import java.util.regex.Pattern;

/** Settings of cluster mode. */
public final class ClusterSettings extends SettingGroup {
    /** How redirections and the replies about the topology name a node. */
    public enum Endpoint {
        IP,
        HOSTNAME,
        UNKNOWN_ENDPOINT
    }

    /** The bus has a field of 46 bytes for an address, which ends with a zero. */
    public static final int MAX_ADDRESS_LENGTH = 45;

    public static final int MAX_NAME_LENGTH = 255;
    public static final Pattern HOSTNAME = Pattern.compile("[A-Za-z0-9.-]*");
    /** Nothing that would end a field of the nodes file. */
    public static final Pattern NODE_NAME = Pattern.compile("[^\\x00-\\x20\\x7f!#$%&()*+:;<>?@\\[\\]^{|}~,=\"'\\\\]*");

    private static final String BAD_HOSTNAME = "Hostnames may only contain alphanumeric characters, hyphens or dots";
    /** A year. Multiples of a timeout must not overflow. */
    private static final long LONGEST_MILLIS = 365L * 24 * 3600 * 1000;

    public final BooleanSetting clusterEnabled =
            declare(flag("cluster-enabled", false), "Runs as a node of a [cluster](cluster.md).", IMMUTABLE);
    public final TextSetting clusterConfigFile = declare(
            text("cluster-config-file", "nodes.conf").required(),
            "Where the node keeps what it knows of the cluster.",
            IMMUTABLE);
    public final NumberSetting clusterPort = declare(
            integer("cluster-port", 0, 0, MAX_PORT),
            "The port of the bus. 0 is the clients' port plus 10000.",
            IMMUTABLE);
    public final NumberSetting clusterNodeTimeout = declare(
            integer("cluster-node-timeout", 15_000, 0, MAX_LONG).clampedTo(0, LONGEST_MILLIS),
            "Silent milliseconds after which a node is suspected to have failed.");
    public final NumberSetting clusterPingInterval = declare(
            integer("cluster-ping-interval", 0, 0, MAX_LONG),
            "Milliseconds between pings to a node. 0 is half the node timeout.",
            HIDDEN);
    public final NumberSetting clusterMessageGossipPerc = declare(
            integer("cluster-message-gossip-perc", 10, 1, 100),
            "The percentage of the nodes that a ping tells of.",
            HIDDEN);
    public final NumberSetting clusterBlacklistTtl = declare(
            integer("cluster-blacklist-ttl", 60, 0, MAX_LONG).clampedTo(0, LONGEST_MILLIS / 1000),
            "Seconds for which gossip cannot bring a forgotten node back.");
    public final NumberSetting clusterLinkSendbufLimit = declare(
            size("cluster-link-sendbuf-limit", 0, 0, MAX_UNSIGNED_LONG),
            "Unsent bytes at which a link of the bus is dropped. 0 is an eighth of the heap.");
    public final BooleanSetting clusterRequireFullCoverage = declare(
            flag("cluster-require-full-coverage", true), "Refuses every key while any slot has no working primary.");
    public final BooleanSetting clusterAllowReadsWhenDown = declare(
            flag("cluster-allow-reads-when-down", false),
            "Answers reads of the node's own slots while the cluster is down.");
    public final BooleanSetting clusterAllowPubsubshardWhenDown = declare(
            flag("cluster-allow-pubsubshard-when-down", true),
            "Serves the node's own shard channels while the cluster is down.");
    public final BooleanSetting clusterReplicaNoFailover = declare(
            flag("cluster-replica-no-failover|cluster-slave-no-failover", false),
            "Keeps this replica from taking over unless it is told to.");
    public final NumberSetting clusterReplicaValidityFactor = declare(
            integer("cluster-replica-validity-factor|cluster-slave-validity-factor", 10, 0, MAX_INT),
            "Node timeouts without its primary after which a replica is too stale to take over. 0 is never.");
    public final NumberSetting clusterManualFailoverTimeout = declare(
            integer("cluster-manual-failover-timeout", 5000, 1, MAX_INT),
            "Milliseconds after which CLUSTER FAILOVER is given up.");
    public final BooleanSetting clusterAllowReplicaMigration = declare(
            flag("cluster-allow-replica-migration", true),
            "Lets a spare replica move to a primary that has lost its own, and a node whose shard has lost its last slot follow the new owner.");
    public final NumberSetting clusterMigrationBarrier = declare(
            integer("cluster-migration-barrier", 1, 0, MAX_INT),
            "Working replicas that a primary keeps when one moves away.");
    public final ChoiceSetting<Endpoint> clusterPreferredEndpointType =
            declare(choice("cluster-preferred-endpoint-type", Endpoint.IP), "How clients are told to reach a node.");
    public final TextSetting clusterAnnounceIp = declare(
            text("cluster-announce-ip", "")
                    .requiring(
                            ip -> ip.length() <= MAX_ADDRESS_LENGTH,
                            "Hostnames for cluster-announce-ip must be less than 46 characters")
                    .requiring(ip -> HOSTNAME.matcher(ip).matches() || ip.matches("[0-9A-Fa-f:.]+"), BAD_HOSTNAME),
            "The address or name at which others reach this node, if not the one that they see.");
    public final NumberSetting clusterAnnouncePort = declare(
            integer("cluster-announce-port", 0, 0, MAX_PORT),
            "The port for clients that others are told of. 0 is its own.");
    public final NumberSetting clusterAnnounceTlsPort =
            declare(integer("cluster-announce-tls-port", 0, 0, MAX_PORT), "The same, for TLS.");
    public final NumberSetting clusterAnnounceBusPort =
            declare(integer("cluster-announce-bus-port", 0, 0, MAX_PORT), "The same, for the bus.");
    public final TextSetting clusterAnnounceHostname = declare(
            text("cluster-announce-hostname", "")
                    .requiring(name -> name.length() <= MAX_NAME_LENGTH, "Hostnames must be less than 256 characters")
                    .requiring(HOSTNAME.asMatchPredicate(), BAD_HOSTNAME),
            "The host name that clients are told of.");
    public final TextSetting clusterAnnounceHumanNodename = declare(
            text("cluster-announce-human-nodename", "")
                    .requiring(name -> name.length() <= MAX_NAME_LENGTH, "Node names must be less than 256 characters")
                    .requiring(NODE_NAME.asMatchPredicate(), "Announced human node name contained invalid character"),
            "A name for this node in the logs of the others.");
    public final TextSetting clusterSlotStatsEnabled = declare(
            text("cluster-slot-stats-enabled", "no")
                    .ofSeveralWords()
                    .requiring(
                            words -> words.matches("(?i)((no|yes|cpu|net|mem)( |$))++"),
                            "argument(s) must be one of the following: no, yes, cpu, net, mem"),
            "What CLUSTER SLOT-STATS counts beside keys: `cpu`, `net`, or `yes` for both. `mem` adds nothing.");

    ClusterSettings() {
        super("Cluster");
    }

    /** Whether {@code cluster-slot-stats-enabled} includes {@code kind}. */
    public boolean countsForSlots(String kind) {
        String words = clusterSlotStatsEnabled.get().toLowerCase(Locale.ROOT);
        return words.contains("yes") || words.contains(kind);
    }
}
