package dev.tazza.config;

/** Which keys go when {@code maxmemory} is reached. */
public enum EvictionPolicy {
    VOLATILE_LRU,
    VOLATILE_LFU,
    VOLATILE_RANDOM,
    VOLATILE_TTL,
    ALLKEYS_LRU,
    ALLKEYS_LFU,
    ALLKEYS_RANDOM,
    NOEVICTION;

    public boolean isLfu() {
        return this == VOLATILE_LFU || this == ALLKEYS_LFU;
    }

    public boolean isLru() {
        return this == VOLATILE_LRU || this == ALLKEYS_LRU;
    }

    /** Whether only keys with an expiry may go. */
    public boolean isVolatile() {
        return compareTo(VOLATILE_TTL) <= 0;
    }
}
