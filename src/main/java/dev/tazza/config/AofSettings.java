package dev.tazza.config;

import static dev.tazza.config.type.Trait.HIDDEN;
import static dev.tazza.config.type.Trait.IMMUTABLE;

import dev.tazza.config.type.BooleanSetting;
import dev.tazza.config.type.ChoiceSetting;
import dev.tazza.config.type.NumberSetting;
import dev.tazza.config.type.TextSetting;

/** Settings of the append-only file (AOF). */
public final class AofSettings extends SettingGroup {

    /** When the AOF is synced. */
    public enum Fsync {
        EVERYSEC,
        ALWAYS,
        NO
    }

    public final BooleanSetting appendonly =
            declare(flag("appendonly", false), "Appends every write to the AOF, and loads that at the start.");
    public final ChoiceSetting<Fsync> appendfsync =
            declare(choice("appendfsync", Fsync.EVERYSEC), "When the AOF is synced to disk.");
    public final TextSetting appendfilename = declare(
            text("appendfilename", "appendonly.aof").required().baseName("filename"),
            "How the names of the AOF's files begin.",
            IMMUTABLE);
    public final TextSetting appenddirname = declare(
            text("appenddirname", "appendonlydir").required().baseName("dirname"),
            "The AOF's directory in `dir`.",
            IMMUTABLE);
    public final BooleanSetting noAppendfsyncOnRewrite =
            declare(flag("no-appendfsync-on-rewrite", false), "Skips syncing the AOF during a snapshot or a rewrite.");
    public final NumberSetting autoAofRewritePercentage = declare(
            integer("auto-aof-rewrite-percentage", 100, 0, MAX_INT),
            "Growth since the last rewrite that starts another. 0 is never.");
    public final NumberSetting autoAofRewriteMinSize = declare(
            size("auto-aof-rewrite-min-size", 64 * MIB, 0, MAX_LONG), "A smaller AOF is not rewritten automatically.");
    public final BooleanSetting aofLoadTruncated =
            declare(flag("aof-load-truncated", true), "Loads an AOF whose last command is cut short.");
    public final NumberSetting aofLoadCorruptTailMaxSize = declare(
            integer("aof-load-corrupt-tail-max-size", 0, 0, MAX_LONG),
            "The most bytes that a load may cut off the end of each AOF file to get rid of damage.");
    public final BooleanSetting aofUseRdbPreamble = declare(
            flag("aof-use-rdb-preamble", true), "Writes the base of a rewritten AOF as RDB and not as commands.");
    public final BooleanSetting aofTimestampEnabled =
            declare(flag("aof-timestamp-enabled", false), "Notes the time in the AOF.");
    public final BooleanSetting aofRewriteIncrementalFsync =
            declare(flag("aof-rewrite-incremental-fsync", true), "Syncs a rewrite in steps while it is written.");
    public final BooleanSetting aofDisableAutoGc = declare(
            flag("aof-disable-auto-gc", false), "For tests: keeps the files that a rewrite has replaced.", HIDDEN);

    AofSettings() {
        super("Append-only file (AOF)");
    }

    /** Whether replies to writes wait for the disk. */
    public boolean syncsEveryCycle() {
        return appendonly.get() && appendfsync.get() == Fsync.ALWAYS;
    }
}
