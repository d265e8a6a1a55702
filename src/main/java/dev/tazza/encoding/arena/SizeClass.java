package dev.tazza.encoding.arena;

import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * The pages of an {@link Arena} that share a cell size. Sizes rise by 2 bytes from 8 to 64 and then in 16 steps to each
 * doubling, so rounding wastes at most a byte or a sixteenth.
 */
final class SizeClass {
    /** A larger cell gets a page to itself. */
    static final int MAX_CELL_BYTES = 128 << 10;

    /** A full page of smaller cells would have more than an address can number. */
    static final int MIN_CELL_BYTES = 8;

    private static final int STEP_BITS = 4;
    private static final int MIN_SHIFT = 1;
    private static final int PAGES_COMPARED = 16;
    private static final int MIN_PAGE_BYTES = 128;
    private static final int DOUBLING_BELOW_BYTES = 1024;

    /** Larger arrays, short of a whole region, would leave much of G1's regions unused. */
    private static final int MAX_SMALL_PAGE_BYTES = 32_000;

    private static final int LARGE_CLASS_BYTES = 8 << 20;

    final int cellBytes;
    long cells;
    long liveCells;

    /** The page being filled, in a ring of all those with room. */
    @Nullable
    Page current;

    SizeClass(int cellBytes) {
        this.cellBytes = cellBytes;
    }

    static int indexOf(int bytes) {
        int shift = shiftOf(bytes);
        return ((shift - MIN_SHIFT) << STEP_BITS) + ((bytes - 1) >>> shift);
    }

    static int roundUp(int bytes) {
        int shift = shiftOf(bytes);
        return (((bytes - 1) >>> shift) + 1) << shift;
    }

    private static int shiftOf(int bytes) {
        return Math.max(MIN_SHIFT, Integer.SIZE - 1 - Integer.numberOfLeadingZeros(bytes - 1) - STEP_BITS);
    }

    /**
     * A new page adds an eighth, so that a small arena stays small. Full-size pages wait until the class is large: each
     * class has a page that is half empty, and mixed values use a hundred classes.
     */
    int cellsForNewPage() {
        long held = cells * cellBytes;
        long bytes = Math.max(MIN_PAGE_BYTES, Math.max(held / 8, Math.min(held, DOUBLING_BELOW_BYTES)));
        int pageBytes = held >= LARGE_CLASS_BYTES ? Arena.PAGE_BYTES : (int) Math.min(bytes, MAX_SMALL_PAGE_BYTES);
        return Math.max(1, pageBytes / cellBytes);
    }

    /** Puts {@code page} last in the ring. */
    void link(Page page) {
        Page first = current;
        if (first == null) {
            current = page;
            page.previous = page;
            page.next = page;
            return;
        }
        Page last = Objects.requireNonNull(first.previous);
        page.previous = last;
        page.next = first;
        last.next = page;
        first.previous = page;
    }

    void unlink(Page page) {
        Page before = Objects.requireNonNull(page.previous);
        Page after = Objects.requireNonNull(page.next);
        before.next = after;
        after.previous = before;
        if (page == current) {
            current = after == page ? null : after;
        }
        page.previous = null;
        page.next = null;
    }

    /** A sparse page whose cells fit in the others' holes, if over a sixteenth of this class is holes. */
    @Nullable
    Page pageWorthEmptying() {
        long holes = cells - liveCells;
        if (current == null || holes * 16 <= cells) {
            return null;
        }
        Page best = null;
        Page page = current;
        for (int i = 0; i < PAGES_COMPARED; i++) {
            page = Objects.requireNonNull(page.previous);
            // Asking for spare holes keeps a class from dropping a page that it would need again at once.
            boolean fits = holes >= page.cells + page.cells / 4 + 1;
            if (fits && (best == null || (long) page.liveCells * best.cells < (long) best.liveCells * page.cells)) {
                best = page;
            }
        }
        return best;
    }
}
