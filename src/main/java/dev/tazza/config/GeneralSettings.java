package dev.tazza.config;

import static dev.tazza.config.type.Trait.HIDDEN;
import static dev.tazza.config.type.Trait.IMMUTABLE;
import static dev.tazza.config.type.Trait.NOT_WHILE_LOADING;
import static dev.tazza.config.type.Trait.PROTECTED;

import dev.tazza.config.type.BooleanSetting;
import dev.tazza.config.type.ChoiceSetting;
import dev.tazza.config.type.DirectorySetting;
import dev.tazza.config.type.NumberSetting;
import dev.tazza.config.type.ShutdownSetting;
import dev.tazza.config.type.TextSetting;

/** Settings of the process as a whole. */
public final class GeneralSettings extends SettingGroup {

    /** From the most talkative to the least. */
    public enum LogLevel {
        DEBUG,
        VERBOSE,
        NOTICE,
        WARNING,
        NOTHING
    }

    /** How a line of the log is laid out. */
    public enum LogFormat {
        LEGACY,
        LOGFMT,
        JSON
    }

    /** How a line of the log gives the time. */
    public enum TimestampFormat {
        LEGACY,
        ISO8601,
        MILLISECONDS
    }

    /** Who is told that the server is ready. */
    public enum Supervision {
        UPSTART,
        SYSTEMD,
        AUTO,
        NO;

        /** Whether systemd started this process and waits for its notice. */
        public boolean isBySystemd() {
            return (this == SYSTEMD || this == AUTO) && System.getenv("NOTIFY_SOCKET") != null;
        }
    }

    public final NumberSetting databases =
            declare(integer("databases", 16, 1, MAX_INT), "How many databases there are.", IMMUTABLE);
    public final DirectorySetting dir = declare(
            new DirectorySetting("dir"),
            "The directory that holds the data and that relative paths start from.",
            PROTECTED,
            NOT_WHILE_LOADING);
    public final NumberSetting hz = declare(
            integer("hz", 10, 0, MAX_INT).clampedTo(1, 500), "Runs of periodic work a second, held to 1 through 500.");
    public final TextSetting pidfile =
            declare(text("pidfile", ""), "A file that holds the process id while the server runs.", IMMUTABLE);
    public final BooleanSetting daemonize = declare(
            flag("daemonize", false),
            "Runs the server in the background. The command returns once it is ready.",
            IMMUTABLE);
    public final ChoiceSetting<Supervision> supervised = declare(
            choice("supervised", Supervision.NO),
            "With systemd or auto, a unit of Type=notify is told when the server is ready, and daemonize is ignored."
                    + " upstart has no effect.",
            IMMUTABLE);
    public final BooleanSetting warmUp = declare(
            flag("warm-up", true),
            "Has the request path compiled after the start, while no client needs the server. An embedded server never does.",
            IMMUTABLE,
            HIDDEN);
    public final ChoiceSetting<LogLevel> loglevel =
            declare(choice("loglevel", LogLevel.NOTICE), "The least severe messages that are logged.");
    public final TextSetting logfile =
            declare(text("logfile", ""), "The file that the log is appended to. Empty is standard output.", IMMUTABLE);
    public final ChoiceSetting<LogFormat> logFormat =
            declare(choice("log-format", LogFormat.LEGACY), "The layout of a line of the log.");
    public final ChoiceSetting<TimestampFormat> logTimestampFormat =
            declare(choice("log-timestamp-format", TimestampFormat.LEGACY), "How the log gives the time.");
    public final TextSetting availabilityZone = declare(
            text("availability-zone", ""),
            "The zone that HELLO and INFO report, for clients that prefer a near server.");
    public final NumberSetting shutdownTimeout = declare(
            integer("shutdown-timeout", 10, 0, MAX_INT), "Seconds that a shutdown waits for replicas to catch up.");
    public final ShutdownSetting shutdownOnSigint =
            declare(new ShutdownSetting("shutdown-on-sigint"), "The SHUTDOWN options that SIGINT stands for.");
    public final ShutdownSetting shutdownOnSigterm =
            declare(new ShutdownSetting("shutdown-on-sigterm"), "The SHUTDOWN options that SIGTERM stands for.");

    GeneralSettings() {
        super("General");
    }
}
