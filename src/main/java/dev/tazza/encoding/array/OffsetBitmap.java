package dev.tazza.encoding.array;

import java.util.Arrays;

/**
 * The offsets of a dense slice, one bit for each up to the highest.
 *
 * <p>A rank is a count of bits, which takes up to 64 words at the default size of a slice. Most arrays have no holes,
 * though, and then an offset's rank is its distance from the lowest.
 */
final class OffsetBitmap implements Offsets {
    private static final int OVERHEAD_BYTES = 48;
    private static final int WORD_SHIFT = 6;

    private long[] words = new long[1];
    private int size;
    private int lowest = NONE;
    private int highest = NONE;

    @Override
    public int size() {
        return size;
    }

    @Override
    public boolean contains(int offset) {
        return offset <= highest && (words[offset >>> WORD_SHIFT] & (1L << offset)) != 0;
    }

    @Override
    public int rank(int offset) {
        if (offset > highest) {
            return size;
        }
        if (highest - lowest + 1 == size) {
            return Math.max(0, offset - lowest);
        }
        int word = offset >>> WORD_SHIFT;
        int rank = Long.bitCount(words[word] & ~bitsFrom(offset));
        for (int below = 0; below < word; below++) {
            rank += Long.bitCount(words[below]);
        }
        return rank;
    }

    @Override
    public int ceiling(int offset) {
        if (offset > highest) {
            return NONE;
        }
        int word = offset >>> WORD_SHIFT;
        long bits = words[word] & bitsFrom(offset);
        while (bits == 0) {
            bits = words[++word];
        }
        return (word << WORD_SHIFT) + Long.numberOfTrailingZeros(bits);
    }

    @Override
    public int floor(int offset) {
        if (size == 0 || offset < lowest) {
            return NONE;
        }
        int from = Math.min(offset, highest);
        int word = from >>> WORD_SHIFT;
        long bits = words[word] & bitsUpTo(from);
        while (bits == 0) {
            bits = words[--word];
        }
        return (word << WORD_SHIFT) + Long.SIZE - 1 - Long.numberOfLeadingZeros(bits);
    }

    @Override
    public void makeRoomFor(int offset) {
        int word = offset >>> WORD_SHIFT;
        if (word >= words.length) {
            words = Arrays.copyOf(words, 2 * Integer.highestOneBit(word));
        }
    }

    @Override
    public void add(int offset) {
        words[offset >>> WORD_SHIFT] |= 1L << offset;
        lowest = size == 0 ? offset : Math.min(lowest, offset);
        highest = Math.max(highest, offset);
        size++;
    }

    @Override
    public void remove(int first, int last) {
        int below = floor(first - 1);
        int above = ceiling(last + 1);
        int end = Math.min(last, highest);
        for (int word = first >>> WORD_SHIFT; first <= end && word <= end >>> WORD_SHIFT; word++) {
            long doomed = (word == first >>> WORD_SHIFT ? bitsFrom(first) : -1L)
                    & (word == end >>> WORD_SHIFT ? bitsUpTo(end) : -1L);
            size -= Long.bitCount(words[word] & doomed);
            words[word] &= ~doomed;
        }
        lowest = below == NONE ? above : lowest;
        highest = above == NONE ? below : highest;
    }

    @Override
    public int capacity() {
        return words.length * Long.SIZE;
    }

    @Override
    public long memoryBytes() {
        return OVERHEAD_BYTES + (long) words.length * Long.BYTES;
    }

    /** Within the word of {@code offset}: a shift takes only the low six bits of its distance. */
    private static long bitsFrom(int offset) {
        return -1L << offset;
    }

    private static long bitsUpTo(int offset) {
        return -1L >>> ~offset;
    }
}
