package dev.tazza.engine;

/** A trait of a command, in the order in which COMMAND lists them. */
public enum Flag {
    WRITE("write"),
    READ_ONLY("readonly"),
    DENY_OOM("denyoom"),
    ADMIN("admin"),
    PUBSUB("pubsub"),
    NO_SCRIPT("noscript"),
    BLOCKING("blocking"),
    LOADING("loading"),
    STALE("stale"),
    SKIP_MONITOR("skip_monitor"),
    SKIP_SLOWLOG("skip_slowlog"),
    ASKING("asking"),
    FAST("fast"),
    NO_AUTH("no_auth"),
    /** Not a write, yet it may be propagated. */
    MAY_REPLICATE(""),
    NO_MANDATORY_KEYS("no_mandatory_keys"),
    NO_ASYNC_LOADING("no_async_loading"),
    NO_MULTI("no_multi"),
    MOVABLE_KEYS("movablekeys"),
    ALLOW_BUSY("allow_busy"),
    /** The keys that it expires on its way are unrelated, so their deletions are not propagated as a transaction. */
    TOUCHES_ANY_KEY("");

    private final String word;

    Flag(String word) {
        this.word = word;
    }

    /** As COMMAND shows it; empty if it does not. */
    public String word() {
        return word;
    }

    @SuppressWarnings("EnumOrdinal")
    public int bit() {
        return 1 << ordinal();
    }
}
