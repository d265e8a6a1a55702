package dev.tazza.engine;

/** What a command does with a key: one of the first four, then the permissions that it needs, then remarks. */
public enum KeyFlag {
    RO,
    RW,
    OW,
    RM,
    ACCESS,
    UPDATE,
    INSERT,
    DELETE,
    NOT_KEY,
    INCOMPLETE,
    VARIABLE_FLAGS
}
