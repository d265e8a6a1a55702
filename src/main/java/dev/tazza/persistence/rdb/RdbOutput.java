package dev.tazza.persistence.rdb;

import dev.tazza.bytes.LittleEndian;
import dev.tazza.bytes.Longs;
import dev.tazza.bytes.Slice;
import dev.tazza.encoding.Lzf;
import dev.tazza.encoding.Sds;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Collects the elements of the RDB format in memory, until its owner takes them away. */
public final class RdbOutput {
    /** About as much as is written in one step. */
    static final int STEP_BYTES = 64 << 10;

    /**
     * A longer string fits no cell of an arena, so it lies in an array of its own, which nothing moves or reuses while its
     * value is unchanged. It can therefore be read after the call that wrote it.
     */
    static final int MAX_COPIED_BYTES = 2 << 20;

    private static final int MIN_COMPRESSED_BYTES = 21;
    /** Compressed data must be shorter by this much to pay for its longer header. */
    private static final int MIN_SAVING_BYTES = 4;

    private static final int MAX_INT_DIGITS = 11;
    private static final int KEPT_BYTES = MAX_COPIED_BYTES / 2;

    private final Sds bytes = new Sds();
    private final Sds packed = new Sds();
    private final Slice view = new Slice();
    private final boolean compress;
    private final @Nullable Consumer<ValueCodec.Remainder> queue;
    private @Nullable Lzf compressor;

    private long fullAtBytes = STEP_BYTES;

    /** An output that keeps all that it is given in one piece. */
    public RdbOutput(boolean compress) {
        this(compress, null);
    }

    /** An output that leaves {@link #isLong long} strings to {@code queue}. */
    RdbOutput(boolean compress, @Nullable Consumer<ValueCodec.Remainder> queue) {
        this.compress = compress;
        this.queue = queue;
    }

    /** Whether {@code string} is read after the call that writes it, and so must not lie in a reused buffer. */
    public static boolean isLong(Slice string) {
        return string.length() > MAX_COPIED_BYTES;
    }

    /** Whether a writer that can stop should do so now, to let the bytes be taken away. */
    public boolean isFull() {
        return bytes.length() >= fullAtBytes;
    }

    /** Allows another step although the bytes have not been taken away. */
    void extendStep() {
        fullAtBytes = (long) bytes.length() + STEP_BYTES;
    }

    /** Tells a writer that can stop to do so. */
    void endStep() {
        fullAtBytes = 0;
    }

    void resumeStep() {
        fullAtBytes = STEP_BYTES;
    }

    public int length() {
        return bytes.length();
    }

    /** What has been written, on loan until the next call. */
    public Slice bytes() {
        return bytes.view(view);
    }

    /** An array that could hold a {@link #isLong long} string is given up, and not written to again. */
    public void clear() {
        bytes.resize(0);
        fullAtBytes = STEP_BYTES;
        if (bytes.capacity() > KEPT_BYTES) {
            bytes.trim();
            view.clear();
            packed.resize(0);
            packed.trim();
        }
    }

    public void writeByte(int value) {
        bytes.append(value);
    }

    /** Eight bytes, the lowest first, as times in milliseconds are kept. */
    void writeLong(long value) {
        int at = bytes.extend(Long.BYTES);
        LittleEndian.putLong(bytes.array(), at, value);
    }

    /** Eight bytes, the highest first, as each half of a raw stream ID is kept. */
    void writeBigEndianLong(long value) {
        writeLong(Long.reverseBytes(value));
    }

    void writeBinaryDouble(double value) {
        writeLong(Double.doubleToRawLongBits(value));
    }

    /** Takes any unsigned 64-bit number. */
    void writeLength(long length) {
        if (length >>> 6 == 0) {
            writeByte((int) length);
        } else if (length >>> 14 == 0) {
            writeByte(Prefix.LENGTH_14 | (int) (length >>> Byte.SIZE));
            writeByte((int) length);
        } else if (length >>> Integer.SIZE == 0) {
            writePrefixed(Prefix.LENGTH_32, Integer.reverseBytes((int) length), Integer.BYTES);
        } else {
            writeByte(Prefix.LENGTH_64);
            writeBigEndianLong(length);
        }
    }

    /** Writes the string that spells {@code number}. */
    void writeString(long number) {
        if (number == (byte) number) {
            writePrefixed(Prefix.INT_8, (int) number, Byte.BYTES);
        } else if (number == (short) number) {
            writePrefixed(Prefix.INT_16, (int) number, Short.BYTES);
        } else if (number == (int) number) {
            writePrefixed(Prefix.INT_32, (int) number, Integer.BYTES);
        } else {
            int digits = Longs.length(number);
            writeLength(digits);
            int at = bytes.extend(digits);
            Longs.print(number, bytes.array(), at);
        }
    }

    /** Writes a string in its shortest form: as an integer, compressed, or as it is. */
    public void writeString(Slice string) {
        if (queue != null && isLong(string)) {
            queue.accept(LongString.of(string));
            return;
        }
        long number = string.length() <= MAX_INT_DIGITS ? Longs.parse(string) : Longs.INVALID;
        if (number == (int) number) {
            writeString(number);
            return;
        }
        int packedLength =
                string.length() < MIN_COMPRESSED_BYTES ? 0 : compress(string, string.length() - MIN_SAVING_BYTES);
        if (packedLength > 0) {
            writeCompressed(packed.view(view), string.length());
        } else {
            writeLength(string.length());
            writeRaw(string);
        }
    }

    /** Writes a string that is already in LZF form. */
    void writeCompressed(Slice lzf, int plainLength) {
        writeByte(Prefix.LZF);
        writeLength(lzf.length());
        writeLength(plainLength);
        writeRaw(lzf);
    }

    public void writeRaw(Slice raw) {
        if (queue != null && isLong(raw)) {
            queue.accept(LongString.raw(raw));
        } else {
            bytes.append(raw);
        }
    }

    /** The LZF form of {@code plain}, on loan until the next call; null if compression is off. */
    @Nullable
    Slice compressed(Slice plain) {
        // Bytes that do not compress cost one more in every 32.
        return compress(plain, plain.length() + plain.length() / 16 + Long.BYTES) > 0 ? packed.view(view) : null;
    }

    private int compress(Slice plain, int maxBytes) {
        if (!compress) {
            return 0;
        }
        if (compressor == null) {
            compressor = new Lzf();
        }
        packed.resize(maxBytes);
        packed.resize(Math.max(0, compressor.compress(plain, packed.array(), 0, maxBytes)));
        return packed.length();
    }

    private void writePrefixed(int prefix, int value, int valueBytes) {
        int at = bytes.extend(1 + Integer.BYTES);
        bytes.array()[at] = (byte) prefix;
        LittleEndian.putInt(bytes.array(), at + 1, value);
        bytes.resize(at + 1 + valueBytes);
    }
}
