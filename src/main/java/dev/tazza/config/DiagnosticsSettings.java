package dev.tazza.config;

import dev.tazza.config.type.BooleanSetting;
import dev.tazza.config.type.NumberSetting;
import dev.tazza.config.type.PercentilesSetting;

/** Settings of the slow log and of latency figures. */
public final class DiagnosticsSettings extends SettingGroup {

    public final NumberSetting slowlogLogSlowerThan = declare(
            integer("slowlog-log-slower-than", 10_000, -1, MAX_LONG),
            "Microseconds from which a command is slow. -1 is never.");
    public final NumberSetting slowlogMaxLen =
            declare(integer("slowlog-max-len", 128, 0, MAX_LONG), "Entries that SLOWLOG keeps.");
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
