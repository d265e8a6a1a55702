package dev.tazza.encoding.array;

/**
 * Which offsets of a slice hold an element, from 0 to 65,535. An offset's rank, the number of offsets below it, is its
 * element's place in the {@link ElementList}. The two forms are those of a Roaring bitmap's containers.
 */
sealed interface Offsets permits SortedOffsets, OffsetBitmap {
    int NONE = -1;

    int size();

    boolean contains(int offset);

    /** How many offsets lie below {@code offset}, which may be 65,536. */
    int rank(int offset);

    /** The lowest offset from {@code offset} up, or {@link #NONE}. */
    int ceiling(int offset);

    /** The highest offset from {@code offset} down, or {@link #NONE}. */
    int floor(int offset);

    /** Takes the memory that adding {@code offset} needs, so that {@link #add} cannot fail. */
    void makeRoomFor(int offset);

    /** Adds an offset that is missing, and for which room has been made. */
    void add(int offset);

    /** Removes the offsets from {@code first} to {@code last}, both included. */
    void remove(int first, int last);

    /** How many offsets it could hold without growing. */
    int capacity();

    long memoryBytes();

    /** Adds every offset to {@code target}, which is empty, and returns that. */
    default Offsets copyInto(Offsets target) {
        for (int offset = ceiling(0); offset != NONE; offset = ceiling(offset + 1)) {
            target.makeRoomFor(offset);
            target.add(offset);
        }
        return target;
    }
}
