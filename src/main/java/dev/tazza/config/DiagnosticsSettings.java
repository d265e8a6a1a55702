package dev.tazza.config;

import dev.tazza.config.type.BooleanSetting;
import dev.tazza.config.type.NumberSetting;
import dev.tazza.config.type.PercentilesSetting;

/** Settings of SLOWLOG, COMMANDLOG and of latency figures. */
public final class DiagnosticsSettings extends SettingGroup {

    public final NumberSetting slowlogLogSlowerThan = declare(
            integer("slowlog-log-slower-than|commandlog-execution-slower-than", 10_000, -1, MAX_LONG),
            "Microseconds from which a command is slow. -1 is never.");
    public final NumberSetting slowlogMaxLen = declare(
            integer("slowlog-max-len|commandlog-slow-execution-max-len", 128, 0, MAX_LONG),
            "Entries that SLOWLOG keeps.");
    public final NumberSetting slowlogEntryMaxArgc =
            declare(integer("slowlog-entry-max-argc", 32, 2, MAX_INT), "Arguments that an entry keeps.");
    public final NumberSetting slowlogEntryMaxStringLen = declare(
            integer("slowlog-entry-max-string-len", 128, 1, MAX_LONG), "Bytes of an argument that an entry keeps.");
    public final NumberSetting commandlogRequestLargerThan = declare(
            integer("commandlog-request-larger-than", MIB, -1, MAX_LONG),
            "Bytes from which COMMANDLOG records a request. -1 is never.");
    public final NumberSetting commandlogLargeRequestMaxLen = declare(
            integer("commandlog-large-request-max-len", 128, 0, MAX_LONG), "Large requests that COMMANDLOG keeps.");
    public final NumberSetting commandlogReplyLargerThan = declare(
            integer("commandlog-reply-larger-than", MIB, -1, MAX_LONG),
            "Bytes from which COMMANDLOG records a reply. -1 is never.");
    public final NumberSetting commandlogLargeReplyMaxLen = declare(
            integer("commandlog-large-reply-max-len", 128, 0, MAX_LONG), "Large replies that COMMANDLOG keeps.");
    public final NumberSetting latencyMonitorThreshold = declare(
            integer("latency-monitor-threshold", 0, 0, MAX_LONG),
            "Milliseconds from which LATENCY records an event. 0 is never.");
    public final BooleanSetting latencyTracking =
            declare(flag("latency-tracking", true), "Keeps a histogram of each command's latency.");
    public final PercentilesSetting latencyTrackingInfoPercentiles = declare(
            new PercentilesSetting("latency-tracking-info-percentiles"),
            "The percentiles that INFO latencystats shows.");

    DiagnosticsSettings() {
        super("Diagnostics");
    }
}
