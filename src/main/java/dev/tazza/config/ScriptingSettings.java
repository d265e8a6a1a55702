package dev.tazza.config;

/** Settings of scripts and functions. */
public final class ScriptingSettings extends SettingGroup {

    public final NumberSetting busyReplyThreshold = declare(
            integer("busy-reply-threshold|lua-time-limit", 5000, 0, MAX_LONG),
            "Milliseconds that a script runs before other clients get `-BUSY`. 0 is never.");

    ScriptingSettings() {
        super("Scripts");
    }
}
