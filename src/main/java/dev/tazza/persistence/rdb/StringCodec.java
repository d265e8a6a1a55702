package dev.tazza.persistence.rdb;

import dev.tazza.bytes.Slice;
import dev.tazza.encoding.ChunkedBytes;
import dev.tazza.encoding.Sds;
import dev.tazza.value.StringValue;
import org.jspecify.annotations.Nullable;

/** A string is one RDB string. */
final class StringCodec implements ValueCodec<StringValue> {
    @Override
    public void read(RdbType type, RdbInput in, StringValue value) {
        Slice text = in.readString();
        // The value may be one that is reused, and whose last content now belongs to a key.
        value.clear();
        if (text.length() <= RdbOutput.STEP_BYTES || ChunkedBytes.suits(text.length())) {
            value.set(text);
        } else {
            value.edit(0);
            value.slot().store(new Sds(in.keep(text)));
        }
    }

    @Override
    public RdbType typeOf(StringValue value) {
        return RdbType.STRING;
    }

    @Override
    public @Nullable Remainder write(StringValue value, RdbOutput out) {
        if (value.isInteger()) {
            out.writeString(value.integer());
        } else if (value.length() <= RdbOutput.STEP_BYTES) {
            out.writeString(value.bytes());
        } else {
            return value.slot().structure() instanceof ChunkedBytes chunked
                    ? LongString.of(chunked)
                    : LongString.of(value.bytes());
        }
        return null;
    }
}
