package dev.tazza.encoding.hash;

import dev.tazza.bytes.LittleEndian;
import dev.tazza.encoding.arena.Arena;
import java.util.Arrays;

/**
 * The cells of an arena that expire, as a min-heap by time. Such a cell ends with its place in the heap, in four
 * bytes, so that it can be changed or taken out without a search. Moving an entry writes to its cell, which is a
 * cache miss; four children to a parent halve the number of moves.
 *
 * <p>A cell that does not expire spends nothing, not even a flag. Whatever its last four bytes hold, they do not name a
 * place that points back at it.
 */
final class ExpiryHeap {
    /** The room that a cell gives to its place. */
    static final int PLACE_BYTES = Integer.BYTES;

    private static final int NOWHERE = -1;
    private static final int CHILDREN = 4;
    private static final int MIN_CAPACITY = 8;

    private final Arena arena;
    private long[] times = {};
    private long[] cells = {};
    private int size;

    ExpiryHeap(Arena arena) {
        this.arena = arena;
    }

    long memoryBytes() {
        return 2L * Long.BYTES * times.length;
    }

    /** The cell that expires first, or {@link Arena#NONE}. */
    long first() {
        return size == 0 ? Arena.NONE : cells[0];
    }

    long get(long cell) {
        int place = placeOf(cell);
        return place == NOWHERE ? Field.NO_EXPIRY : times[place];
    }

    /** Makes sure that the next {@link #set} needs no memory. */
    void reserve() {
        if (size == times.length) {
            resize(Math.max(MIN_CAPACITY, size + size / 2));
        }
    }

    /** A cell that is to expire must have room for its place. */
    void set(long cell, long millis) {
        int place = placeOf(cell);
        if (millis != Field.NO_EXPIRY) {
            if (place == NOWHERE) {
                reserve();
                place = size++;
            }
            settle(place, cell, millis);
        } else if (place != NOWHERE) {
            shrinkIfSparse();
            if (place < --size) {
                settle(place, cells[size], times[size]);
            }
        }
    }

    /** Gives the expiry of {@code from} to {@code to}, which takes over from it. */
    void moved(long from, long to) {
        int place = placeOf(from);
        if (place != NOWHERE) {
            writePlace(to, place);
            cells[place] = to;
        }
    }

    /** Moves a hole up or down to where {@code millis} belongs, and fills it. */
    private void settle(int start, long cell, long millis) {
        int hole = start;
        while (hole > 0 && times[(hole - 1) / CHILDREN] > millis) {
            int parent = (hole - 1) / CHILDREN;
            fill(hole, cells[parent], times[parent]);
            hole = parent;
        }
        for (int child; (child = earliestChild(hole)) != NOWHERE && times[child] < millis; hole = child) {
            fill(hole, cells[child], times[child]);
        }
        fill(hole, cell, millis);
    }

    private int earliestChild(int parent) {
        long first = (long) parent * CHILDREN + 1;
        if (first >= size) {
            return NOWHERE;
        }
        int earliest = (int) first;
        for (int child = earliest + 1; child < Math.min(first + CHILDREN, size); child++) {
            earliest = times[child] < times[earliest] ? child : earliest;
        }
        return earliest;
    }

    private void fill(int place, long cell, long millis) {
        times[place] = millis;
        cells[place] = cell;
        writePlace(cell, place);
    }

    private void shrinkIfSparse() {
        try {
            if (size < times.length / 4 && size > MIN_CAPACITY) {
                resize(2 * size);
            }
        } catch (OutOfMemoryError e) {
            // Taking a cell out must not fail. The arrays stay as large as they are.
        }
    }

    private void resize(int capacity) {
        long[] resizedTimes = Arrays.copyOf(times, capacity);
        cells = Arrays.copyOf(cells, capacity);
        times = resizedTimes;
    }

    private int placeOf(long cell) {
        int place = size == 0 ? NOWHERE : LittleEndian.getInt(arena.page(cell), placeOffset(cell));
        return place >= 0 && place < size && cells[place] == cell ? place : NOWHERE;
    }

    private void writePlace(long cell, int place) {
        LittleEndian.putInt(arena.page(cell), placeOffset(cell), place);
    }

    private int placeOffset(long cell) {
        return arena.start(cell) + arena.capacity(cell) - PLACE_BYTES;
    }
}
