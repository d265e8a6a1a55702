package dev.tazza.persistence.rdb;

import dev.tazza.value.HashValue;
import org.jspecify.annotations.Nullable;

/** Refuses its type, for which there is no format yet. */
final class HashCodec implements ValueCodec<HashValue> {
    @Override
    public void read(RdbType type, RdbInput in, HashValue value) {
        throw in.corrupt("Unsupported type " + type);
    }

    @Override
    public RdbType typeOf(HashValue value) {
        throw new UnsupportedOperationException();
    }

    @Override
    public @Nullable Remainder write(HashValue value, RdbOutput out) {
        throw new UnsupportedOperationException();
    }
}
