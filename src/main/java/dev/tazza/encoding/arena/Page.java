package dev.tazza.encoding.arena;

import dev.tazza.bytes.LittleEndian;
import java.util.BitSet;
import org.jspecify.annotations.Nullable;

/** One array of an {@link Arena}, cut into equal cells. A freed cell holds the number of the one freed before it. */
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

    /** The number of a cell that is now in use. */
    int take() {
        liveCells++;
        int cell = lastFreed;
        if (cell == END_OF_LIST) {
            return untouchedFrom++;
        }
        lastFreed = freedBefore(cell);
        return cell;
    }

    void give(int cell) {
        liveCells--;
        LittleEndian.putInt(bytes, cell * cellBytes, lastFreed);
        lastFreed = cell;
    }

    /** The numbers of the cells in use. */
    BitSet findLiveCells() {
        BitSet live = new BitSet(cells);
        live.set(0, untouchedFrom);
        for (int cell = lastFreed; cell != END_OF_LIST; cell = freedBefore(cell)) {
            live.clear(cell);
        }
        return live;
    }

    private int freedBefore(int cell) {
        return LittleEndian.getInt(bytes, cell * cellBytes);
    }
}
