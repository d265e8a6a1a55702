package dev.tazza.value;

import dev.tazza.acl.AclCategory;
import dev.tazza.config.type.EventClass;
import java.util.List;
import java.util.function.BiFunction;

/**
 * A data type. This is the one place that declares them; what a higher layer must know of each, it asks for through a
 * {@link ValueVisitor}.
 */
public final class ValueType<V extends Value> {
    /** The method of {@link ValueVisitor} that takes this type. */
    @FunctionalInterface
    private interface Visit<V> {
        <R> R apply(ValueVisitor<R> visitor, V value);
    }

    public static final ValueType<StringValue> STRING = new ValueType<>(
            0, "string", 0, EventClass.STRING, AclCategory.STRING, StringValue::new, ValueVisitor::string);
    public static final ValueType<ListValue> LIST =
            new ValueType<>(1, "list", 1, EventClass.LIST, AclCategory.LIST, ListValue::new, ValueVisitor::list);
    public static final ValueType<SetValue> SET =
            new ValueType<>(2, "set", 2, EventClass.SET, AclCategory.SET, SetValue::new, ValueVisitor::set);
    public static final ValueType<SortedSetValue> SORTED_SET = new ValueType<>(
            3, "zset", 3, EventClass.SORTED_SET, AclCategory.SORTEDSET, SortedSetValue::new, ValueVisitor::sortedSet);
    public static final ValueType<HashValue> HASH =
            new ValueType<>(4, "hash", 4, EventClass.HASH, AclCategory.HASH, HashValue::new, ValueVisitor::hash);
    public static final ValueType<StreamValue> STREAM = new ValueType<>(
            5, "stream", 6, EventClass.STREAM, AclCategory.STREAM, StreamValue::new, ValueVisitor::stream);
    public static final ValueType<ArrayValue> ARRAY =
            new ValueType<>(6, "array", 7, EventClass.ARRAY, AclCategory.ARRAY, ArrayValue::new, ValueVisitor::array);
    public static final ValueType<BloomValue> BLOOM = new ValueType<>(
            7, "MBbloom--", 5, EventClass.MODULE, AclCategory.BLOOM, BloomValue::new, ValueVisitor::bloom);
    public static final ValueType<JsonValue> JSON =
            new ValueType<>(8, "ReJSON-RL", 5, EventClass.MODULE, AclCategory.JSON, JsonValue::new, ValueVisitor::json);

    /** In the order of their ids. */
    public static final List<ValueType<?>> ALL =
            inOrder(STRING, LIST, SET, SORTED_SET, HASH, STREAM, ARRAY, BLOOM, JSON);

    private final int id;
    private final String name;
    private final int redisNumber;
    private final EventClass eventClass;
    private final AclCategory aclCategory;
    private final BiFunction<ValueSlot, ValueContext, V> viewer;
    private final Visit<V> visit;

    private ValueType(
            int id,
            String name,
            int redisNumber,
            EventClass eventClass,
            AclCategory aclCategory,
            BiFunction<ValueSlot, ValueContext, V> viewer,
            Visit<V> visit) {
        this.id = id;
        this.name = name;
        this.redisNumber = redisNumber;
        this.eventClass = eventClass;
        this.aclCategory = aclCategory;
        this.viewer = viewer;
        this.visit = visit;
    }

    /** As a key's record holds it. No file does. */
    public int id() {
        return id;
    }

    /** As TYPE gives it. */
    public String name() {
        return name;
    }

    /** Redis's own number for the type, which goes into a digest. */
    public int redisNumber() {
        return redisNumber;
    }

    /** The class of notification that tells of its commands. */
    public EventClass eventClass() {
        return eventClass;
    }

    /** The category that its commands are in. */
    public AclCategory aclCategory() {
        return aclCategory;
    }

    /** A view of whatever {@code slot} holds, now and later. Making one does not read the slot. */
    public V view(ValueSlot slot, ValueContext context) {
        return viewer.apply(slot, context);
    }

    /** A new, empty value that has no key. */
    public V create(ValueContext context) {
        V value = view(new DetachedSlot(), context);
        value.clear();
        return value;
    }

    @SuppressWarnings("unchecked") // A value asks its own type.
    <R> R accept(Value value, ValueVisitor<R> visitor) {
        return visit.apply(visitor, (V) value);
    }

    private static List<ValueType<?>> inOrder(ValueType<?>... types) {
        for (int i = 0; i < types.length; i++) {
            if (types[i].id != i) {
                throw new AssertionError("The type " + types[i].name + " should have the id " + i);
            }
        }
        return List.of(types);
    }
}
