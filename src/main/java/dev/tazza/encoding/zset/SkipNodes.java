package dev.tazza.encoding.zset;

import dev.tazza.bytes.LittleEndian;
import dev.tazza.bytes.Slice;
import dev.tazza.encoding.arena.Arena;
import dev.tazza.encoding.arena.LengthPrefixed;

/**
 * The nodes of a {@link SkipList}, each one cell of an arena.
 *
 * <pre>
 * cell:  | back, 8 | top link | ... | link 1 | link 0 | score, 8 | height, 1 | member, {@link LengthPrefixed} |
 *                                                     ^ the node's address
 * back:  | height, 29 bits | the node before, 35 bits |
 * link:  | the next node's score, 8 | span, 29 bits | the next node, 35 bits |
 * </pre>
 *
 * <p>A node's address points into its cell, so that both the member and every link lie at a fixed distance from it.
 * A link repeats the score of the node that it leads to: a search then never loads a node only to find that it has
 * gone too far. A link to nowhere has the score NaN, which is below nothing and equal to nothing.
 */
final class SkipNodes {
    static final int MEMBER_OFFSET = Double.BYTES + 1;
    static final int MAX_SPAN = (1 << (Long.SIZE - Arena.ADDRESS_BITS)) - 1;

    private static final int HEIGHT_OFFSET = Double.BYTES;
    private static final int LINK_BYTES = Double.BYTES + Long.BYTES;
    private static final long ADDRESS_MASK = (1L << Arena.ADDRESS_BITS) - 1;

    private final Arena arena;

    SkipNodes(Arena arena) {
        this.arena = arena;
    }

    /** A node whose links and score are still to be set. */
    long allocate(int height, Slice member) {
        long cell = arena.allocate(bytesBefore(height) + MEMBER_OFFSET + LengthPrefixed.sizeOf(member.length()));
        byte[] page = arena.page(cell);
        LittleEndian.putLong(page, Arena.offset(cell), word(height, Arena.NONE));
        long node = inCell(cell);
        page[Arena.offset(node) + HEIGHT_OFFSET] = (byte) height;
        LengthPrefixed.write(page, Arena.offset(node) + MEMBER_OFFSET, member);
        return node;
    }

    void free(long node) {
        arena.free(cellOf(node));
    }

    long inCell(long cell) {
        int height = (int) (LittleEndian.getLong(arena.page(cell), Arena.offset(cell)) >>> Arena.ADDRESS_BITS);
        return cell + bytesBefore(height) / Long.BYTES;
    }

    int height(long node) {
        return arena.page(node)[Arena.offset(node) + HEIGHT_OFFSET];
    }

    double score(long node) {
        return getDouble(arena.page(node), Arena.offset(node));
    }

    void score(long node, double score) {
        LittleEndian.putLong(arena.page(node), Arena.offset(node), Double.doubleToRawLongBits(score));
    }

    Slice member(long node, Slice into) {
        return LengthPrefixed.read(arena.page(node), Arena.offset(node) + MEMBER_OFFSET, into);
    }

    long previous(long node) {
        return LittleEndian.getLong(arena.page(node), Arena.offset(cellOf(node))) & ADDRESS_MASK;
    }

    void previous(long node, long previous) {
        LittleEndian.putLong(arena.page(node), Arena.offset(cellOf(node)), word(height(node), previous));
    }

    double nextScore(long node, int level) {
        return getDouble(arena.page(node), linkAt(node, level));
    }

    long next(long node, int level) {
        return linkWord(node, level) & ADDRESS_MASK;
    }

    /** How many ranks the link advances; for a link to nowhere, how many nodes follow. */
    int span(long node, int level) {
        return (int) (linkWord(node, level) >>> Arena.ADDRESS_BITS);
    }

    void link(long node, int level, long next, double nextScore, int span) {
        byte[] page = arena.page(node);
        int at = linkAt(node, level);
        LittleEndian.putLong(page, at, Double.doubleToRawLongBits(nextScore));
        LittleEndian.putLong(page, at + Double.BYTES, word(span, next));
    }

    /** Makes a link of {@code node} lead where that of {@code model} does. */
    void linkLike(long node, int level, long model, int span) {
        link(node, level, next(model, level), nextScore(model, level), span);
    }

    void addToSpan(long node, int level, int change) {
        long word = linkWord(node, level) + ((long) change << Arena.ADDRESS_BITS);
        LittleEndian.putLong(arena.page(node), linkAt(node, level) + Double.BYTES, word);
    }

    private long linkWord(long node, int level) {
        return LittleEndian.getLong(arena.page(node), linkAt(node, level) + Double.BYTES);
    }

    private long cellOf(long node) {
        return node - bytesBefore(height(node)) / Long.BYTES;
    }

    private static int linkAt(long node, int level) {
        return Arena.offset(node) - (level + 1) * LINK_BYTES;
    }

    private static int bytesBefore(int height) {
        return Long.BYTES + height * LINK_BYTES;
    }

    private static long word(int number, long address) {
        return (long) number << Arena.ADDRESS_BITS | address;
    }

    private static double getDouble(byte[] page, int at) {
        return Double.longBitsToDouble(LittleEndian.getLong(page, at));
    }
}
