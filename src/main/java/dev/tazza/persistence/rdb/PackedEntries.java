package dev.tazza.persistence.rdb;

import dev.tazza.bytes.Slice;
import dev.tazza.encoding.Listpack;
import dev.tazza.value.ValueSlot;
import java.util.BitSet;

/**
 * Checks the listpack of a small hash or sorted set, whose entries are a name and a fixed number of further elements.
 * Such a listpack is taken over as it is, which is much faster than adding its entries one by one.
 */
final class PackedEntries {
    private static final int FILTER_BITS = 12;
    private static final int GOLDEN_RATIO = 0x9E3779B9;

    private final BitSet filter = new BitSet(1 << FILTER_BITS);
    private final Slice name = new Slice();

    /** Copies a listpack of sound structure into {@code slot}. */
    static Listpack adopt(Slice bytes, ValueSlot slot, int width, RdbInput in) {
        slot.storeCopy(bytes);
        Listpack pack = new Listpack(slot);
        if (pack.size() % width != 0) {
            throw in.corrupt("A listpack ends in the middle of an entry");
        }
        return pack;
    }

    /** A name is searched for only if an earlier one has the same bits of hash, so this is nearly one pass. */
    boolean hasDuplicates(Listpack pack, int width) {
        filter.clear();
        for (int position = pack.first(), index = 0;
                position != Listpack.NONE;
                position = pack.next(position), index++) {
            if (index % width == 0) {
                int bit = (pack.get(position, name).hashCode() * GOLDEN_RATIO) >>> (Integer.SIZE - FILTER_BITS);
                if (filter.get(bit) && pack.find(pack.first(), name, width) != position) {
                    return true;
                }
                filter.set(bit);
            }
        }
        return false;
    }
}
