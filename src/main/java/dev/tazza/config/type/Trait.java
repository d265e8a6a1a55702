package dev.tazza.config.type;

/** What sets a setting apart from the ordinary, which anyone may read and change at any time. */
public enum Trait {
    /** Fixed once the server has started. */
    IMMUTABLE,
    /** CONFIG GET shows it by its exact name only. */
    HIDDEN,
    /** A secret, which stays out of logs and error messages. */
    SENSITIVE,
    /** CONFIG SET needs {@code enable-protected-configs}. */
    PROTECTED,
    /** Cannot change while data is loading. */
    NOT_WHILE_LOADING,
    /** Names a file, which is read again even when the name is set to what it was. */
    RELOADS,
    /** Accepted and shown, so that Redis's files and tools work, but nothing reads it. */
    NO_EFFECT
}
