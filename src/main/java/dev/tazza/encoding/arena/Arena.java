package dev.tazza.encoding.arena;

import java.util.Arrays;
import java.util.BitSet;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Allocates cells in {@code byte[]} pages, so that millions of records are a few objects with nothing in them for
 * the collector to trace.
 *
 * <pre>
 * address:  | page number, 18 bits | cell number in the page, 17 bits |      0 is no address
 * </pre>
 *
 * <p>Each page serves one {@link SizeClass}, so a cell needs no header and any hole fits the next request of its
 * size. Cells move only inside {@link #compact}, which empties sparse pages so that they can be dropped.
 */
public final class Arena {
    public static final long NONE = 0;

    /** Every address fits in this many bits. */
    public static final int ADDRESS_BITS = 35;

    /** With its header a full page fills a 1 MiB region of G1, which never copies it and frees it promptly. */
    public static final int PAGE_BYTES = (1 << 20) - 64;

    private static final int CELL_BITS = 17;
    private static final int MAX_PAGES = 1 << (ADDRESS_BITS - CELL_BITS);
    private static final int PAGE_OVERHEAD_BYTES = 72;

    /** Told of each cell that compaction moves. */
    @FunctionalInterface
    public interface Mover {
        /** Both cells hold the same bytes during the call; {@code from} is freed after it. */
        void moved(long from, long to);
    }

    /** The pages' arrays and cell sizes by number, apart from {@link #pages} to save a load on every read. */
    private byte[][] arrays = new byte[4][];

    private int[] cellSizes = new int[4];
    private @Nullable Page[] pages = new Page[4];
    private @Nullable SizeClass[] classes = new SizeClass[0];
    private final BitSet takenNumbers = new BitSet();
    private long usedBytes;
    private long reservedBytes;

    private @Nullable EmptiedPages emptied;
    private @Nullable Page draining;
    private BitSet cellsToMove = new BitSet(0);
    private int nextCellToMove;

    /** A cell of at least {@code bytes}, which is positive. It holds whatever it held before. */
    public long allocate(int bytes) {
        if (bytes > SizeClass.MAX_CELL_BYTES) {
            return take(addPage(bytes, 1));
        }
        SizeClass sizeClass = classOf(Math.max(bytes, SizeClass.MIN_CELL_BYTES));
        Page page = sizeClass.current;
        if (page == null) {
            page = addPage(sizeClass.cellBytes, sizeClass.cellsForNewPage());
            sizeClass.cells += page.cells;
            sizeClass.link(page);
        }
        long address = take(page);
        sizeClass.liveCells++;
        if (page.isFull()) {
            sizeClass.unlink(page);
        }
        return address;
    }

    /** Overwrites the cell's first four bytes at once, and the rest when the cell is next allocated. */
    public void free(long address) {
        Page page = pageOf(address);
        boolean wasFull = page.isFull();
        page.give(cellOf(address));
        usedBytes -= page.cellBytes;
        if (page.cellBytes > SizeClass.MAX_CELL_BYTES) {
            dropPage(page);
            return;
        }
        SizeClass sizeClass = classOf(page.cellBytes);
        sizeClass.liveCells--;
        if (page == draining) {
            cellsToMove.clear(cellOf(address));
            return;
        }
        if (wasFull) {
            sizeClass.link(page);
        }
        // The last page with room stays, or one cell allocated and freed in turn would cost a page each time.
        if (page.liveCells == 0 && page.next != page) {
            sizeClass.unlink(page);
            retire(page);
        }
    }

    public byte[] page(long address) {
        return arrays[(int) (address >>> CELL_BITS)];
    }

    /** Where the cell begins in its {@link #page}. */
    public int start(long address) {
        return cellOf(address) * capacity(address);
    }

    public int capacity(long address) {
        return cellSizes[(int) (address >>> CELL_BITS)];
    }

    /** Whether the cell can hold {@code bytes} without wasting much, so that resizing need not move it. */
    public boolean suits(long address, int bytes) {
        int capacity = capacity(address);
        return bytes <= capacity && capacity - bytes < Math.max(Long.BYTES, capacity / 4);
    }

    /** Bytes in the cells that are in use. */
    public long usedBytes() {
        return usedBytes;
    }

    /** Bytes of heap that the pages take, holes included. */
    public long reservedBytes() {
        return reservedBytes;
    }

    /** Moves at most {@code maxCells} cells out of a sparse page. Returns whether more may be worth moving. */
    public boolean compact(Mover mover, int maxCells) {
        Page page = draining != null ? draining : startDraining();
        if (page == null) {
            return false;
        }
        for (int moved = 0; moved < maxCells && page.liveCells > 0; moved++) {
            nextCellToMove = cellsToMove.nextSetBit(nextCellToMove);
            long from = address(page, nextCellToMove);
            long to = allocate(page.cellBytes);
            System.arraycopy(page.bytes, start(from), page(to), start(to), page.cellBytes);
            mover.moved(from, to);
            free(from);
        }
        if (page.liveCells == 0) {
            draining = null;
            retire(page);
        }
        return true;
    }

    private @Nullable Page startDraining() {
        for (SizeClass sizeClass : classes) {
            Page page = sizeClass == null ? null : sizeClass.pageWorthEmptying();
            if (sizeClass != null && page != null) {
                cellsToMove = page.findLiveCells();
                nextCellToMove = 0;
                sizeClass.unlink(page);
                draining = page;
                return page;
            }
        }
        return null;
    }

    private long take(Page page) {
        usedBytes += page.cellBytes;
        return address(page, page.take());
    }

    private static long address(Page page, int cell) {
        return (long) page.number << CELL_BITS | cell;
    }

    private static int cellOf(long address) {
        return (int) address & ((1 << CELL_BITS) - 1);
    }

    private Page pageOf(long address) {
        return Objects.requireNonNull(pages[(int) (address >>> CELL_BITS)]);
    }

    private SizeClass classOf(int bytes) {
        int index = SizeClass.indexOf(bytes);
        if (index >= classes.length) {
            classes = Arrays.copyOf(classes, index + 1);
        }
        SizeClass sizeClass = classes[index];
        if (sizeClass == null) {
            sizeClass = new SizeClass(SizeClass.roundUp(bytes));
            classes[index] = sizeClass;
        }
        return sizeClass;
    }

    private Page addPage(int cellBytes, int cells) {
        int number = takenNumbers.nextClearBit(1);
        if (number == MAX_PAGES) {
            throw new OutOfMemoryError("A database or collection has reached its limit of " + MAX_PAGES + " pages");
        }
        if (number == pages.length) {
            byte[][] moreArrays = Arrays.copyOf(arrays, number * 2);
            cellSizes = Arrays.copyOf(cellSizes, number * 2);
            pages = Arrays.copyOf(pages, number * 2);
            arrays = moreArrays;
        }
        boolean fullSize = cells > 1 && cells == PAGE_BYTES / cellBytes;
        Page page = new Page(number, fullSize ? fullSizeArray() : new byte[cellBytes * cells], cellBytes, cells);
        takenNumbers.set(number);
        pages[number] = page;
        arrays[number] = page.bytes;
        cellSizes[number] = cellBytes;
        reservedBytes += page.bytes.length + PAGE_OVERHEAD_BYTES;
        return page;
    }

    private byte[] fullSizeArray() {
        byte[] reused = emptied == null ? null : emptied.take();
        return reused == null ? new byte[PAGE_BYTES] : reused;
    }

    /** Takes an empty page from its size class, and keeps a full-size array for reuse. */
    private void retire(Page page) {
        classOf(page.cellBytes).cells -= page.cells;
        dropPage(page);
        if (page.bytes.length == PAGE_BYTES) {
            try {
                emptied = emptied == null ? new EmptiedPages() : emptied;
                emptied.add(page.bytes);
            } catch (OutOfMemoryError e) {
                // Freeing must not fail. The collector takes the array instead.
            }
        }
    }

    private void dropPage(Page page) {
        takenNumbers.clear(page.number);
        pages[page.number] = null;
        arrays[page.number] = null;
        reservedBytes -= page.bytes.length + PAGE_OVERHEAD_BYTES;
    }
}
