package dev.tazza.engine;

import dev.tazza.acl.AclCategory;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** A chapter of the command reference. */
public enum Group {
    STRING(AclCategory.STRING),
    GENERIC(AclCategory.KEYSPACE),
    LIST(AclCategory.LIST),
    HASH(AclCategory.HASH),
    SET(AclCategory.SET),
    SORTED_SET(AclCategory.SORTEDSET),
    BITMAP(AclCategory.BITMAP),
    HYPERLOGLOG(AclCategory.HYPERLOGLOG),
    GEO(AclCategory.GEO),
    STREAM(AclCategory.STREAM),
    ARRAY(AclCategory.ARRAY),
    TRANSACTIONS(AclCategory.TRANSACTION),
    PUBSUB(null),
    SCRIPTING(AclCategory.SCRIPTING),
    CONNECTION(AclCategory.CONNECTION),
    SERVER(null),
    CLUSTER(null);

    final @Nullable AclCategory category;

    Group(@Nullable AclCategory category) {
        this.category = category;
    }

    public String word() {
        return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }
}
