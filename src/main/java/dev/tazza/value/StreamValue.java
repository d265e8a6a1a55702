package dev.tazza.value;

import dev.tazza.encoding.Listpack;

/** The view of a Stream slot. It has no operations yet, and no command creates one. */
public final class StreamValue extends Value {
    StreamValue(ValueSlot slot, ValueContext context) {
        super(slot, context);
    }

    @Override
    public ValueType<StreamValue> type() {
        return ValueType.STREAM;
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
