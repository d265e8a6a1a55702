package dev.tazza.encoding.arena;

import dev.tazza.bytes.LittleEndian;
import java.util.BitSet;
import org.jspecify.annotations.Nullable;

/** One array of an {@link Arena}, cut into equal cells. A freed cell holds the offset of the one freed before it. */
final class Page {
    private static final int END_OF_LIST = -1;

    final int number;
    final byte[] bytes;
    final int cellBytes;
    final int cells;

    int liveCells;

    /** Neighbours in the size class's ring of pages that have room; null while outside it. */
    @Nullable
    Page previous;

    @Nullable
    Page next;

    private int lastFreed = END_OF_LIST;
    private int untouchedFrom;

    Page(int number, byte[] bytes, int cellBytes, int cells) {
        this.number = number;
        this.bytes = bytes;
        this.cellBytes = cellBytes;
        this.cells = cells;
    }

    boolean isFull() {
        return liveCells == cells;
    }

    /** The offset of a cell that is now in use. */
    int take() {
        liveCells++;
        int offset = lastFreed;
        if (offset == END_OF_LIST) {
            offset = untouchedFrom;
            untouchedFrom += cellBytes;
        } else {
            lastFreed = LittleEndian.getInt(bytes, offset);
        }
        return offset;
    }

    void give(int offset) {
        liveCells--;
        LittleEndian.putInt(bytes, offset, lastFreed);
        lastFreed = offset;
    }

    /** The indexes of the cells in use. */
    BitSet findLiveCells() {
        BitSet live = new BitSet(cells);
        live.set(0, untouchedFrom / cellBytes);
        for (int offset = lastFreed; offset != END_OF_LIST; offset = LittleEndian.getInt(bytes, offset)) {
            live.clear(offset / cellBytes);
        }
        return live;
    }
}
