package dev.tazza.value;

import static java.util.Objects.requireNonNull;

import dev.tazza.encoding.bloom.BloomFilter;

/** A Bloom filter. Its dimensions come from its maker, so a new value has none until it is {@link #set}. */
public final class BloomValue extends Value {
    BloomValue(ValueSlot slot, ValueContext context) {
        super(slot, context);
    }

    @Override
    public ValueType<BloomValue> type() {
        return ValueType.BLOOM;
    }

    /** As for every module's value in Redis. */
    @Override
    public String encodingName() {
        return "raw";
    }

    @Override
    public void clear() {
        slot.reset(0);
        slot.form(0);
    }

    @Override
    public boolean isExhausted() {
        return false;
    }

    public BloomFilter filter() {
        return (BloomFilter) requireNonNull(slot.structure());
    }

    public void set(BloomFilter filter) {
        slot.store(filter);
    }
}
