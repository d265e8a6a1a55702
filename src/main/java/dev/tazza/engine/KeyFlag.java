package dev.tazza.engine;

import java.util.Collections;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;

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
    VARIABLE_FLAGS;

    /** A set that cannot be changed, in the order above. */
    public static Set<KeyFlag> setOf(KeyFlag... flags) {
        return Collections.unmodifiableSet(EnumSet.copyOf(List.of(flags)));
    }
}
