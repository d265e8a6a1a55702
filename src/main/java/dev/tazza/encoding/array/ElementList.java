package dev.tazza.encoding.array;

import dev.tazza.bytes.Longs;
import dev.tazza.bytes.Slice;
import dev.tazza.encoding.arena.LengthPrefixed;
import java.util.Arrays;

/**
 * The elements of one slice, in order and without holes. Each has a cell of four bytes.
 *
 * <pre>
 * integer:  | its value, 31 bits         | 1 |
 * short:    | place in the text, 30 bits | 00 |     the text holds it behind a byte of length
 * long:     | place in the list, 30 bits | 10 |     it has an array of its own, which is never copied
 *
 * "7", "hi", "yo":    cells | 7,1 | 0,00 | 3,00 |    text | 2 h i | 2 y o |
 * </pre>
 *
 * <p>Text is only appended, or overwritten by a string that fits. What is dropped is counted as waste, and the text is
 * packed anew when that is half of it, so a write costs a constant on average and memory stays within twice the data.
 * Every change takes its memory first, so that running out of it changes nothing.
 */
final class ElementList {
    private static final int OVERHEAD_BYTES = 72;
    private static final int ARRAY_HEADER_BYTES = 16;

    /** What a length of one byte allows. It also keeps the text of the largest slice within 32 MiB. */
    private static final int MAX_SHORT_BYTES = 254;

    private static final int INTEGER = 1;
    private static final int LONG = 2;
    private static final int TAG_BITS = 2;
    private static final int TAG_MASK = 3;

    private static final byte[] NO_BYTES = {};
    private static final byte[][] NO_STRINGS = {};

    private int[] cells = new int[2];
    private int size;

    private byte[] text = NO_BYTES;
    private int textEnd;
    private int wastedText;

    private byte[][] longStrings = NO_STRINGS;
    private int longStringsEnd;
    private int wastedLongStrings;
    private long longStringBytes;

    int size() {
        return size;
    }

    Slice get(int place, ElementView view) {
        int cell = cells[place];
        if ((cell & INTEGER) != 0) {
            return view.print(cell >> 1);
        }
        if ((cell & LONG) == 0) {
            return LengthPrefixed.read(text, cell >>> TAG_BITS, view.slice);
        }
        byte[] string = longStrings[cell >>> TAG_BITS];
        return view.slice.set(string, 0, string.length);
    }

    void set(int place, Slice element) {
        int old = cells[place];
        int spare = (old & TAG_MASK) == 0 ? LengthPrefixed.length(text, old >>> TAG_BITS) - element.length() : -1;
        if (spare >= 0) {
            LengthPrefixed.write(text, old >>> TAG_BITS, element);
            wastedText += spare;
        } else {
            cells[place] = store(element);
            drop(old);
        }
    }

    void insert(int place, Slice element) {
        if (size == cells.length) {
            cells = Arrays.copyOf(cells, 2 * size);
        }
        int cell = store(element);
        System.arraycopy(cells, place, cells, place + 1, size - place);
        cells[place] = cell;
        size++;
    }

    /** Removes the elements from {@code from} up to, and without, {@code to}. */
    void remove(int from, int to) {
        for (int place = from; place < to; place++) {
            drop(cells[place]);
        }
        System.arraycopy(cells, to, cells, from, size - to);
        size -= to - from;
    }

    /** Gives back whatever part is mostly waste. */
    void tidy() {
        if (2 * wastedText > textEnd && wastedText > size) {
            packText();
        }
        if (2 * wastedLongStrings > longStringsEnd && ARRAY_HEADER_BYTES * wastedLongStrings > size) {
            packLongStrings();
        }
        if (size > 0 && size <= cells.length / 4) {
            cells = Arrays.copyOf(cells, 2 * Integer.highestOneBit(size));
        }
    }

    long memoryBytes() {
        return OVERHEAD_BYTES
                + (long) Integer.BYTES * (cells.length + longStrings.length)
                + text.length
                + longStringBytes;
    }

    ElementList copy() {
        ElementList copy = new ElementList();
        copy.cells = cells.clone();
        copy.size = size;
        copy.text = text.clone();
        copy.textEnd = textEnd;
        copy.wastedText = wastedText;
        // A long string is replaced and never changed, so the two can share it.
        copy.longStrings = longStrings.clone();
        copy.longStringsEnd = longStringsEnd;
        copy.wastedLongStrings = wastedLongStrings;
        copy.longStringBytes = longStringBytes;
        return copy;
    }

    private int store(Slice element) {
        long number = element.length() <= Longs.MAX_LENGTH ? Longs.parse(element) : Longs.INVALID;
        if (number == ((int) number << 1) >> 1) {
            return ((int) number << 1) | INTEGER;
        }
        return element.length() <= MAX_SHORT_BYTES ? storeShort(element) : storeLong(element.toBytes());
    }

    private int storeShort(Slice element) {
        int start = textEnd;
        int end = start + LengthPrefixed.sizeOf(element.length());
        if (end > text.length) {
            text = Arrays.copyOf(text, end + start / 8);
        }
        textEnd = LengthPrefixed.write(text, start, element);
        return start << TAG_BITS;
    }

    private int storeLong(byte[] string) {
        if (longStringsEnd == longStrings.length) {
            longStrings = Arrays.copyOf(longStrings, 2 * longStringsEnd + 1);
        }
        longStrings[longStringsEnd] = string;
        longStringBytes += ARRAY_HEADER_BYTES + (long) string.length;
        return (longStringsEnd++ << TAG_BITS) | LONG;
    }

    private void drop(int cell) {
        int at = cell >>> TAG_BITS;
        if ((cell & TAG_MASK) == 0) {
            wastedText += LengthPrefixed.end(text, at) - at;
        } else if ((cell & TAG_MASK) == LONG) {
            longStringBytes -= ARRAY_HEADER_BYTES + (long) longStrings[at].length;
            longStrings[at] = NO_BYTES;
            wastedLongStrings++;
        }
    }

    private void packText() {
        byte[] packed = new byte[textEnd - wastedText];
        int end = 0;
        for (int place = 0; place < size; place++) {
            if ((cells[place] & TAG_MASK) == 0) {
                int at = cells[place] >>> TAG_BITS;
                int bytes = LengthPrefixed.end(text, at) - at;
                System.arraycopy(text, at, packed, end, bytes);
                cells[place] = end << TAG_BITS;
                end += bytes;
            }
        }
        text = packed;
        textEnd = end;
        wastedText = 0;
    }

    private void packLongStrings() {
        byte[][] packed = new byte[longStringsEnd - wastedLongStrings][];
        int end = 0;
        for (int place = 0; place < size; place++) {
            if ((cells[place] & TAG_MASK) == LONG) {
                packed[end] = longStrings[cells[place] >>> TAG_BITS];
                cells[place] = (end++ << TAG_BITS) | LONG;
            }
        }
        longStrings = packed;
        longStringsEnd = end;
        wastedLongStrings = 0;
    }
}
