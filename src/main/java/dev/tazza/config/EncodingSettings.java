package dev.tazza.config;

import dev.tazza.config.type.InvalidSettingException;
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
    public final NumberSetting arraySliceSize = declare(
            integer("array-slice-size", 4096, 256, 65_536).checked(EncodingSettings::checkSliceSize),
            "Indexes in each slice of a new array. A power of two.");
    public final NumberSetting arraySparseKmax = declare(
            integer("array-sparse-kmax", 10, 0, 256),
            "The most elements in a sparse slice of an array. 0 makes every slice dense.");
    public final NumberSetting arraySparseKmin = declare(
            integer("array-sparse-kmin", 5, 0, 256),
            "A dense slice becomes sparse again when deletions leave it this many elements.");

    /** Set by DEBUG only: list elements this long get a node of their own. At 0 the node size decides. */
    public long quicklistPackedThreshold;

    EncodingSettings() {
        super("Encodings");
        // Only live changes are checked, since a file may name the two in either order.
        arraySparseKmax.onChange(
                () -> checkSparseRange("array-sparse-kmax must be greater than array-sparse-kmin when non-zero"));
        arraySparseKmin.onChange(() -> checkSparseRange("array-sparse-kmin must be less than array-sparse-kmax"));
    }

    private static void checkSliceSize(long size) {
        if (Long.bitCount(size) != 1) {
            throw new InvalidSettingException("array-slice-size must be a power of two");
        }
    }

    private void checkSparseRange(String complaint) {
        if (arraySparseKmax.get() != 0 && arraySparseKmin.get() >= arraySparseKmax.get()) {
            throw new InvalidSettingException(complaint);
        }
    }
}
