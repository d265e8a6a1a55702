package dev.tazza.encoding;

import dev.tazza.bytes.Longs;
import dev.tazza.bytes.Slice;
import java.util.function.Predicate;

/**
 * The elements of a {@link Listpack} without its header and without the lengths that let it be walked backwards. That
 * saves a byte for each, in a listpack that is unlikely to change.
 *
 * <pre>
 * ["hi", 5]   as a listpack   0D 00 00 00  02 00   82 68 69 03   05 01   FF
 *             bare                                 82 68 69      05
 * </pre>
 */
public final class BareElements {
    private final byte[] digits = new byte[Longs.MAX_LENGTH];

    /** The {@code count} elements of a listpack. */
    public static byte[] strip(Slice listpack, int count) {
        byte[] source = listpack.array();
        int first = listpack.offset() + Listpack.HEADER_BYTES;
        int length = 0;
        for (int i = 0, from = first; i < count; i++) {
            int size = ListpackElement.size(source, from);
            length += size;
            from += ListpackElement.withTrailer(size);
        }
        byte[] bare = new byte[length];
        for (int to = 0, from = first; to < length; ) {
            int size = ListpackElement.size(source, from);
            System.arraycopy(source, from, bare, to, size);
            to += size;
            from += ListpackElement.withTrailer(size);
        }
        return bare;
    }

    /** The listpack, of {@code length} bytes and {@code count} elements, from which {@code bare} was stripped. */
    public static byte[] restore(byte[] bare, int length, int count) {
        byte[] listpack = new byte[length];
        for (int from = 0, to = Listpack.HEADER_BYTES; from < bare.length; ) {
            int size = ListpackElement.size(bare, from);
            System.arraycopy(bare, from, listpack, to, size);
            ListpackElement.writeTrailer(listpack, to, size);
            from += size;
            to += ListpackElement.withTrailer(size);
        }
        Listpack.frame(listpack, 0, length, count);
        return listpack;
    }

    /** As {@link Listpack#get(int, Slice)}, but by index. */
    public Slice get(byte[] bare, int index, Slice into) {
        return ListpackElement.read(bare, seek(bare, index), into, digits);
    }

    /** As {@link Listpack#walk}, from element {@code index} towards the tail. */
    public boolean walk(byte[] bare, int index, int count, Slice loan, Predicate<Slice> visitor) {
        for (int left = count, at = seek(bare, index); left > 0; left--, at += ListpackElement.size(bare, at)) {
            if (!visitor.test(ListpackElement.read(bare, at, loan, digits))) {
                return false;
            }
        }
        return true;
    }

    private static int seek(byte[] bare, int index) {
        int at = 0;
        for (int i = 0; i < index; i++) {
            at += ListpackElement.size(bare, at);
        }
        return at;
    }
}
