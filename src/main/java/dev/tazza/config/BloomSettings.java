package dev.tazza.config;

import dev.tazza.config.type.ErrorRateSetting;
import dev.tazza.config.type.NumberSetting;

/** What a new Bloom filter has unless its command says otherwise. */
public final class BloomSettings extends SettingGroup {
    public static final long MAX_CAPACITY = 1 << 30;
    public static final long MAX_EXPANSION = 32_768;

    public final ErrorRateSetting errorRate = declare(
            new ErrorRateSetting("bf-error-rate", 0.01),
            "The false-positive rate of a new filter. A rate above 0.25 is taken as 0.25.");
    public final NumberSetting initialSize =
            declare(integer("bf-initial-size", 100, 1, MAX_CAPACITY), "The capacity of a new filter.");
    public final NumberSetting expansionFactor = declare(
            integer("bf-expansion-factor", 2, 0, MAX_EXPANSION),
            "How many times larger each layer of a new filter is than the last. At 0 it does not grow.");

    BloomSettings() {
        super("Bloom filters");
    }
}
