package dev.tazza.keyspace;

/** Counts of what happened to keys since the last reset. */
public final class KeyspaceStats {
    public long hits;
    public long misses;
    public long expiredKeys;
    /** Those of them that the background walk found. */
    public long activelyExpiredKeys;

    /** How often that walk has had to stop with work left. */
    public long expiryTimeCaps;

    public long expiredFields;
    public long activelyExpiredFields;
    public long evictedKeys;

    public void reset() {
        hits = 0;
        misses = 0;
        expiredKeys = 0;
        activelyExpiredKeys = 0;
        expiryTimeCaps = 0;
        expiredFields = 0;
        activelyExpiredFields = 0;
        evictedKeys = 0;
    }
}
