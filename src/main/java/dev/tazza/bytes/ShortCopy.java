package dev.tazza.bytes;

/**
 * {@link System#arraycopy} for bytes that are usually few. That one moves them with a vector of 32 or 64 bytes under a
 * mask, which waits for the cache line after them even if it takes nothing from it. Two overlapping words do not.
 */
public final class ShortCopy {
    private ShortCopy() {}

    /** The two ranges may overlap. */
    public static void copy(byte[] source, int from, byte[] target, int to, int length) {
        if (length >= Long.BYTES && length <= 2 * Long.BYTES) {
            int last = length - Long.BYTES;
            long head = LittleEndian.getLong(source, from);
            LittleEndian.putLong(target, to + last, LittleEndian.getLong(source, from + last));
            LittleEndian.putLong(target, to, head);
        } else if (length >= Integer.BYTES && length < Long.BYTES) {
            int last = length - Integer.BYTES;
            int head = LittleEndian.getInt(source, from);
            LittleEndian.putInt(target, to + last, LittleEndian.getInt(source, from + last));
            LittleEndian.putInt(target, to, head);
        } else {
            System.arraycopy(source, from, target, to, length);
        }
    }
}
