package dev.tazza.config;

/** The thresholds at which values change encoding. */
public final class EncodingSettings {
    public final NumberSetting hashMaxListpackEntries;
    public final NumberSetting hashMaxListpackValue;
    public final NumberSetting listMaxListpackSize;
    public final NumberSetting listCompressDepth;
    public final NumberSetting setMaxIntsetEntries;
    public final NumberSetting setMaxListpackEntries;
    public final NumberSetting setMaxListpackValue;
    public final NumberSetting zsetMaxListpackEntries;
    public final NumberSetting zsetMaxListpackValue;
    public final NumberSetting hllSparseMaxBytes;
    public final NumberSetting streamNodeMaxBytes;
    public final NumberSetting streamNodeMaxEntries;

    EncodingSettings(Settings table) {
        hashMaxListpackEntries = table.number("hash-max-listpack-entries", 512);
        hashMaxListpackValue = table.number("hash-max-listpack-value", 64);
        listMaxListpackSize = table.number("list-max-listpack-size", -2);
        listCompressDepth = table.number("list-compress-depth", 0);
        setMaxIntsetEntries = table.number("set-max-intset-entries", 512);
        setMaxListpackEntries = table.number("set-max-listpack-entries", 128);
        setMaxListpackValue = table.number("set-max-listpack-value", 64);
        zsetMaxListpackEntries = table.number("zset-max-listpack-entries", 128);
        zsetMaxListpackValue = table.number("zset-max-listpack-value", 64);
        hllSparseMaxBytes = table.number("hll-sparse-max-bytes", 3000);
        streamNodeMaxBytes = table.number("stream-node-max-bytes", 4096);
        streamNodeMaxEntries = table.number("stream-node-max-entries", 100);
    }
}
