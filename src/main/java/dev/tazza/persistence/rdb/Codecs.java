package dev.tazza.persistence.rdb;

import dev.tazza.value.Value;
import dev.tazza.value.ValueType;
import java.util.List;

/** The codec of each type. */
final class Codecs {
    /** In the order of {@link ValueType#ALL}. */
    private final List<ValueCodec<?>> byTypeId;

    Codecs() {
        byTypeId = List.of(
                new StringCodec(),
                new ListCodec(),
                new SetCodec(),
                new SortedSetCodec(),
                new HashCodec(),
                new StreamCodec());
    }

    /** The codec for {@code value}, and for no value of another type. */
    @SuppressWarnings("unchecked") // Each codec is filed under the id of its type.
    ValueCodec<Value> of(Value value) {
        return (ValueCodec<Value>) byTypeId.get(value.type().id());
    }
}
