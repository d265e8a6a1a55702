package dev.tazza.value;

import java.util.List;
import java.util.function.BiFunction;

/** One of the six types, with the means to view a slot as a value of it. */
public final class ValueType<V extends Value> {
    public static final ValueType<StringValue> STRING = new ValueType<>(0, "string", StringValue::new);
    public static final ValueType<ListValue> LIST = new ValueType<>(1, "list", ListValue::new);
    public static final ValueType<SetValue> SET = new ValueType<>(2, "set", SetValue::new);
    public static final ValueType<SortedSetValue> SORTED_SET = new ValueType<>(3, "zset", SortedSetValue::new);
    public static final ValueType<HashValue> HASH = new ValueType<>(4, "hash", HashValue::new);
    public static final ValueType<StreamValue> STREAM = new ValueType<>(5, "stream", StreamValue::new);

    /** In the order of their ids. */
    public static final List<ValueType<?>> ALL = List.of(STRING, LIST, SET, SORTED_SET, HASH, STREAM);

    private final int id;
    private final String name;
    private final BiFunction<ValueSlot, ValueContext, V> viewer;

    private ValueType(int id, String name, BiFunction<ValueSlot, ValueContext, V> viewer) {
        this.id = id;
        this.name = name;
        this.viewer = viewer;
    }

    public int id() {
        return id;
    }

    /** As TYPE gives it. */
    public String name() {
        return name;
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
}
