package dev.tazza.persistence.rdb;

import dev.tazza.value.ValueType;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The byte before a value, which names its type and layout, with the RDB version that introduced it. */
enum RdbType {
    STRING(0, ValueType.STRING, 1),
    LIST(1, ValueType.LIST, 1),
    SET(2, ValueType.SET, 1),
    /** Scores as text. */
    SORTED_SET(3, ValueType.SORTED_SET, 1),
    HASH(4, ValueType.HASH, 1),
    /** Scores as eight bytes. */
    SORTED_SET_2(5, ValueType.SORTED_SET, 8),
    HASH_ZIPMAP(9, ValueType.HASH, 2),
    LIST_ZIPLIST(10, ValueType.LIST, 2),
    SET_INTSET(11, ValueType.SET, 2),
    SORTED_SET_ZIPLIST(12, ValueType.SORTED_SET, 2),
    HASH_ZIPLIST(13, ValueType.HASH, 4),
    LIST_QUICKLIST(14, ValueType.LIST, 7),
    STREAM_LISTPACKS(15, ValueType.STREAM, 9),
    HASH_LISTPACK(16, ValueType.HASH, 10),
    SORTED_SET_LISTPACK(17, ValueType.SORTED_SET, 10),
    LIST_QUICKLIST_2(18, ValueType.LIST, 10),
    STREAM_LISTPACKS_2(19, ValueType.STREAM, 10),
    SET_LISTPACK(20, ValueType.SET, 11),
    STREAM_LISTPACKS_3(21, ValueType.STREAM, 11),
    /** As the release candidates of Redis 7.4 wrote it. */
    HASH_METADATA_PRE_GA(22, ValueType.HASH, 12),
    /** As the release candidates of Redis 7.4 wrote it. */
    HASH_LISTPACK_EX_PRE_GA(23, ValueType.HASH, 12),
    HASH_METADATA(24, ValueType.HASH, 12),
    HASH_LISTPACK_EX(25, ValueType.HASH, 12),
    STREAM_LISTPACKS_4(26, ValueType.STREAM, 13),
    STREAM_LISTPACKS_5(27, ValueType.STREAM, 14),
    ARRAY(28, ValueType.ARRAY, 14),
    VALKEY_HASH_2(22, ValueType.HASH, RdbVersion.VALKEY),
    BLOOM(ValueType.BLOOM, 4),
    JSON_WITH_INDEX(ValueType.JSON, 2),
    JSON(ValueType.JSON, 3),
    JSON_CBOR(ValueType.JSON, 4);

    private static final List<RdbType> ALL = List.of(values());
    private static final int FIRST_HASH_TEMPLATE_CODE = 29;
    private static final int LAST_HASH_TEMPLATE_CODE = 32;

    final int code;
    final int sinceVersion;

    /** What follows the key of a module's value and tells its layouts apart, as they share one code. Otherwise 0. */
    final long moduleTypeId;

    @SuppressWarnings("ImmutableEnumChecker") // A value type is a constant.
    final ValueType<?> valueType;

    RdbType(int code, ValueType<?> valueType, int sinceVersion) {
        this.code = code;
        this.valueType = valueType;
        this.sinceVersion = sinceVersion;
        moduleTypeId = 0;
    }

    /** A layout that is a module's in Redis, where TYPE gives the name that the type has in files. */
    RdbType(ValueType<?> valueType, int encoding) {
        this.valueType = valueType;
        code = Opcode.MODULE_VALUE;
        sinceVersion = 8;
        moduleTypeId = ModuleData.typeId(valueType.name(), encoding);
    }

    /** What {@code code} means in a file or a payload of {@code version}; null if it is no type that can be read. */
    static @Nullable RdbType of(int code, int version) {
        for (int i = 0; i < ALL.size(); i++) {
            RdbType type = ALL.get(i);
            if (type.code == code && type.isInDialectOf(version)) {
                return type;
            }
        }
        return null;
    }

    /** The layout of the value that {@code in} is about to give. That is this one, unless it is a module's. */
    RdbType resolve(RdbInput in) {
        if (moduleTypeId == 0) {
            return this;
        }
        long id = in.readLength();
        for (RdbType type : ALL) {
            if (type.code == code && type.moduleTypeId == id) {
                return type;
            }
        }
        throw ModuleData.unsupported(id, in);
    }

    /** Names a type for which {@link #of} gives null. */
    static String describeUnknown(int code, int version) {
        boolean isTemplate = version == RdbVersion.NEWEST_OF_REDIS
                && code >= FIRST_HASH_TEMPLATE_CODE
                && code <= LAST_HASH_TEMPLATE_CODE;
        return isTemplate
                ? "The hash templates of Redis 8.10 are not supported, and there is one (RDB type " + code + ")"
                : "Unknown RDB type " + code;
    }

    private boolean isInDialectOf(int version) {
        return sinceVersion <= RdbVersion.LAST_SHARED
                || (sinceVersion == RdbVersion.VALKEY) == (version == RdbVersion.VALKEY);
    }
}
