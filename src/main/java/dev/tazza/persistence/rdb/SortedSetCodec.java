package dev.tazza.persistence.rdb;

import dev.tazza.value.SortedSetValue;
import org.jspecify.annotations.Nullable;

/** Refuses its type, for which there is no format yet. */
final class SortedSetCodec implements ValueCodec<SortedSetValue> {
    @Override
    public void read(RdbType type, RdbInput in, SortedSetValue value) {
        throw in.corrupt("Unsupported type " + type);
    }

    @Override
    public RdbType typeOf(SortedSetValue value) {
        throw new UnsupportedOperationException();
    }

    @Override
    public @Nullable Remainder write(SortedSetValue value, RdbOutput out) {
        throw new UnsupportedOperationException();
    }
}
