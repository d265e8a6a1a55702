package dev.tazza.config;

import static dev.tazza.config.type.Trait.NO_EFFECT;

import dev.tazza.config.type.BooleanSetting;
import dev.tazza.config.type.ChoiceSetting;
import dev.tazza.config.type.NumberSetting;
import dev.tazza.config.type.ShareSetting;

/** Settings of eviction and expiry. */
public final class MemorySettings extends SettingGroup {

    public final NumberSetting maxmemory = declare(
            size("maxmemory", 0, 0, MAX_UNSIGNED_LONG),
            "Memory use above which keys are evicted or writes refused. 0 is no limit.");
    public final ChoiceSetting<EvictionPolicy> maxmemoryPolicy =
            declare(choice("maxmemory-policy", EvictionPolicy.NOEVICTION), "Which keys are evicted.");
    public final NumberSetting maxmemorySamples =
            declare(integer("maxmemory-samples", 5, 1, 64), "Keys looked at for each eviction.");
    public final NumberSetting maxmemoryEvictionTenacity = declare(
            integer("maxmemory-eviction-tenacity", 10, 0, 100),
            "How long eviction may hold up commands. 100 is until done.");
    public final ShareSetting maxmemoryClients = declare(
            new ShareSetting("maxmemory-clients"),
            "Buffer memory of all clients, above which the largest are closed. 0 is no limit.");
    public final NumberSetting lfuLogFactor =
            declare(integer("lfu-log-factor", 10, 0, MAX_INT), "How slowly the LFU counter climbs.");
    public final NumberSetting lfuDecayTime = declare(
            integer("lfu-decay-time", 1, 0, MAX_INT), "Idle minutes that take one off the LFU counter. 0 is never.");
    public final NumberSetting activeExpireEffort = declare(
            integer("active-expire-effort", 1, 1, 10),
            "Expiry paces itself by how many expired keys it finds.",
            NO_EFFECT);
    public final BooleanSetting lazyexpireNestedArbitraryKeys = declare(
            flag("lazyexpire-nested-arbitrary-keys", true),
            "Whether SCAN and RANDOMKEY delete the expired keys that they meet inside a transaction or a script.");
    public final BooleanSetting activerehashing =
            declare(flag("activerehashing", true), "Tables always finish resizing in the background.", NO_EFFECT);
    public final BooleanSetting lazyfreeLazyEviction =
            declare(flag("lazyfree-lazy-eviction", false), "Freeing a value takes constant time.", NO_EFFECT);
    public final BooleanSetting lazyfreeLazyExpire =
            declare(flag("lazyfree-lazy-expire", false), "Freeing a value takes constant time.", NO_EFFECT);
    public final BooleanSetting lazyfreeLazyServerDel = declare(
            flag("lazyfree-lazy-server-del", false),
            "Gives the AOF and replicas UNLINK, not DEL, for keys removed in passing.");
    public final BooleanSetting lazyfreeLazyUserDel =
            declare(flag("lazyfree-lazy-user-del", false), "DEL is always as quick as UNLINK.", NO_EFFECT);
    public final BooleanSetting lazyfreeLazyUserFlush =
            declare(flag("lazyfree-lazy-user-flush", false), "A flush takes constant time.", NO_EFFECT);

    MemorySettings() {
        super("Memory");
    }
}
