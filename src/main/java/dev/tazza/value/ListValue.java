package dev.tazza.value;

import dev.tazza.encoding.Listpack;

/** The view of a List slot. It has no operations yet, and no command creates one. */
public final class ListValue extends Value {
    ListValue(ValueSlot slot, ValueContext context) {
        super(slot, context);
    }

    @Override
    public ValueType<ListValue> type() {
        return ValueType.LIST;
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
