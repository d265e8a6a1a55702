package dev.tazza.config;

import dev.tazza.config.type.NumberSetting;

/** The thresholds at which values change encoding. */
public final class EncodingSettings extends SettingGroup {

    public final NumberSetting hashMaxListpackEntries = declare(
            integer("hash-max-listpack-entries|hash-max-ziplist-entries", 512, 0, MAX_LONG),
            "The most fields in a listpack hash.");
    public final NumberSetting hashMaxListpackValue = declare(
            size("hash-max-listpack-value|hash-max-ziplist-value", 64, 0, MAX_LONG),
            "The longest field or value in a listpack hash.");
    public final NumberSetting listMaxListpackSize = declare(
            integer("list-max-listpack-size|list-max-ziplist-size", -2, MIN_INT, MAX_INT),
            "Elements in a list node, or -1 through -5 for 4 through 64 KiB.");
    public final NumberSetting listCompressDepth = declare(
            integer("list-compress-depth", 0, 0, MAX_INT),
            "Nodes at each end of a list that stay uncompressed. 0 is all.");
    public final NumberSetting setMaxIntsetEntries =
            declare(integer("set-max-intset-entries", 512, 0, MAX_LONG), "The most members in an intset.");
    public final NumberSetting setMaxListpackEntries =
            declare(integer("set-max-listpack-entries", 128, 0, MAX_LONG), "The most members in a listpack set.");
    public final NumberSetting setMaxListpackValue =
            declare(integer("set-max-listpack-value", 64, 0, MAX_LONG), "The longest member in a listpack set.");
    public final NumberSetting zsetMaxListpackEntries = declare(
            integer("zset-max-listpack-entries|zset-max-ziplist-entries", 128, 0, MAX_LONG),
            "The most members in a listpack sorted set.");
    public final NumberSetting zsetMaxListpackValue = declare(
            size("zset-max-listpack-value|zset-max-ziplist-value", 64, 0, MAX_LONG),
            "The longest member in a listpack sorted set.");
    public final NumberSetting hllSparseMaxBytes =
            declare(size("hll-sparse-max-bytes", 3000, 0, MAX_LONG), "The largest sparse HyperLogLog.");
    public final NumberSetting streamNodeMaxBytes =
            declare(size("stream-node-max-bytes", 4096, 0, MAX_LONG), "The largest stream node. 0 is no limit.");
    public final NumberSetting streamNodeMaxEntries = declare(
            integer("stream-node-max-entries", 100, 0, MAX_LONG), "The most entries in a stream node. 0 is no limit.");
    public final NumberSetting streamIdmpDuration = declare(
            integer("stream-idmp-duration", 100, 1, 86_400),
            "Seconds for which a new stream remembers an idempotent ID.");
    public final NumberSetting streamIdmpMaxSize = declare(
            integer("stream-idmp-maxsize", 100, 1, 10_000),
            "Idempotent IDs that a new stream remembers for each producer.");

    /** Set by DEBUG only: list elements this long get a node of their own. At 0 the node size decides. */
    public long quicklistPackedThreshold;

    EncodingSettings() {
        super("Encodings");
    }
}
