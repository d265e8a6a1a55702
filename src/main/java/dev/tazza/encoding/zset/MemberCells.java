package dev.tazza.encoding.zset;

import dev.tazza.bytes.LittleEndian;
import dev.tazza.bytes.Slice;
import dev.tazza.encoding.arena.Arena;
import dev.tazza.encoding.arena.LengthPrefixed;

/**
 * The members of a {@link SkipList}, each one cell of an arena.
 *
 * <pre>
 * cell:  | score, 8 | member, {@link LengthPrefixed} |
 * </pre>
 */
final class MemberCells {
    static final int MEMBER_OFFSET = Double.BYTES;

    private final Arena arena;
    private final Slice compared = new Slice();

    MemberCells(Arena arena) {
        this.arena = arena;
    }

    long allocate(Slice member, double score) {
        long cell = arena.allocate(MEMBER_OFFSET + LengthPrefixed.sizeOf(member.length()));
        score(cell, score);
        LengthPrefixed.write(arena.page(cell), arena.start(cell) + MEMBER_OFFSET, member);
        return cell;
    }

    double score(long cell) {
        return Double.longBitsToDouble(LittleEndian.getLong(arena.page(cell), arena.start(cell)));
    }

    void score(long cell, double score) {
        LittleEndian.putLong(arena.page(cell), arena.start(cell), Double.doubleToRawLongBits(score));
    }

    Slice member(long cell, Slice into) {
        return LengthPrefixed.read(arena.page(cell), arena.start(cell) + MEMBER_OFFSET, into);
    }

    /** Whether the cell sorts before this score and member. */
    boolean precedes(long cell, double score, Slice member) {
        double here = score(cell);
        return here < score || (here == score && member(cell, compared).compareTo(member) < 0);
    }
}
