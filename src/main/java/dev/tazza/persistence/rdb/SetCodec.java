package dev.tazza.persistence.rdb;

import dev.tazza.value.SetValue;
import org.jspecify.annotations.Nullable;

/** Refuses its type, for which there is no format yet. */
final class SetCodec implements ValueCodec<SetValue> {
    @Override
    public void read(RdbType type, RdbInput in, SetValue value) {
        throw in.corrupt("Unsupported type " + type);
    }

    @Override
    public RdbType typeOf(SetValue value) {
        throw new UnsupportedOperationException();
    }

    @Override
    public @Nullable Remainder write(SetValue value, RdbOutput out) {
        throw new UnsupportedOperationException();
    }
}
