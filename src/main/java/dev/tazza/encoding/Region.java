package dev.tazza.encoding;

import dev.tazza.bytes.Slice;

/**
 * A resizable run of bytes, wherever it lives: inside a key's record or in an {@link Sds}. Compact encodings are
 * flyweights over a region. Any resize may move it, so read {@link #array()} and {@link #offset()} again afterwards.
 */
public interface Region {
    byte[] array();

    int offset();

    int length();

    /** Keeps the bytes that still fit. Added bytes hold anything. */
    void resize(int newLength);

    /** Replaces {@code removed} bytes at {@code at} with a gap of {@code added} bytes, moving the rest. */
    default void splice(int at, int removed, int added) {
        int oldLength = length();
        if (added > removed) {
            resize(Math.addExact(oldLength, added - removed));
        }
        if (added != removed) {
            byte[] array = array();
            int start = offset() + at;
            System.arraycopy(array, start + removed, array, start + added, oldLength - at - removed);
        }
        if (added < removed) {
            resize(oldLength - removed + added);
        }
    }

    /** Replaces the whole content with {@code bytes}, which must lie elsewhere. */
    default void assign(Slice bytes) {
        resize(bytes.length());
        bytes.copyTo(array(), offset());
    }

    default Slice view(Slice into) {
        return into.set(array(), offset(), length());
    }
}
