package dev.tazza.encoding.array;

import dev.tazza.bytes.Longs;
import dev.tazza.bytes.Slice;

/** A reader's scratch space, through which elements are lent to it: each lasts until the next is read. */
public final class ElementView {
    final Slice slice = new Slice();

    private final byte[] digits = new byte[Longs.MAX_LENGTH];

    Slice print(int number) {
        return slice.set(digits, 0, Longs.print(number, digits, 0));
    }
}
