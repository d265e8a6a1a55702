package dev.tazza.encoding.array;

import dev.tazza.bytes.Slice;
import org.jspecify.annotations.Nullable;

/**
 * An aligned run of an array's indexes that holds at least one element. The elements lie side by side however far
 * apart their offsets are, so a hole costs one bit in a dense slice and nothing in a sparse one.
 */
final class ArraySlice {
    /** With its entry in the array's tree, and its share of the shortcuts. */
    private static final int OVERHEAD_BYTES = 104;

    /** The index of offset 0. */
    final long base;

    private final ElementList elements;
    private Offsets offsets;

    ArraySlice(long base) {
        this(base, new SortedOffsets(), new ElementList());
    }

    private ArraySlice(long base, Offsets offsets, ElementList elements) {
        this.base = base;
        this.offsets = offsets;
        this.elements = elements;
    }

    int size() {
        return elements.size();
    }

    Offsets offsets() {
        return offsets;
    }

    boolean isDense() {
        return offsets instanceof OffsetBitmap;
    }

    @Nullable
    Slice get(int offset, ElementView view) {
        return offsets.contains(offset) ? elements.get(offsets.rank(offset), view) : null;
    }

    /** Becomes dense if it would hold more than {@code maxSparse} elements. */
    void set(int offset, Slice element, int maxSparse) {
        if (offsets.contains(offset)) {
            elements.tidy();
            elements.set(offsets.rank(offset), element);
            return;
        }
        if (size() >= maxSparse && !isDense()) {
            offsets = offsets.copyInto(new OffsetBitmap());
        }
        offsets.makeRoomFor(offset);
        elements.insert(offsets.rank(offset), element);
        offsets.add(offset);
    }

    /** Removes from {@code first} to {@code last}, and becomes sparse if {@code minDense} or fewer are left. */
    void remove(int first, int last, int minDense) {
        elements.remove(offsets.rank(first), offsets.rank(last + 1));
        offsets.remove(first, last);
        if (size() > 0) {
            elements.tidy();
            offsets = isDense() && size() <= minDense ? offsets.copyInto(new SortedOffsets()) : offsets;
        }
    }

    /** Visits the elements from one offset to another, up or down. Returns false if the visitor has had enough. */
    boolean walk(int first, int last, boolean upwards, ElementView view, SparseArray.Visitor visitor) {
        int from = offsets.rank(first);
        int to = offsets.rank(last + 1);
        int offset = upwards ? first - 1 : last + 1;
        for (int step = 0; step < to - from; step++) {
            offset = upwards ? offsets.ceiling(offset + 1) : offsets.floor(offset - 1);
            if (!visitor.visit(base + offset, elements.get(upwards ? from + step : to - 1 - step, view))) {
                return false;
            }
        }
        return true;
    }

    long memoryBytes() {
        return OVERHEAD_BYTES + offsets.memoryBytes() + elements.memoryBytes();
    }

    ArraySlice copy() {
        return new ArraySlice(
                base, offsets.copyInto(isDense() ? new OffsetBitmap() : new SortedOffsets()), elements.copy());
    }
}
