package dev.tazza.config;

import static dev.tazza.config.type.NumberSetting.MAX_PORT;
import static dev.tazza.config.type.Trait.HIDDEN;
import static dev.tazza.config.type.Trait.IMMUTABLE;
import static dev.tazza.config.type.Trait.NO_EFFECT;

import dev.tazza.config.type.BindSetting;
import dev.tazza.config.type.ByteSizes;
import dev.tazza.config.type.DefaultOnlySetting;
import dev.tazza.config.type.OomScoresSetting;
import dev.tazza.config.type.Setting;
import dev.tazza.config.type.Trait;
import java.util.Arrays;
import java.util.List;

/** Redis's and Valkey's settings for things that Tazza lacks. Their values are checked and kept; nothing reads them. */
final class UnusedSettings extends SettingGroup {
    private enum Facility {
        USER,
        LOCAL0,
        LOCAL1,
        LOCAL2,
        LOCAL3,
        LOCAL4,
        LOCAL5,
        LOCAL6,
        LOCAL7
    }

    private enum OomScoring {
        NO,
        YES,
        RELATIVE,
        ABSOLUTE
    }

    private enum Endpoint {
        IP,
        HOSTNAME,
        UNKNOWN_ENDPOINT
    }

    private enum VersionCheck {
        STRICT,
        RELAXED
    }

    private enum ConfigSaving {
        SYNC,
        BEST_EFFORT
    }

    private static final int MAX_HOSTNAME = 255;

    /** Why the settings that are being declared have no effect. */
    private String reason = "";

    UnusedSettings() {
        super("Settings with no effect");
        process();
        allocator();
        connections();
        replication();
        persistence();
        data();
        cluster();
    }

    private void process() {
        reason = "The process is the JVM's: its title, CPUs, crash reports and OOM score are set from outside.";
        accept(flag("set-proc-title", true), IMMUTABLE);
        accept(text("proc-title-template", "{title} {listen-addr} {server-mode}"));
        accept(text("server-cpulist|server_cpulist", ""), IMMUTABLE);
        accept(text("bio-cpulist|bio_cpulist", ""), IMMUTABLE);
        accept(text("aof-rewrite-cpulist|aof_rewrite_cpulist", ""), IMMUTABLE);
        accept(text("bgsave-cpulist|bgsave_cpulist", ""), IMMUTABLE);
        accept(flag("crash-log-enabled", true));
        accept(flag("crash-memcheck-enabled", true));
        accept(flag("use-exit-on-panic", false), HIDDEN);
        accept(integer("watchdog-period", 0, 0, MAX_INT), HIDDEN);
        accept(flag("enable-debug-assert", false), IMMUTABLE, HIDDEN);
        accept(text("debug-context", ""), HIDDEN);
        accept(choice("oom-score-adj", OomScoring.NO));
        accept(new OomScoresSetting());
        reason = "The log goes to `logfile` or standard output, with no logo and no kernel checks.";
        accept(flag("syslog-enabled", false), IMMUTABLE);
        accept(text("syslog-ident", "redis"), IMMUTABLE);
        accept(choice("syslog-facility", Facility.LOCAL0), IMMUTABLE);
        accept(flag("always-show-logo", false), IMMUTABLE);
        accept(text("ignore-warnings", ""));
        reason = "Text is always ordered by its bytes.";
        accept(text("locale-collate", ""));
    }

    private void allocator() {
        reason = "There is no jemalloc and no fork, and sparse pages are always compacted.";
        accept(flag("activedefrag", false));
        accept(size("active-defrag-ignore-bytes", 100 * MIB, 1, MAX_LONG));
        accept(integer("active-defrag-threshold-lower", 10, 0, 1000));
        accept(integer("active-defrag-threshold-upper", 100, 0, 1000));
        accept(integer("active-defrag-cycle-min", 1, 1, 99));
        accept(integer("active-defrag-cycle-max", 25, 1, 99));
        accept(integer("active-defrag-max-scan-fields", 1000, 1, MAX_LONG));
        accept(integer("active-defrag-cycle-us", 500, 0, 100_000));
        accept(flag("jemalloc-bg-thread", true));
        accept(flag("disable-thp", true), IMMUTABLE);
        reason = "Dropping a database takes constant time.";
        accept(flag("replica-lazy-flush|slave-lazy-flush", false));
    }

    private void connections() {
        reason = "The loop paces its own accepting, reading and periodic work.";
        accept(flag("dynamic-hz", true));
        accept(flag("io-threads-do-reads", false), IMMUTABLE);
        accept(integer("max-new-connections-per-cycle", 10, 1, 1000));
        accept(integer("max-new-tls-connections-per-cycle", 1, 1, 1000));
        accept(integer("lookahead", 16, 1, MAX_INT));
        accept(integer("prefetch-batch-max-size", 16, 0, 128), HIDDEN);
        accept(flag("io-threads-always-active", false), HIDDEN);
        accept(integer("min-io-threads-avoid-copy-reply", 7, 0, MAX_INT), HIDDEN);
        accept(integer("min-string-size-avoid-copy-reply", 16_384, 0, MAX_INT), HIDDEN);
        accept(integer("min-string-size-avoid-copy-reply-threaded", 65_536, 0, MAX_INT), HIDDEN);
        reason = "The server always gives its name as Redis.";
        accept(flag("extended-redis-compatibility", false));
        reason = "Connections are plain TCP. An RDMA port is refused.";
        accept(flag("mptcp", false), IMMUTABLE);
        accept(flag("repl-mptcp", false), IMMUTABLE);
        accept(new DefaultOnlySetting(integer("rdma-port", 0, 0, MAX_PORT), "Tazza cannot listen on RDMA"));
        accept(new BindSetting("rdma-bind", List.of()));
        accept(integer("rdma-rx-size", MIB, 64 << 10, 16 * MIB), IMMUTABLE);
        accept(integer("rdma-completion-vector", -1, -1, 1024), IMMUTABLE);
        reason = "The JDK brings its own Diffie-Hellman groups.";
        accept(text("tls-dh-params-file", ""));
        reason = "Sockets cannot be marked, so any value but 0 is refused.";
        accept(
                new DefaultOnlySetting(integer("socket-mark-id", 0, 0, MAX_UNSIGNED_INT), "Tazza cannot mark sockets"),
                IMMUTABLE);
    }

    private void replication() {
        reason = "A full sync and the writes that follow it share one connection.";
        accept(flag("repl-rdb-channel", true), HIDDEN);
        accept(flag("dual-channel-replication-enabled", false));
        accept(size("replica-full-sync-buffer-limit", 0, 0, MAX_LONG));
        reason = "Keys always expire on time, so `yes` is refused.";
        accept(new DefaultOnlySetting(flag("import-mode", false), "Tazza has no import mode"));
    }

    private void persistence() {
        reason = "An RDB file of an unknown version is never loaded, so `relaxed` is refused.";
        accept(new DefaultOnlySetting(
                choice("rdb-version-check", VersionCheck.STRICT), "Tazza loads only the RDB versions that it knows"));
    }

    private void data() {
        reason = "Each server draws its own hash seed, so a SCAN cursor means nothing to another.";
        accept(text("hash-seed", ""), IMMUTABLE);
        reason = "INFO keysizes counts elements and string bytes, not allocations.";
        accept(flag("key-memory-histograms", false));
        reason = "There are no vector sets.";
        accept(flag("vset-force-single-threaded-execution", false));
        reason = "The sandbox is the same for every script.";
        accept(flag("lua-enable-deprecated-api|lua-enable-insecure-api", false), IMMUTABLE, HIDDEN);
    }

    private void cluster() {
        reason = "There is no cluster mode, and `cluster-enabled yes` is refused.";
        accept(new DefaultOnlySetting(flag("cluster-enabled", false), "Tazza has no cluster mode"), IMMUTABLE);
        accept(text("cluster-config-file", "nodes.conf"), IMMUTABLE);
        accept(integer("cluster-port", 0, 0, MAX_PORT), IMMUTABLE);
        accept(integer("cluster-node-timeout", 15_000, 0, MAX_LONG));
        accept(integer("cluster-ping-interval", 0, 0, MAX_LONG), HIDDEN);
        accept(integer("cluster-replica-validity-factor|cluster-slave-validity-factor", 10, 0, MAX_INT));
        accept(integer("cluster-migration-barrier", 1, 0, MAX_INT));
        accept(size("cluster-link-sendbuf-limit", 0, 0, MAX_UNSIGNED_LONG));
        accept(flag("cluster-allow-replica-migration", true));
        accept(flag("cluster-require-full-coverage", true));
        accept(flag("cluster-replica-no-failover|cluster-slave-no-failover", false));
        accept(flag("cluster-allow-reads-when-down", false));
        accept(flag("cluster-allow-pubsubshard-when-down", true));
        accept(choice("cluster-preferred-endpoint-type", Endpoint.IP));
        accept(text("cluster-announce-ip", ""));
        accept(integer("cluster-announce-port", 0, 0, MAX_PORT));
        accept(integer("cluster-announce-tls-port", 0, 0, MAX_PORT));
        accept(integer("cluster-announce-bus-port", 0, 0, MAX_PORT));
        accept(text("cluster-announce-client-ipv4", ""));
        accept(text("cluster-announce-client-ipv6", ""));
        accept(integer("cluster-announce-client-port", 0, 0, MAX_PORT));
        accept(integer("cluster-announce-client-tls-port", 0, 0, MAX_PORT));
        accept(integer("cluster-databases", 1, 1, MAX_INT), IMMUTABLE);
        accept(integer("cluster-blacklist-ttl", 60, 0, MAX_LONG));
        accept(integer("cluster-manual-failover-timeout", 5000, 1, MAX_INT));
        accept(integer("cluster-message-gossip-perc", 10, 1, 100), HIDDEN);
        accept(integer("cluster-compatibility-sample-ratio", 0, 0, 100));
        accept(choice("cluster-config-save-behavior", ConfigSaving.SYNC));
        accept(text("cluster-slot-stats-enabled", "no")
                .ofSeveralWords()
                .requiring(
                        words -> words.matches("(?i)((no|yes|cpu|net|mem)( |$))++"),
                        "argument(s) must be one of the following: no, yes, cpu, net, mem"));
        accept(integer("cluster-slot-migration-log-max-len", 1000, 0, MAX_LONG));
        accept(integer("cluster-slot-migration-max-archived-tasks", 32, 1, MAX_INT), HIDDEN);
        accept(size("cluster-slot-migration-handoff-max-lag-bytes", MIB, 0, MAX_LONG));
        accept(integer("cluster-slot-migration-write-pause-timeout", 10_000, 0, MAX_LONG));
        accept(integer("cluster-slot-migration-sync-buffer-drain-timeout", 60_000, 0, MAX_LONG), HIDDEN);
        accept(text("slot-migration-max-failover-repl-bytes", "0")
                .requiring(
                        bytes -> bytes.equals("-1") || ByteSizes.parse(bytes).isPresent(),
                        "argument must be a memory value"));
        accept(text("cluster-announce-human-nodename", ""));
        accept(text("cluster-announce-hostname", "")
                .requiring(name -> name.length() <= MAX_HOSTNAME, "Hostnames must be less than 256 characters")
                .requiring(
                        name -> name.matches("[A-Za-z0-9.-]*"),
                        "Hostnames may only contain alphanumeric characters, hyphens or dots"));
    }

    private void accept(Setting setting, Trait... traits) {
        Trait[] all = Arrays.copyOf(traits, traits.length + 1);
        all[traits.length] = NO_EFFECT;
        declare(setting, reason, all);
    }
}
