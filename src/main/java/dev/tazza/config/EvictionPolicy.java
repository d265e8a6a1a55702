package dev.tazza.config;

/** Which keys go when {@code maxmemory} is reached. */
public enum EvictionPolicy {
    VOLATILE_LRU,
    VOLATILE_LFU,
    VOLATILE_RANDOM,
    VOLATILE_TTL,
    VOLATILE_LRM,
    ALLKEYS_LRU,
    ALLKEYS_LFU,
    ALLKEYS_RANDOM,
    ALLKEYS_LRM,
    NOEVICTION;

    public boolean isLfu() {
        return this == VOLATILE_LFU || this == ALLKEYS_LFU;
    }

    public boolean isLru() {
        return this == VOLATILE_LRU || this == ALLKEYS_LRU;
    }

    /** Least recently modified: as LRU, but only a change counts as a use. */
    public boolean isLrm() {
        return this == VOLATILE_LRM || this == ALLKEYS_LRM;
    }

    /** Whether only keys with an expiry may go. */
    public boolean isVolatile() {
        return compareTo(VOLATILE_LRM) <= 0;
    }
}
