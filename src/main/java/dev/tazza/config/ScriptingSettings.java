package dev.tazza.config;

import dev.tazza.config.type.NumberSetting;

/** Settings of scripts and functions. */
public final class ScriptingSettings extends SettingGroup {

    public final NumberSetting busyReplyThreshold = declare(
            integer("busy-reply-threshold|lua-time-limit", 5000, 0, MAX_LONG),
            "Milliseconds that a script runs before other clients get `-BUSY`. 0 is never.");

    public final NumberSetting scriptMaxMemory = declare(
            size("script-max-memory", 512 * MIB, MIB, 1024 * MIB),
            "The most memory for the Lua of scripts, and again of functions. Redis has no such setting.");

    ScriptingSettings() {
        super("Scripts");
    }
}
