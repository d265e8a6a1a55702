package dev.tazza.keyspace;

/** What becomes of a key whose time has passed. */
public enum ExpiryMode {
    /** It is deleted when found: the rule on a primary. */
    DELETE,

    /** Reads miss it, but it stays until written: the rule on a replica, and while writes are paused. */
    HIDE,

    /** It lives on: the rule for commands from a primary or a log, which bring their own deletions. */
    IGNORE
}
