package dev.tazza.acl;

import java.util.Locale;

/** The classes of command that a rule can name, in the order in which Redis lists them. */
public enum AclCategory {
    KEYSPACE,
    READ,
    WRITE,
    SET,
    SORTEDSET,
    LIST,
    HASH,
    STRING,
    BITMAP,
    HYPERLOGLOG,
    GEO,
    STREAM,
    PUBSUB,
    ADMIN,
    FAST,
    SLOW,
    BLOCKING,
    DANGEROUS,
    CONNECTION,
    TRANSACTION,
    SCRIPTING;

    /** As a rule spells it, without the {@code @}. */
    public String word() {
        return name().toLowerCase(Locale.ROOT);
    }
}
