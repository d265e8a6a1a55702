package dev.tazza.encoding.zset;

import dev.tazza.bytes.LittleEndian;
import dev.tazza.bytes.Slice;
import dev.tazza.encoding.arena.Arena;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * One node of a {@link SkipList}: the addresses of up to {@link #CAPACITY} neighbouring {@link MemberCells}, in order.
 *
 * <pre>
 * entry, 6 bytes:  | hint, in the bits that are left | the cell's address |
 * </pre>
 *
 * <p>A hint stands in for the score, at a fraction of its size. It says how far the score lies from the run's lowest
 * towards its highest: if those are 100 and 200 and hints go up to 8,191, then 150 has the hint 4,095. A higher score
 * never has a lower hint, so a search reads only the cells whose hint equals its own, and there is seldom one. Scores
 * beyond either end share that end's hint, until the run is next split or merged and takes its scale afresh.
 *
 * <p>A run owns every score and member from its fence up to the next run's fence. The fence is set by the split that
 * makes the run and never changes, so it need not be a member.
 */
final class Run {
    /** Shifting half a run costs about as much as the one more step that runs of half the size would add to a descent. */
    static final int CAPACITY = 128;

    private static final int ENTRY_BYTES = 6;
    private static final long ADDRESS_MASK = (1L << Arena.ADDRESS_BITS) - 1;
    private static final int MAX_HINT = (1 << (ENTRY_BYTES * Byte.SIZE - Arena.ADDRESS_BITS)) - 1;
    private static final int OVERHEAD_BYTES = 80;
    private static final byte[] NO_BYTES = {};

    final double fenceScore;
    private final byte[] fenceMember;

    @Nullable
    Run previous;

    @Nullable
    Run next;

    /** Padded, so that the last entry too can be read as a word. */
    private final byte[] entries = new byte[CAPACITY * ENTRY_BYTES + Long.BYTES - ENTRY_BYTES];

    private int size;
    private double lowestScore;
    private double hintsPerUnit;

    /** The first run, whose fence lies before everything. */
    Run() {
        this(Double.NEGATIVE_INFINITY, NO_BYTES);
    }

    private Run(double fenceScore, byte[] fenceMember) {
        this.fenceScore = fenceScore;
        this.fenceMember = fenceMember;
    }

    int size() {
        return size;
    }

    long memoryBytes() {
        return OVERHEAD_BYTES + (long) entries.length + (fenceMember.length == 0 ? 0 : 24L + fenceMember.length);
    }

    /** Whether a member with the fence's score belongs in this run or a later one. */
    boolean isFenceAtOrBefore(Slice member) {
        int from = member.offset();
        return Arrays.compareUnsigned(fenceMember, 0, fenceMember.length, member.array(), from, from + member.length())
                <= 0;
    }

    long cellAt(int index) {
        return LittleEndian.getLong(entries, index * ENTRY_BYTES) & ADDRESS_MASK;
    }

    /** Where a cell is, which must be here at {@code from} or later. No cell is read. */
    int indexOf(long cell, int from) {
        int index = from;
        while (cellAt(index) != cell) {
            index++;
        }
        return index;
    }

    /** How many of the cells sort before this score and member. */
    int countBefore(double score, Slice member, MemberCells cells) {
        int hint = hintOf(score);
        // Walking forwards lets the processor fetch ahead, where halving would wait for each cache line in turn.
        int low = 0;
        while (low + 4 <= size && hintAt(low + 3) < hint) {
            low += 4;
        }
        while (low < size && hintAt(low) < hint) {
            low++;
        }
        int high = low < size && hintAt(size - 1) == hint ? size : low;
        while (high < size && hintAt(high) == hint) {
            high++;
        }
        while (low < high) {
            int middle = (low + high) >>> 1;
            if (cells.precedes(cellAt(middle), score, member)) {
                low = middle + 1;
            } else {
                high = middle;
            }
        }
        return low;
    }

    void insert(int index, long cell, double score) {
        move(index, this, index + 1, size - index);
        write(index, hintOf(score), cell);
        size++;
    }

    void remove(int from, int to) {
        move(to, this, from, size - to);
        size -= to - from;
    }

    /** Follows a cell that moved. */
    void replace(long from, long to) {
        int index = indexOf(from, 0);
        write(index, hintAt(index), to);
    }

    /** An empty run whose fence parts the cells before {@code index} from the others, in as few bytes as can. */
    Run fencedAt(int index, MemberCells cells) {
        double score = cells.score(cellAt(index));
        if (cells.score(cellAt(index - 1)) != score) {
            return new Run(score, NO_BYTES);
        }
        Slice before = cells.member(cellAt(index - 1), new Slice());
        Slice after = cells.member(cellAt(index), new Slice());
        int shared = 0;
        while (shared < before.length() && before.at(shared) == after.at(shared)) {
            shared++;
        }
        return new Run(score, after.sub(0, shared + 1).toBytes());
    }

    /** Moves the cells from {@code index} on to the end of {@code other}. */
    void handOver(int index, Run other, MemberCells cells) {
        if (index < size) {
            move(index, other, other.size, size - index);
            other.size += size - index;
            size = index;
            other.rescale(cells);
            rescale(cells);
        }
    }

    private void rescale(MemberCells cells) {
        if (size == 0) {
            return;
        }
        lowestScore = cells.score(cellAt(0));
        double scale = MAX_HINT / (cells.score(cellAt(size - 1)) - lowestScore);
        // With one score, or an infinite one, there is no scale and every hint is 0.
        hintsPerUnit = Double.isFinite(scale) && scale > 0 ? scale : 0;
        for (int index = 0; index < size; index++) {
            long cell = cellAt(index);
            write(index, hintsPerUnit == 0 ? 0 : hintOf(cells.score(cell)), cell);
        }
    }

    /** Rounding keeps each step monotonic, and infinity times a scale of 0 is NaN, which the cast makes 0. */
    private int hintOf(double score) {
        return Math.max(0, Math.min(MAX_HINT, (int) ((score - lowestScore) * hintsPerUnit)));
    }

    private int hintAt(int index) {
        return (int) (LittleEndian.getLong(entries, index * ENTRY_BYTES) >>> Arena.ADDRESS_BITS) & MAX_HINT;
    }

    private void write(int index, int hint, long cell) {
        long entry = (long) hint << Arena.ADDRESS_BITS | cell;
        LittleEndian.putInt(entries, index * ENTRY_BYTES, (int) entry);
        LittleEndian.putShort(entries, index * ENTRY_BYTES + Integer.BYTES, (int) (entry >>> Integer.SIZE));
    }

    private void move(int from, Run target, int to, int count) {
        System.arraycopy(entries, from * ENTRY_BYTES, target.entries, to * ENTRY_BYTES, count * ENTRY_BYTES);
    }
}
