package dev.tazza.encoding.array;

import static java.lang.Long.compareUnsigned;

import dev.tazza.bytes.Slice;
import dev.tazza.encoding.Structure;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.NavigableMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * Strings at unsigned 64-bit indexes. The indexes are cut into slices of equal size, and a search tree holds those
 * that have an element, so that time and memory follow the elements and never the distance between them.
 *
 * <pre>
 * with slices of 4,096, and "a" at 1, "b" at 3, "c" at 1,000,000:
 *
 *   slice 0     offsets 1, 3    elements "a", "b"
 *   slice 244   offsets 576     elements "c"
 * </pre>
 */
public final class SparseArray implements Structure {
    /** The highest index, so that a length still fits 64 bits. */
    public static final long MAX_INDEX = -2;

    /** Takes elements, which are on loan. */
    @FunctionalInterface
    public interface Visitor {
        /** Returns whether to go on. */
        boolean visit(long index, Slice element);
    }

    /** The slices of one form: how many there are, their elements, and the offsets that they have room for. */
    public record Census(long slices, long elements, long capacity) {}

    /** One slice, for showing it to a person. {@code base} is its first index. */
    public record SliceSketch(long base, int size, boolean dense, long memoryBytes) {}

    private static final int OVERHEAD_BYTES = 120;
    private static final int RDB_VERSION = 14;

    private final NavigableMap<Long, ArraySlice> slices = new TreeMap<>();
    private final int sliceShift;

    /**
     * Slices that have been found, by the low bits of their numbers. An array without wide holes has each at a place of its
     * own, and so needs the tree only for walking.
     */
    private @Nullable ArraySlice[] shortcuts = new ArraySlice[1];

    private long count;
    private long sliceBytes;
    private long cursor;

    /** {@code sliceSize} is a power of two, up to 65,536. */
    public SparseArray(int sliceSize) {
        sliceShift = Integer.numberOfTrailingZeros(sliceSize);
    }

    public int sliceSize() {
        return 1 << sliceShift;
    }

    public int sliceCount() {
        return slices.size();
    }

    public long count() {
        return count;
    }

    /** One more than the highest index in use, unsigned. */
    public long length() {
        if (slices.isEmpty()) {
            return 0;
        }
        ArraySlice last = slices.lastEntry().getValue();
        return last.base + last.offsets().floor(sliceSize() - 1) + 1;
    }

    /** Where the next insertion goes. Past {@link #MAX_INDEX} there is no room for one. */
    public long cursor() {
        return cursor;
    }

    public void cursor(long index) {
        cursor = index;
    }

    public @Nullable Slice get(long index, ElementView view) {
        ArraySlice slice = sliceOf(index);
        return slice == null ? null : slice.get(offsetOf(index), view);
    }

    /** A slice with more than {@code maxSparse} elements becomes dense. */
    public void set(long index, Slice element, int maxSparse) {
        ArraySlice slice = sliceOf(index);
        if (slice == null) {
            ArraySlice created = new ArraySlice(index - offsetOf(index));
            created.set(offsetOf(index), element, maxSparse);
            slices.put(index >>> sliceShift, created);
            tally(created, 1);
            return;
        }
        tally(slice, -1);
        try {
            slice.set(offsetOf(index), element, maxSparse);
        } finally {
            tally(slice, 1);
        }
    }

    /** Removes from {@code low} to {@code high}. A slice left with {@code minDense} or fewer becomes sparse. */
    public void remove(long low, long high, int minDense) {
        for (Iterator<ArraySlice> touched = between(low, high).values().iterator(); touched.hasNext(); ) {
            ArraySlice slice = touched.next();
            tally(slice, -1);
            try {
                slice.remove(firstOffset(slice, low), lastOffset(slice, high), minDense);
            } finally {
                if (slice.size() == 0) {
                    touched.remove();
                    shortcuts[shortcutOf(slice.base)] = null;
                } else {
                    tally(slice, 1);
                }
            }
        }
        if (slices.size() < shortcuts.length / 4) {
            shortcuts = new ArraySlice[1];
        }
    }

    /** Visits the elements from {@code start} to {@code end}, both included, downwards if {@code end} is the lower. */
    public void walk(long start, long end, ElementView view, Visitor visitor) {
        boolean upwards = compareUnsigned(start, end) <= 0;
        long low = upwards ? start : end;
        long high = upwards ? end : start;
        NavigableMap<Long, ArraySlice> touched = between(low, high);
        for (ArraySlice slice : (upwards ? touched : touched.descendingMap()).values()) {
            if (!slice.walk(firstOffset(slice, low), lastOffset(slice, high), upwards, view, visitor)) {
                return;
            }
        }
    }

    /** Up to {@code limit} slices, from where {@code index} lies. */
    public List<SliceSketch> sketch(long index, int limit) {
        List<SliceSketch> sketches = new ArrayList<>();
        for (ArraySlice slice : between(index, MAX_INDEX).values()) {
            if (sketches.size() == limit) {
                break;
            }
            sketches.add(new SliceSketch(slice.base, slice.size(), slice.isDense(), slice.memoryBytes()));
        }
        return sketches;
    }

    public Census census(boolean dense) {
        long matching = 0;
        long elements = 0;
        long capacity = 0;
        for (ArraySlice slice : slices.values()) {
            if (slice.isDense() == dense) {
                matching++;
                elements += slice.size();
                capacity += slice.offsets().capacity();
            }
        }
        return new Census(matching, elements, capacity);
    }

    @Override
    public long memoryBytes() {
        return OVERHEAD_BYTES + sliceBytes;
    }

    @Override
    public int rdbVersion() {
        return RDB_VERSION;
    }

    @Override
    public SparseArray copy() {
        SparseArray copy = new SparseArray(sliceSize());
        slices.forEach((number, slice) -> {
            ArraySlice copied = slice.copy();
            copy.slices.put(number, copied);
            copy.tally(copied, 1);
        });
        copy.cursor = cursor;
        return copy;
    }

    private @Nullable ArraySlice sliceOf(long index) {
        ArraySlice slice = shortcuts[shortcutOf(index)];
        if (slice == null || slice.base != index - offsetOf(index)) {
            if (shortcuts.length < slices.size()) {
                shortcuts = new ArraySlice[2 * Integer.highestOneBit(slices.size())];
            }
            slice = slices.get(index >>> sliceShift);
            shortcuts[shortcutOf(index)] = slice;
        }
        return slice;
    }

    private int shortcutOf(long index) {
        return (int) (index >>> sliceShift) & (shortcuts.length - 1);
    }

    private NavigableMap<Long, ArraySlice> between(long low, long high) {
        return slices.subMap(low >>> sliceShift, true, high >>> sliceShift, true);
    }

    private int offsetOf(long index) {
        return (int) index & (sliceSize() - 1);
    }

    private int firstOffset(ArraySlice slice, long low) {
        return slice.base == low - offsetOf(low) ? offsetOf(low) : 0;
    }

    private int lastOffset(ArraySlice slice, long high) {
        return slice.base == high - offsetOf(high) ? offsetOf(high) : sliceSize() - 1;
    }

    private void tally(ArraySlice slice, long sign) {
        count += sign * slice.size();
        sliceBytes += sign * slice.memoryBytes();
    }
}
