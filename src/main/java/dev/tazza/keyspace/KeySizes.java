package dev.tazza.keyspace;

import dev.tazza.value.Value;
import dev.tazza.value.ValueType;
import java.util.Arrays;
import java.util.SortedMap;
import java.util.TreeMap;

/**
 * How many keys of each type a table has of each {@link Value#countedSize size}, by powers of two.
 *
 * <p>A cursor notes its key's bin when it is opened for writing, and the key moves when the change is reported. So
 * nothing is stored with a key, and reading the counts never walks the keys.
 */
public final class KeySizes {
    /** The bin of a key that is not counted. */
    static final int NO_BIN = -1;

    private static final int TYPES = ValueType.ALL.size();

    /** By the number of bits in the size, and within that by type. It grows to the largest size seen. */
    private long[] counts = {};

    KeySizes() {}

    /** From 0 or a power of two to the number of keys that are at least so large and less than twice that. */
    public SortedMap<Long, Long> of(ValueType<?> type) {
        SortedMap<Long, Long> bins = new TreeMap<>();
        for (int bin = type.id(); bin < counts.length; bin += TYPES) {
            if (counts[bin] > 0) {
                bins.put((1L << (bin / TYPES)) >> 1, counts[bin]);
            }
        }
        return bins;
    }

    static int binOf(Entry entry) {
        long size = entry.value().countedSize();
        return size == Value.UNCOUNTED
                ? NO_BIN
                : (Long.SIZE - Long.numberOfLeadingZeros(size)) * TYPES + entry.typeId();
    }

    void move(Entry entry, int bin) {
        if (bin == entry.sizeBin) {
            return;
        }
        if (bin >= counts.length) {
            counts = Arrays.copyOf(counts, bin + 1);
        }
        if (entry.sizeBin != NO_BIN) {
            counts[entry.sizeBin]--;
        }
        if (bin != NO_BIN) {
            counts[bin]++;
        }
        entry.sizeBin = bin;
    }
}
