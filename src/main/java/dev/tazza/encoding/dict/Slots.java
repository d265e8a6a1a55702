package dev.tazza.encoding.dict;

import dev.tazza.encoding.arena.Arena;

/**
 * The word that stands for a key in a {@link SlotTable}.
 *
 * <pre>
 * | hash, 28 bits | mark | arena address, 35 bits |
 * </pre>
 */
final class Slots {
    static final long MARK = 1L << Arena.ADDRESS_BITS;
    static final int HASH_BITS = Long.SIZE - Arena.ADDRESS_BITS - 1;

    /** Above the hash of any key. An empty slot has it, and so ends a search as any later key does. */
    static final int HASH_LIMIT = (1 << HASH_BITS) - 1;

    static final long EMPTY = of(HASH_LIMIT, Arena.NONE);

    private Slots() {}

    static long of(int hash, long address) {
        return (long) hash << (Long.SIZE - HASH_BITS) | address;
    }

    static int hashOf(long slot) {
        return (int) (slot >>> (Long.SIZE - HASH_BITS));
    }

    static long addressOf(long slot) {
        return slot & (MARK - 1);
    }

    static boolean isMarked(long slot) {
        return (slot & MARK) != 0;
    }
}
