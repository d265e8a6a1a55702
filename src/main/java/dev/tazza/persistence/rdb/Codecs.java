package dev.tazza.persistence.rdb;

import dev.tazza.config.RdbDialect;
import dev.tazza.value.ArrayValue;
import dev.tazza.value.BloomValue;
import dev.tazza.value.HashValue;
import dev.tazza.value.JsonValue;
import dev.tazza.value.ListValue;
import dev.tazza.value.SetValue;
import dev.tazza.value.SortedSetValue;
import dev.tazza.value.StreamValue;
import dev.tazza.value.StringValue;
import dev.tazza.value.Value;
import dev.tazza.value.ValueVisitor;

/** The codec of each type. */
final class Codecs implements ValueVisitor<ValueCodec<?>> {
    private final StringCodec strings = new StringCodec();
    private final ListCodec lists = new ListCodec();
    private final SetCodec sets = new SetCodec();
    private final SortedSetCodec sortedSets = new SortedSetCodec();
    private final HashCodec hashes;
    private final StreamCodec streams = new StreamCodec();
    private final ArrayCodec arrays = new ArrayCodec();
    private final BloomCodec filters = new BloomCodec();
    private final JsonCodec documents = new JsonCodec();

    /** Codecs read both dialects. These write Redis's. */
    Codecs() {
        this(RdbDialect.REDIS);
    }

    Codecs(RdbDialect written) {
        hashes = new HashCodec(written);
    }

    /** The codec for {@code value}, and for no value of another type. */
    @SuppressWarnings("unchecked") // Each method below returns the codec of its argument's type.
    ValueCodec<Value> of(Value value) {
        return (ValueCodec<Value>) value.accept(this);
    }

    @Override
    public ValueCodec<StringValue> string(StringValue value) {
        return strings;
    }

    @Override
    public ValueCodec<ListValue> list(ListValue value) {
        return lists;
    }

    @Override
    public ValueCodec<SetValue> set(SetValue value) {
        return sets;
    }

    @Override
    public ValueCodec<SortedSetValue> sortedSet(SortedSetValue value) {
        return sortedSets;
    }

    @Override
    public ValueCodec<HashValue> hash(HashValue value) {
        return hashes;
    }

    @Override
    public ValueCodec<StreamValue> stream(StreamValue value) {
        return streams;
    }

    @Override
    public ValueCodec<ArrayValue> array(ArrayValue value) {
        return arrays;
    }

    @Override
    public ValueCodec<BloomValue> bloom(BloomValue value) {
        return filters;
    }

    @Override
    public ValueCodec<JsonValue> json(JsonValue value) {
        return documents;
    }
}
