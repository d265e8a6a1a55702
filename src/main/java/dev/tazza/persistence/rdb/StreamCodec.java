package dev.tazza.persistence.rdb;

import dev.tazza.value.StreamValue;
import org.jspecify.annotations.Nullable;

/** Refuses its type, for which there is no format yet. */
final class StreamCodec implements ValueCodec<StreamValue> {
    @Override
    public void read(RdbType type, RdbInput in, StreamValue value) {
        throw in.corrupt("Unsupported type " + type);
    }

    @Override
    public RdbType typeOf(StreamValue value) {
        throw new UnsupportedOperationException();
    }

    @Override
    public @Nullable Remainder write(StreamValue value, RdbOutput out) {
        throw new UnsupportedOperationException();
    }
}
