package dev.tazza.config;

import static dev.tazza.config.type.Trait.HIDDEN;
import static dev.tazza.config.type.Trait.IMMUTABLE;
import static dev.tazza.config.type.Trait.NO_EFFECT;
import static dev.tazza.config.type.Trait.PROTECTED;

import dev.tazza.config.type.BooleanSetting;
import dev.tazza.config.type.ChoiceSetting;
import dev.tazza.config.type.NumberSetting;
import dev.tazza.config.type.SaveSetting;
import dev.tazza.config.type.TextSetting;

/** Settings of RDB files. */
public final class SnapshotSettings extends SettingGroup {

    /** Which payloads get a full integrity check. */
    public enum Sanitizing {
        NO,
        YES,
        CLIENTS
    }

    public final SaveSetting save = declare(
            new SaveSetting("save"),
            "Pairs of seconds and changes. A snapshot is due when both of a pair have passed.");
    public final TextSetting dbfilename =
            declare(text("dbfilename", "dump.rdb").baseName("filename"), "The snapshot's name in `dir`.", PROTECTED);
    public final BooleanSetting stopWritesOnBgsaveError =
            declare(flag("stop-writes-on-bgsave-error", true), "Refuses writes while the last snapshot has failed.");
    public final BooleanSetting rdbcompression =
            declare(flag("rdbcompression", true), "Compresses long strings with LZF.");
    public final BooleanSetting rdbchecksum =
            declare(flag("rdbchecksum", true), "Writes and verifies the CRC-64 at the end of the file.", IMMUTABLE);
    public final ChoiceSetting<RdbDialect> rdbDialect = declare(
            choice("rdb-dialect", RdbDialect.REDIS),
            "Whose format files and `DUMP` payloads have once a hash field has an expiry.");
    public final BooleanSetting rdbSaveIncrementalFsync =
            declare(flag("rdb-save-incremental-fsync", true), "Syncs a snapshot in steps while it is written.");
    public final ChoiceSetting<Sanitizing> sanitizeDumpPayload = declare(
            choice("sanitize-dump-payload", Sanitizing.NO), "Loaded values are always checked in depth.", NO_EFFECT);
    public final NumberSetting rdbKeySaveDelay = declare(
            integer("rdb-key-save-delay", 0, MIN_INT, MAX_INT),
            "For tests: microseconds of delay for each key saved, up to 30 seconds in all.",
            HIDDEN);
    public final NumberSetting keyLoadDelay = declare(
            integer("key-load-delay", 0, MIN_INT, MAX_INT),
            "For tests: microseconds of delay for each key loaded, up to 30 seconds in all.",
            HIDDEN);
    public final NumberSetting loadingProcessEventsIntervalBytes = declare(
            integer("loading-process-events-interval-bytes", 2 * MIB, 1024, MAX_INT),
            "Bytes loaded between two looks at the clients.",
            HIDDEN);

    SnapshotSettings() {
        super("Snapshots");
    }
}
