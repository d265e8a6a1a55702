package dev.tazza.persistence.rdb;

import dev.tazza.value.ListValue;
import org.jspecify.annotations.Nullable;

/** Refuses its type, for which there is no format yet. */
final class ListCodec implements ValueCodec<ListValue> {
    @Override
    public void read(RdbType type, RdbInput in, ListValue value) {
        throw in.corrupt("Unsupported type " + type);
    }

    @Override
    public RdbType typeOf(ListValue value) {
        throw new UnsupportedOperationException();
    }

    @Override
    public @Nullable Remainder write(ListValue value, RdbOutput out) {
        throw new UnsupportedOperationException();
    }
}
