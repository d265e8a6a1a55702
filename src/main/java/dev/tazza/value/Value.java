package dev.tazza.value;

import dev.tazza.bytes.Slice;
import dev.tazza.encoding.Sds;
import dev.tazza.encoding.Structure;

/**
 * A typed view of a {@link ValueSlot}. The database reuses views from command to command and from key to key, so a
 * view keeps only scratch space, and all state lies in the slot. A slice that a value hands out is on loan until the
 * next call on that value.
 */
public abstract sealed class Value
        permits StringValue,
                ListValue,
                SetValue,
                SortedSetValue,
                HashValue,
                StreamValue,
                ArrayValue,
                BloomValue,
                JsonValue {
    public static final long UNCOUNTED = -1;

    final ValueSlot slot;
    final ValueContext context;

    Value(ValueSlot slot, ValueContext context) {
        this.slot = slot;
        this.context = context;
    }

    public abstract ValueType<?> type();

    /** As OBJECT ENCODING gives it. */
    public abstract String encodingName();

    /** Makes this the empty value of its type, whatever the slot held. */
    public abstract void clear();

    /** Whether this is a collection that has lost its last element, and its key with it. */
    public abstract boolean isExhausted();

    /** Whether parts of this value expire on their own, so that the keyspace has to visit it. */
    public boolean hasExpiringParts() {
        return false;
    }

    /** The bytes or elements by which INFO keysizes counts this value, or {@link #UNCOUNTED}. */
    public long countedSize() {
        return UNCOUNTED;
    }

    public final <R> R accept(ValueVisitor<R> visitor) {
        return type().accept(this, visitor);
    }

    public final ValueSlot slot() {
        return slot;
    }

    /** A deep copy that has no key. */
    public final Value copy() {
        DetachedSlot copy = new DetachedSlot();
        Structure structure = slot.structure();
        copy.store(
                structure != null
                        ? structure.copy()
                        : new Sds(slot.view(new Slice()).toBytes()));
        copy.form(slot.form());
        return type().view(copy, context);
    }
}
