package dev.tazza.engine;

import dev.tazza.acl.AclCategory;
import dev.tazza.config.BuiltInModule;
import dev.tazza.value.ValueType;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** A chapter of the command reference. */
public enum Group {
    STRING(ValueType.STRING.aclCategory()),
    GENERIC(AclCategory.KEYSPACE),
    LIST(ValueType.LIST.aclCategory()),
    HASH(ValueType.HASH.aclCategory()),
    SET(ValueType.SET.aclCategory()),
    SORTED_SET(ValueType.SORTED_SET.aclCategory()),
    BITMAP(AclCategory.BITMAP),
    HYPERLOGLOG(AclCategory.HYPERLOGLOG),
    GEO(AclCategory.GEO),
    STREAM(ValueType.STREAM.aclCategory()),
    ARRAY(ValueType.ARRAY.aclCategory()),
    BLOOM(ValueType.BLOOM.aclCategory(), BuiltInModule.BLOOM),
    JSON(ValueType.JSON.aclCategory(), BuiltInModule.JSON),
    TRANSACTIONS(AclCategory.TRANSACTION),
    PUBSUB(null),
    SCRIPTING(AclCategory.SCRIPTING),
    CONNECTION(AclCategory.CONNECTION),
    SERVER(null),
    CLUSTER(null);

    final @Nullable AclCategory category;

    /** The module that has these commands in Redis. */
    public final @Nullable BuiltInModule module;

    Group(@Nullable AclCategory category) {
        this(category, null);
    }

    Group(@Nullable AclCategory category, @Nullable BuiltInModule module) {
        this.category = category;
        this.module = module;
    }

    public String word() {
        return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }
}
