package dev.tazza.persistence.rdb;

import dev.tazza.bytes.Slice;
import dev.tazza.encoding.Listpack;
import dev.tazza.encoding.Sds;

/**
 * The small hash of Redis before 2.6, which is only read.
 *
 * <pre>
 * | count, or 254 for more | entry ... | 0xFF |
 *
 * entry:   | length | name | length | number of spare bytes, 1 | value | spare bytes |
 * length:  one byte below 254, or 254 and four bytes, the lowest first
 * </pre>
 */
final class Zipmap {
    private static final int LARGE = 254;
    private static final int END = 0xFF;

    private Zipmap() {}

    /** Reads a string that holds a zipmap, as a listpack of its names and values in turn. */
    static Slice readAsListpack(RdbInput in) {
        RdbInput zipmap = new RdbInput(in.readString());
        Sds bytes = new Sds();
        Listpack pack = new Listpack(bytes);
        pack.clear();
        try {
            int count = zipmap.readByte();
            for (int prefix; (prefix = zipmap.readByte()) != END; ) {
                pack.append(zipmap.readRaw(readLength(prefix, zipmap)));
                long length = readLength(zipmap.readByte(), zipmap);
                int spare = zipmap.readByte();
                pack.append(zipmap.readRaw(length));
                zipmap.readRaw(spare);
            }
            if (!zipmap.isAtEnd() || (count < LARGE && 2 * count != pack.size())) {
                throw zipmap.corrupt("Wrong count or length");
            }
        } catch (RdbException e) {
            // Its offset counts from the start of the zipmap, and would mislead.
            throw in.corrupt("Malformed zipmap");
        }
        return bytes.view(new Slice());
    }

    private static long readLength(int prefix, RdbInput zipmap) {
        if (prefix == END) {
            throw zipmap.corrupt("A name has no value");
        }
        return prefix < LARGE ? prefix : Integer.toUnsignedLong(zipmap.readInt());
    }
}
