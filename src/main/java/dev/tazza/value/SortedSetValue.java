package dev.tazza.value;

import dev.tazza.encoding.Listpack;

/** The view of a SortedSet slot. It has no operations yet, and no command creates one. */
public final class SortedSetValue extends Value {
    SortedSetValue(ValueSlot slot, ValueContext context) {
        super(slot, context);
    }

    @Override
    public ValueType<SortedSetValue> type() {
        return ValueType.SORTED_SET;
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
