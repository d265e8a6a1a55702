package dev.tazza.encoding.set;

import dev.tazza.bytes.LittleEndian;
import dev.tazza.bytes.Slice;
import dev.tazza.encoding.Part;
import dev.tazza.encoding.Region;
import java.util.ArrayList;
import java.util.List;

/**
 * Sorted integers of one width, laid out as Redis lays them out. This is a flyweight over a {@link Region}.
 *
 * <pre>
 * | width in bytes: 2, 4 or 8; 4 | count, 4 | integer ... |          all little-endian
 *
 * {5, -1} is   02 00 00 00   02 00 00 00   FF FF   05 00
 * </pre>
 *
 * <p>An integer that needs more bytes widens all the others in place. They are never narrowed again.
 */
public final class IntSet {
    private static final int COUNT_OFFSET = Integer.BYTES;
    private static final int HEADER_BYTES = COUNT_OFFSET + Integer.BYTES;

    private final Region region;

    public IntSet(Region region) {
        this.region = region;
    }

    /** Makes the region an empty set. */
    public void clear() {
        region.resize(HEADER_BYTES);
        writeHeader(Short.BYTES, 0);
    }

    public int size() {
        return LittleEndian.getInt(region.array(), region.offset() + COUNT_OFFSET);
    }

    /** The integer of rank {@code index}, from the smallest. */
    public long get(int index) {
        return read(region.array(), region.offset(), width(), index);
    }

    public boolean contains(long value) {
        return search(value) >= 0;
    }

    /** Returns whether {@code value} is new. */
    public boolean add(long value) {
        int found = search(value);
        if (found >= 0) {
            return false;
        }
        int index = ~found;
        int size = size();
        int width = Math.max(width(), widthOf(value));
        if (width > width()) {
            widen(width, index);
        } else {
            region.splice(HEADER_BYTES + index * width, 0, width);
        }
        write(region.array(), region.offset(), width, index, value);
        writeHeader(width, size + 1);
        return true;
    }

    /** Returns whether {@code value} was here. */
    public boolean remove(long value) {
        int index = search(value);
        if (index >= 0) {
            int width = width();
            region.splice(HEADER_BYTES + index * width, width, 0);
            writeHeader(width, size() - 1);
        }
        return index >= 0;
    }

    /** The header, and up to {@code count} integers from the one of rank {@code first}. */
    public List<Part> describe(int first, int count) {
        List<Part> parts = new ArrayList<>();
        parts.add(Part.header("width", 0, COUNT_OFFSET, width() + " bytes"));
        parts.add(Part.header("count", COUNT_OFFSET, Integer.BYTES, size()));
        for (int index = first; index < size() && index - first < count; index++) {
            parts.add(Part.of(Part.Role.NUMBER, "#" + index, HEADER_BYTES + index * width(), width(), get(index)));
        }
        return parts;
    }

    /** Whether untrusted {@code bytes} are a set whose length agrees with its header and whose integers ascend. */
    public static boolean isValid(Slice bytes) {
        if (bytes.length() < HEADER_BYTES) {
            return false;
        }
        byte[] array = bytes.array();
        int base = bytes.offset();
        int width = LittleEndian.getInt(array, base);
        int size = LittleEndian.getInt(array, base + COUNT_OFFSET);
        if ((width != Short.BYTES && width != Integer.BYTES && width != Long.BYTES)
                || (long) size * width != bytes.length() - HEADER_BYTES) {
            return false;
        }
        for (int i = 1; i < size; i++) {
            if (read(array, base, width, i - 1) >= read(array, base, width, i)) {
                return false;
            }
        }
        return true;
    }

    /** The index of {@code value}, or the complement of the index that it would have. */
    private int search(long value) {
        byte[] array = region.array();
        int base = region.offset();
        int width = width();
        int low = 0;
        int high = size() - 1;
        while (low <= high) {
            int middle = (low + high) >>> 1;
            long found = read(array, base, width, middle);
            if (found == value) {
                return middle;
            }
            if (found < value) {
                low = middle + 1;
            } else {
                high = middle - 1;
            }
        }
        return ~low;
    }

    /** Leaves a gap at {@code gap}. Going from the back, each write lands on integers that have already moved. */
    private void widen(int newWidth, int gap) {
        int oldWidth = width();
        int size = size();
        region.resize(HEADER_BYTES + (size + 1) * newWidth);
        byte[] array = region.array();
        int base = region.offset();
        for (int i = size - 1; i >= 0; i--) {
            write(array, base, newWidth, i < gap ? i : i + 1, read(array, base, oldWidth, i));
        }
    }

    private int width() {
        return LittleEndian.getInt(region.array(), region.offset());
    }

    private void writeHeader(int width, int size) {
        LittleEndian.putInt(region.array(), region.offset(), width);
        LittleEndian.putInt(region.array(), region.offset() + COUNT_OFFSET, size);
    }

    private static int widthOf(long value) {
        return value == (short) value ? Short.BYTES : value == (int) value ? Integer.BYTES : Long.BYTES;
    }

    private static long read(byte[] array, int base, int width, int index) {
        int at = base + HEADER_BYTES + index * width;
        return switch (width) {
            case Short.BYTES -> LittleEndian.getShort(array, at);
            case Integer.BYTES -> LittleEndian.getInt(array, at);
            default -> LittleEndian.getLong(array, at);
        };
    }

    private static void write(byte[] array, int base, int width, int index, long value) {
        int at = base + HEADER_BYTES + index * width;
        switch (width) {
            case Short.BYTES -> LittleEndian.putShort(array, at, (int) value);
            case Integer.BYTES -> LittleEndian.putInt(array, at, (int) value);
            default -> LittleEndian.putLong(array, at, value);
        }
    }
}
