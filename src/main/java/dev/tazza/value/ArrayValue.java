package dev.tazza.value;

import static java.util.Objects.requireNonNull;

import dev.tazza.bytes.Slice;
import dev.tazza.encoding.array.ElementView;
import dev.tazza.encoding.array.SparseArray;
import org.jspecify.annotations.Nullable;

/** An array. It has one encoding, a {@link SparseArray}. Indexes, lengths and the cursor are unsigned. */
public final class ArrayValue extends Value {
    private final ElementView view = new ElementView();

    ArrayValue(ValueSlot slot, ValueContext context) {
        super(slot, context);
    }

    @Override
    public ValueType<ArrayValue> type() {
        return ValueType.ARRAY;
    }

    @Override
    public String encodingName() {
        return "sliced-array";
    }

    @Override
    public void clear() {
        slot.store(newArray());
        slot.form(0);
    }

    @Override
    public boolean isExhausted() {
        return array().count() == 0;
    }

    public SparseArray array() {
        return (SparseArray) requireNonNull(slot.structure());
    }

    public @Nullable Slice get(long index) {
        return array().get(index, view);
    }

    public void set(long index, Slice element) {
        array().set(index, element, maxSparse());
    }

    /** Removes the elements from {@code low} to {@code high}, both included. */
    public void remove(long low, long high) {
        array().remove(
                        low,
                        high,
                        maxSparse() == 0
                                ? 0
                                : (int) context.limits().arraySparseKmin.get());
    }

    /** See {@link SparseArray#walk}. */
    public void walk(long start, long end, SparseArray.Visitor visitor) {
        array().walk(start, end, view, visitor);
    }

    /** One step of a walk over every element, which begins and ends at a cursor of zero. */
    public long scan(long cursor, SparseArray.Visitor visitor) {
        long[] next = {0};
        walk(cursor, SparseArray.MAX_INDEX, (index, element) -> {
            boolean goOn = visitor.visit(index, element);
            next[0] = goOn || index == SparseArray.MAX_INDEX ? 0 : index + 1;
            return goOn;
        });
        return next[0];
    }

    /** Keeps only {@code count} elements, from {@code start} up and wrapping at the end, and moves them to index 0. */
    public void unwind(long start, long count) {
        SparseArray unwound = newArray();
        long length = array().length();
        for (long i = 0, index = start; i < count; i++, index = index + 1 == length ? 0 : index + 1) {
            unwound.set(i, requireNonNull(get(index)), maxSparse());
        }
        unwound.cursor(count);
        slot.store(unwound);
    }

    private SparseArray newArray() {
        return new SparseArray((int) context.limits().arraySliceSize.get());
    }

    private int maxSparse() {
        return (int) context.limits().arraySparseKmax.get();
    }
}
