package dev.tazza.acl;

import java.util.Locale;
import org.jspecify.annotations.Nullable;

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
    ARRAY,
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
    SCRIPTING,
    BLOOM,
    JSON;

    /** In any letter case. */
    public static @Nullable AclCategory named(String word) {
        for (AclCategory category : values()) {
            if (category.name().equalsIgnoreCase(word)) {
                return category;
            }
        }
        return null;
    }

    /** As a rule spells it, without the {@code @}. */
    public String word() {
        return name().toLowerCase(Locale.ROOT);
    }
}
