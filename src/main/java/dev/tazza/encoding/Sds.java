package dev.tazza.encoding;

import dev.tazza.bytes.Slice;
import java.util.Arrays;

/**
 * The growable binary string. A first size is taken exactly, since most strings never grow. After that capacity
 * doubles below 1 MiB and rises by 1 MiB above it, or by an eighth where that is more: a Java array cannot be
 * extended in place, so fixed steps alone would make appending quadratic.
 */
public final class Sds implements Region, Structure {
    /** The longest array that every JVM allocates. */
    public static final int MAX_LENGTH = Integer.MAX_VALUE - 8;

    private static final int STEP_BYTES = 1 << 20;
    private static final int OVERHEAD_BYTES = 40;
    private static final byte[] NO_BYTES = {};

    private byte[] bytes;
    private int length;

    public Sds() {
        bytes = NO_BYTES;
    }

    /** Takes over {@code bytes} without copying. */
    public Sds(byte[] bytes) {
        this.bytes = bytes;
        this.length = bytes.length;
    }

    @Override
    public byte[] array() {
        return bytes;
    }

    @Override
    public int offset() {
        return 0;
    }

    @Override
    public int length() {
        return length;
    }

    public int capacity() {
        return bytes.length;
    }

    /** Never gives capacity back; {@link #trim} does. */
    @Override
    public void resize(int newLength) {
        if (newLength > bytes.length) {
            long spare = bytes.length == 0 ? 0 : Math.max(Math.min(newLength, STEP_BYTES), newLength / 8);
            bytes = Arrays.copyOf(bytes, (int) Math.max(newLength, Math.min(newLength + spare, MAX_LENGTH)));
        }
        length = newLength;
    }

    /** Grows to just this capacity, for a caller that knows better how much more will come. */
    public void reserve(int capacity) {
        if (capacity > bytes.length) {
            bytes = Arrays.copyOf(bytes, capacity);
        }
    }

    /** Gives back the spare room. It ends changes that have been made, and so never fails. */
    public void trim() {
        try {
            bytes = length < bytes.length ? Arrays.copyOf(bytes, length) : bytes;
        } catch (OutOfMemoryError e) {
            // The spare room stays.
        }
    }

    /** Adds {@code count} bytes of any content and returns where they start. */
    public int extend(int count) {
        int start = length;
        resize(Math.addExact(start, count));
        return start;
    }

    public void append(int oneByte) {
        int at = extend(1);
        bytes[at] = (byte) oneByte;
    }

    public void append(Slice more) {
        append(more.array(), more.offset(), more.length());
    }

    public void append(byte[] source, int offset, int count) {
        int at = extend(count);
        System.arraycopy(source, offset, bytes, at, count);
    }

    @Override
    public long memoryBytes() {
        return OVERHEAD_BYTES + (long) bytes.length;
    }

    @Override
    public Sds copy() {
        return new Sds(Arrays.copyOf(bytes, length));
    }
}
