package dev.tazza.bytes;

import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * A movable window on a byte array: the form that every key, argument and element takes.
 *
 * <p>A slice that is handed to you is on loan. Its owner will point it elsewhere or overwrite the bytes, so take a
 * {@link #copy()} to keep it. Slices compare as unsigned bytes, and a copy is a sound key for a {@code HashMap}.
 */
public final class Slice implements Comparable<Slice> {
    private static final byte[] NO_BYTES = {};

    private byte[] array = NO_BYTES;
    private int offset;
    private int length;
    private int knownHash;

    public static Slice of(byte[] bytes) {
        return new Slice().set(bytes, 0, bytes.length);
    }

    /** One byte for each character: the inverse of {@link #toString()}. */
    public static Slice of(String latin1) {
        return of(latin1.getBytes(StandardCharsets.ISO_8859_1));
    }

    public static Slice of(long number) {
        return of(Long.toString(number));
    }

    public static Slice ofUtf8(String text) {
        return of(text.getBytes(StandardCharsets.UTF_8));
    }

    @SuppressWarnings("ReferenceEquality")
    public Slice set(byte[] array, int offset, int length) {
        // Storing a reference runs the collector's write barrier; a comparison is far cheaper.
        if (this.array != array) {
            this.array = array;
        }
        this.offset = offset;
        this.length = length;
        this.knownHash = 0;
        return this;
    }

    public Slice set(Slice other) {
        return set(other.array, other.offset, other.length);
    }

    /** Lets go of the array, so that a reusable slice does not keep a large one alive. */
    public void clear() {
        set(NO_BYTES, 0, 0);
    }

    public byte[] array() {
        return array;
    }

    public int offset() {
        return offset;
    }

    public int length() {
        return length;
    }

    public boolean isEmpty() {
        return length == 0;
    }

    /** The byte at {@code index}, from 0 to 255. */
    public int at(int index) {
        return array[offset + index] & 0xFF;
    }

    /** A new window on part of the same bytes. */
    public Slice sub(int from, int to) {
        Objects.checkFromToIndex(from, to, length);
        return new Slice().set(array, offset + from, to - from);
    }

    public Slice copy() {
        return of(toBytes());
    }

    public byte[] toBytes() {
        return Arrays.copyOfRange(array, offset, offset + length);
    }

    public void copyTo(byte[] target, int at) {
        ShortCopy.copy(array, offset, target, at, length);
    }

    /** Spares {@link SipHash#hash(Slice)} its work until this slice moves. */
    public void rememberHash(int hash) {
        knownHash = hash;
    }

    int knownHash() {
        return knownHash;
    }

    /** Whether this is {@code keyword}, which is ASCII, in any letter case. */
    public boolean is(String keyword) {
        if (length != keyword.length()) {
            return false;
        }
        for (int i = 0; i < length; i++) {
            if (lowerCase(at(i)) != lowerCase(keyword.charAt(i))) {
                return false;
            }
        }
        return true;
    }

    public static int lowerCase(int character) {
        return Integer.compareUnsigned(character - 'A', 'Z' - 'A') <= 0 ? character + ('a' - 'A') : character;
    }

    public boolean matches(byte[] other, int otherOffset, int otherLength) {
        if (length != otherLength) {
            return false;
        }
        if (length >= Long.BYTES && length <= 2 * Long.BYTES) {
            // Two overlapping words cover a typical key without the set-up of a vector comparison.
            int last = length - Long.BYTES;
            return LittleEndian.getLong(array, offset) == LittleEndian.getLong(other, otherOffset)
                    && LittleEndian.getLong(array, offset + last) == LittleEndian.getLong(other, otherOffset + last);
        }
        if (length >= Integer.BYTES && length < Long.BYTES) {
            int last = length - Integer.BYTES;
            return LittleEndian.getInt(array, offset) == LittleEndian.getInt(other, otherOffset)
                    && LittleEndian.getInt(array, offset + last) == LittleEndian.getInt(other, otherOffset + last);
        }
        return Arrays.equals(array, offset, offset + length, other, otherOffset, otherOffset + length);
    }

    public boolean startsWith(Slice prefix) {
        return length >= prefix.length && prefix.matches(array, offset, prefix.length);
    }

    @Override
    public int compareTo(Slice other) {
        return Arrays.compareUnsigned(
                array, offset, offset + length, other.array, other.offset, other.offset + other.length);
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Slice that && matches(that.array, that.offset, that.length);
    }

    @Override
    public int hashCode() {
        int hash = 1;
        for (int i = 0; i < length; i++) {
            hash = 31 * hash + array[offset + i];
        }
        return hash;
    }

    public String toUtf8() {
        return new String(array, offset, length, StandardCharsets.UTF_8);
    }

    /** At most the first {@code limit} bytes, for quoting a client's words in a message. */
    public String abbreviate(int limit) {
        return new String(array, offset, Math.min(length, limit), StandardCharsets.ISO_8859_1);
    }

    /** One character for each byte, so that any bytes survive the trip into a reply. */
    @Override
    public String toString() {
        return abbreviate(length);
    }
}
