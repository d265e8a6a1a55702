package dev.tazza.encoding;

import dev.tazza.bytes.Slice;
import java.util.Arrays;

/**
 * A long string, cut into arrays that pack well in the heap. G1 lets no object straddle two of its 1 MiB regions unless
 * the object has them to itself, so as one array a string of 256 KiB would waste a quarter of a region, and one of
 * 512 KiB or 1 MiB half of what it takes.
 *
 * <pre>
 * 75,000 bytes:  | 16,368 | 16,368 | 16,368 | 16,368 | 9,528 |
 * </pre>
 *
 * <p>This suits a string that is set and read whole. Whatever needs it in one piece must {@link #join} it.
 */
public final class ChunkedBytes implements Structure {
    private static final int ARRAY_HEADER_BYTES = 16;

    /** With their headers, 64 of them fill a region. */
    private static final int CHUNK_BYTES = (16 << 10) - ARRAY_HEADER_BYTES;

    private static final int REGION_BYTES = 1 << 20;

    // As one array, a shorter string wastes at most a sixteenth, and a longer one an eighth.
    private static final int MIN_LENGTH = REGION_BYTES / 16;
    private static final int MAX_LENGTH = 8 << 20;

    private static final int OVERHEAD_BYTES = 40;

    private final byte[][] chunks;
    private final int length;

    public ChunkedBytes(Slice text) {
        length = text.length();
        chunks = new byte[(length + CHUNK_BYTES - 1) / CHUNK_BYTES][];
        for (int i = 0; i < chunks.length; i++) {
            int from = text.offset() + i * CHUNK_BYTES;
            chunks[i] = Arrays.copyOfRange(text.array(), from, from + Math.min(CHUNK_BYTES, length - i * CHUNK_BYTES));
        }
    }

    private ChunkedBytes(ChunkedBytes original) {
        length = original.length;
        chunks = Arrays.stream(original.chunks).map(byte[]::clone).toArray(byte[][]::new);
    }

    /**
     * Whether a string of this length is better off in chunks. One array is a tenth quicker to set and send, so up to an
     * eighth of a region it is kept wherever such arrays would fill all but a sixteenth of one.
     */
    public static boolean suits(int length) {
        return length >= MIN_LENGTH
                && length <= MAX_LENGTH
                && (length > REGION_BYTES / 8 || REGION_BYTES % (length + ARRAY_HEADER_BYTES) > REGION_BYTES / 16);
    }

    public int length() {
        return length;
    }

    /** In order, and on loan. */
    public byte[][] chunks() {
        return chunks;
    }

    /** The chunk that holds the byte at {@code offset}, on loan. */
    public Slice chunkAt(int offset) {
        return Slice.of(chunks[offset / CHUNK_BYTES]);
    }

    public Slice copyRange(int from, int to) {
        byte[] range = new byte[to - from];
        for (int at = from, count; at < to; at += count) {
            count = Math.min(to - at, CHUNK_BYTES - at % CHUNK_BYTES);
            System.arraycopy(chunks[at / CHUNK_BYTES], at % CHUNK_BYTES, range, at - from, count);
        }
        return Slice.of(range);
    }

    /** Takes on {@code text}, which is as long as this. */
    public void overwrite(Slice text) {
        for (int i = 0; i < chunks.length; i++) {
            System.arraycopy(text.array(), text.offset() + i * CHUNK_BYTES, chunks[i], 0, chunks[i].length);
        }
    }

    /** A copy in one piece. */
    public Sds join() {
        byte[] whole = new byte[length];
        for (int i = 0; i < chunks.length; i++) {
            System.arraycopy(chunks[i], 0, whole, i * CHUNK_BYTES, chunks[i].length);
        }
        return new Sds(whole);
    }

    @Override
    public long memoryBytes() {
        return OVERHEAD_BYTES + length + (long) chunks.length * (ARRAY_HEADER_BYTES + Integer.BYTES);
    }

    @Override
    public ChunkedBytes copy() {
        return new ChunkedBytes(this);
    }
}
