package dev.tazza.encoding.stream;

import dev.tazza.bytes.Longs;
import dev.tazza.bytes.Slice;
import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;

/** An entry's ID: two unsigned numbers. As a key, and in files, it is their sixteen bytes, the highest first. */
public record StreamId(long millis, long sequence) implements Comparable<StreamId>, RadixTree.Key {
    public static final StreamId MIN = new StreamId(0, 0);
    public static final StreamId MAX = new StreamId(-1, -1);
    public static final int BYTES = 2 * Long.BYTES;

    /** No printed ID is longer. */
    public static final int MAX_TEXT_LENGTH = 2 * Longs.MAX_LENGTH + 1;

    /** Reads the {@link #BYTES} that {@link #toBytes} gives. */
    public static StreamId fromBytes(Slice bytes) {
        ByteBuffer buffer = ByteBuffer.wrap(bytes.array(), bytes.offset(), BYTES);
        return new StreamId(buffer.getLong(), buffer.getLong());
    }

    public Slice toBytes() {
        return Slice.of(
                ByteBuffer.allocate(BYTES).putLong(millis).putLong(sequence).array());
    }

    /** After {@link #MAX} comes {@link #MIN}. */
    public StreamId next() {
        return new StreamId(sequence == -1 ? millis + 1 : millis, sequence + 1);
    }

    /** Before {@link #MIN} comes {@link #MAX}. */
    public StreamId previous() {
        return new StreamId(sequence == 0 ? millis - 1 : millis, sequence - 1);
    }

    public boolean isAfter(StreamId other) {
        return compareTo(other) > 0;
    }

    @Override
    public int compareTo(StreamId other) {
        return compareTo(other.millis, other.sequence);
    }

    int compareTo(long otherMillis, long otherSequence) {
        return millis != otherMillis
                ? Long.compareUnsigned(millis, otherMillis)
                : Long.compareUnsigned(sequence, otherSequence);
    }

    @Override
    public int byteAt(int index) {
        long half = index < Long.BYTES ? millis : sequence;
        return index < BYTES ? (int) (half >>> (Byte.SIZE * (Long.BYTES - 1 - index % Long.BYTES))) & 0xFF : END;
    }

    /** Writes the ID at the start of {@code target} and returns its length. */
    public int print(byte[] target) {
        int dash = printUnsigned(millis, target, 0);
        target[dash] = '-';
        return printUnsigned(sequence, target, dash + 1);
    }

    /** Spelled out because linking a record's own would hold up the first XADD for tens of milliseconds. */
    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof StreamId id && millis == id.millis && sequence == id.sequence;
    }

    @Override
    public int hashCode() {
        return 31 * Long.hashCode(millis) + Long.hashCode(sequence);
    }

    @Override
    public String toString() {
        return Long.toUnsignedString(millis) + "-" + Long.toUnsignedString(sequence);
    }

    private static int printUnsigned(long value, byte[] target, int at) {
        if (value >= 0) {
            return Longs.print(value, target, at);
        }
        int lastDigit = Longs.print(Long.divideUnsigned(value, 10), target, at);
        return Longs.print(Long.remainderUnsigned(value, 10), target, lastDigit);
    }
}
