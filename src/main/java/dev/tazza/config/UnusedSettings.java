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

    private enum VersionCheck {
        STRICT,
        RELAXED
    }

    private enum ConfigSaving {
        SYNC,
        BEST_EFFORT
    }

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
        accept(flag("io-threads-do-reads", false));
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
        accept(flag("mptcp", false), IMMUTABLE, HIDDEN);
        accept(flag("repl-mptcp", false), IMMUTABLE, HIDDEN);
        accept(new DefaultOnlySetting(integer("rdma-port", 0, 0, MAX_PORT), "Tazza cannot listen on RDMA"));
        accept(new BindSetting("rdma-bind", List.of()));
        accept(integer("rdma-rx-size", MIB, 64 << 10, 16 * MIB), IMMUTABLE, HIDDEN);
        accept(integer("rdma-completion-vector", -1, -1, 1024), IMMUTABLE, HIDDEN);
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
        accept(text("hash-seed", ""), IMMUTABLE, HIDDEN);
        reason = "INFO keysizes counts elements and string bytes, not allocations.";
        accept(flag("key-memory-histograms", false));
        reason = "There are no vector sets.";
        accept(flag("vset-force-single-threaded-execution", false));
        reason = "The sandbox is the same for every script.";
        accept(flag("lua-enable-deprecated-api|lua-enable-insecure-api", false), IMMUTABLE, HIDDEN);
    }

    private void cluster() {
        reason = "Clients are told the same address as other nodes.";
        accept(text("cluster-announce-client-ipv4", ""));
        accept(text("cluster-announce-client-ipv6", ""));
        accept(integer("cluster-announce-client-port", 0, 0, MAX_PORT));
        accept(integer("cluster-announce-client-tls-port", 0, 0, MAX_PORT));
        reason = "A cluster has one database.";
        accept(integer("cluster-databases", 1, 1, MAX_INT), IMMUTABLE, HIDDEN);
        reason = "Commands are not sampled.";
        accept(integer("cluster-compatibility-sample-ratio", 0, 0, 100));
        reason = "The nodes file is always synced before it is acted on.";
        accept(choice("cluster-config-save-behavior", ConfigSaving.SYNC));
        reason = "Slots move key by key; there is no atomic slot migration.";
        accept(integer("cluster-slot-migration-log-max-len", 1000, 0, MAX_LONG));
        accept(integer("cluster-slot-migration-max-archived-tasks", 32, 1, MAX_INT), HIDDEN);
        accept(size("cluster-slot-migration-handoff-max-lag-bytes", MIB, 0, MAX_LONG));
        accept(integer("cluster-slot-migration-write-pause-timeout", 10_000, 0, MAX_LONG));
        accept(integer("cluster-slot-migration-sync-buffer-drain-timeout", 60_000, 0, MAX_LONG), HIDDEN);
        accept(text("slot-migration-max-failover-repl-bytes", "0")
                .requiring(
                        bytes -> bytes.equals("-1") || ByteSizes.parse(bytes).isPresent(),
                        "argument must be a memory value"));
    }

    private void accept(Setting setting, Trait... traits) {
        Trait[] all = Arrays.copyOf(traits, traits.length + 1);
        all[traits.length] = NO_EFFECT;
        declare(setting, reason, all);
    }
}
