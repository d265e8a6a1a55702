package dev.tazza.value;

import dev.tazza.encoding.Listpack;

/** The view of a Hash slot. It has no operations yet, and no command creates one. */
public final class HashValue extends Value {
    HashValue(ValueSlot slot, ValueContext context) {
        super(slot, context);
    }

    @Override
    public ValueType<HashValue> type() {
        return ValueType.HASH;
    }

    @Override
    public String encodingName() {
        return "listpack";
    }

    @Override
    public void clear() {
        slot.reset(0);
        new Listpack(slot).clear();
    }

    @Override
    public boolean isExhausted() {
        return new Listpack(slot).isEmpty();
    }
}
