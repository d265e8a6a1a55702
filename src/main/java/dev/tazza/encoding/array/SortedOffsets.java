package dev.tazza.encoding.array;

import java.util.Arrays;

/** The offsets of a sparse slice, two bytes each and in order. */
final class SortedOffsets implements Offsets {
    private static final int OVERHEAD_BYTES = 40;

    private char[] offsets = new char[4];
    private int size;

    @Override
    public int size() {
        return size;
    }

    @Override
    public boolean contains(int offset) {
        return Arrays.binarySearch(offsets, 0, size, (char) offset) >= 0;
    }

    @Override
    public int rank(int offset) {
        if (offset > Character.MAX_VALUE) {
            return size;
        }
        int found = Arrays.binarySearch(offsets, 0, size, (char) offset);
        return found >= 0 ? found : ~found;
    }

    @Override
    public int ceiling(int offset) {
        int rank = rank(offset);
        return rank < size ? offsets[rank] : NONE;
    }

    @Override
    public int floor(int offset) {
        int rank = rank(offset + 1);
        return rank > 0 ? offsets[rank - 1] : NONE;
    }

    @Override
    public void makeRoomFor(int offset) {
        if (size == offsets.length) {
            offsets = Arrays.copyOf(offsets, 2 * size);
        }
    }

    @Override
    public void add(int offset) {
        int rank = rank(offset);
        System.arraycopy(offsets, rank, offsets, rank + 1, size - rank);
        offsets[rank] = (char) offset;
        size++;
    }

    @Override
    public void remove(int first, int last) {
        int from = rank(first);
        int to = rank(last + 1);
        System.arraycopy(offsets, to, offsets, from, size - to);
        size -= to - from;
    }

    @Override
    public int capacity() {
        return offsets.length;
    }

    @Override
    public long memoryBytes() {
        return OVERHEAD_BYTES + (long) offsets.length * Character.BYTES;
    }
}
