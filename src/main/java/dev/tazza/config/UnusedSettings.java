package dev.tazza.config;

import static dev.tazza.config.type.NumberSetting.MAX_PORT;
import static dev.tazza.config.type.Trait.HIDDEN;
import static dev.tazza.config.type.Trait.IMMUTABLE;
import static dev.tazza.config.type.Trait.NO_EFFECT;

import dev.tazza.config.type.InvalidSettingException;
import dev.tazza.config.type.ListSetting;
import dev.tazza.config.type.NumberSetting;
import dev.tazza.config.type.Setting;
import dev.tazza.config.type.Trait;
import java.util.Arrays;
import java.util.List;

/** Redis's settings for things that Tazza does not have. Their values are checked and kept, and nothing reads them. */
final class UnusedSettings extends SettingGroup {
    private enum Supervisor {
        UPSTART,
        SYSTEMD,
        AUTO,
        NO
    }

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

    private static final int MAX_HOSTNAME = 255;

    /** Why the settings that are being declared have no effect. */
    private String reason = "";

    UnusedSettings() {
        super("Settings with no effect");
        process();
        allocator();
        connections();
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
        accept(choice("oom-score-adj", OomScoring.NO));
        accept(new OomScores());
        reason = "A supervisor is sent no notice of readiness.";
        accept(choice("supervised", Supervisor.NO), IMMUTABLE);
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
        reason = "The JDK brings its own Diffie-Hellman groups.";
        accept(text("tls-dh-params-file", ""));
        reason = "The JDK always lets a session be resumed, so `no` is refused.";
        accept(new DefaultOnly(flag("tls-session-caching", true), "Tazza cannot turn session resumption off"));
        reason = "Sockets cannot be marked, so any value but 0 is refused.";
        accept(
                new DefaultOnly(integer("socket-mark-id", 0, 0, MAX_UNSIGNED_INT), "Tazza cannot mark sockets"),
                IMMUTABLE);
    }

    private void cluster() {
        reason = "There is no cluster mode, and `cluster-enabled yes` is refused.";
        accept(new DefaultOnly(flag("cluster-enabled", false), "Tazza has no cluster mode"), IMMUTABLE);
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

    /** A setting whose other values would promise something that does not happen. */
    private static final class DefaultOnly extends Setting {
        private final Setting syntax;
        private final String value;
        private final String refusal;

        DefaultOnly(Setting syntax, String refusal) {
            super(syntax.name());
            this.syntax = syntax;
            this.refusal = refusal;
            value = syntax.format();
        }

        @Override
        public void parse(String text) {
            syntax.parse(text);
            if (!syntax.format().equals(value)) {
                throw new InvalidSettingException(refusal);
            }
        }

        @Override
        public String format() {
            return value;
        }

        @Override
        public String accepts() {
            return value;
        }
    }

    private static final class OomScores extends ListSetting {
        private static final String MALFORMED =
                "Invalid oom-score-adj-values, elements must be between -2000 and 2000.";

        private List<String> scores = List.of("0", "200", "800");

        OomScores() {
            super("oom-score-adj-values");
        }

        @Override
        public String accepts() {
            return "three integers";
        }

        @Override
        protected void take(List<String> words) {
            if (words.size() != scores.size()) {
                throw new InvalidSettingException("wrong number of arguments");
            }
            for (String word : words) {
                long score = NumberSetting.parseInteger(word, MALFORMED);
                if (score < -2000 || score > 2000) {
                    throw new InvalidSettingException(MALFORMED);
                }
            }
            scores = words;
        }

        @Override
        protected List<String> words() {
            return scores;
        }
    }
}
