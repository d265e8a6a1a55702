package dev.tazza.encoding.bloom;

import dev.tazza.bytes.Slice;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * A fixed number of bits, the lowest of each byte first. They lie in pages, so that no filter needs one huge array, and
 * so that a snapshot can share them: a shared page is copied before its first change.
 */
public final class PagedBits {
    private static final int PAGE_SHIFT = 13;

    /** One item sets bits in several pages, and after a freeze each is copied, so they are small. */
    public static final int PAGE_BYTES = 1 << PAGE_SHIFT;

    private static final int OVERHEAD_BYTES = 56;
    private static final int PAGE_OVERHEAD_BYTES = 20;

    private final byte[][] pages;
    private final long length;

    /** Null until these bits are frozen. */
    private boolean @Nullable [] shared;

    private long copiedBytes;

    /** {@code length} bytes, all zero. */
    public PagedBits(long length) {
        this(new byte[Math.toIntExact(pagesFor(length))][], length);
        Arrays.setAll(pages, page -> new byte[(int) Math.min(PAGE_BYTES, length - ((long) page << PAGE_SHIFT))]);
    }

    private PagedBits(byte[][] pages, long length) {
        this.pages = pages;
        this.length = length;
    }

    /** Takes over {@code pages}, of which only the last may be short. */
    public static PagedBits of(List<byte[]> pages) {
        return new PagedBits(
                pages.toArray(new byte[0][]),
                pages.stream().mapToLong(page -> page.length).sum());
    }

    static long memoryBytesFor(long length) {
        return OVERHEAD_BYTES + length + PAGE_OVERHEAD_BYTES * pagesFor(length);
    }

    /** In bytes. */
    public long length() {
        return length;
    }

    /** Lends {@code receiver} the bytes from {@code from} up to, and without, {@code to}. */
    public void read(long from, long to, Consumer<Slice> receiver) {
        Slice piece = new Slice();
        for (long at = from; at < to; at += piece.length()) {
            int offset = offsetOf(at);
            receiver.accept(piece.set(pages[pageOf(at)], offset, (int) Math.min(PAGE_BYTES - offset, to - at)));
        }
    }

    void write(long from, Slice bytes) {
        for (int done = 0; done < bytes.length(); ) {
            int offset = offsetOf(from + done);
            int count = Math.min(PAGE_BYTES - offset, bytes.length() - done);
            System.arraycopy(bytes.array(), bytes.offset() + done, writable(pageOf(from + done)), offset, count);
            done += count;
        }
    }

    boolean get(long bit) {
        long at = bit >>> 3;
        return (pages[pageOf(at)][offsetOf(at)] >>> (bit & 7) & 1) != 0;
    }

    void set(long bit) {
        long at = bit >>> 3;
        writable(pageOf(at))[offsetOf(at)] |= (byte) (1 << (bit & 7));
    }

    PagedBits copy() {
        return new PagedBits(Arrays.stream(pages).map(byte[]::clone).toArray(byte[][]::new), length);
    }

    /** A copy that is only to be read. */
    PagedBits freeze() {
        PagedBits frozen = new PagedBits(pages.clone(), length);
        shared = new boolean[pages.length];
        Arrays.fill(shared, true);
        return frozen;
    }

    /** How much has ever been copied for the sake of a frozen copy. */
    long copiedBytes() {
        return copiedBytes;
    }

    private byte[] writable(int page) {
        if (shared != null && shared[page]) {
            pages[page] = pages[page].clone();
            shared[page] = false;
            copiedBytes += pages[page].length;
        }
        return pages[page];
    }

    private static long pagesFor(long length) {
        return (length + PAGE_BYTES - 1) >>> PAGE_SHIFT;
    }

    private static int pageOf(long at) {
        return (int) (at >>> PAGE_SHIFT);
    }

    private static int offsetOf(long at) {
        return (int) at & (PAGE_BYTES - 1);
    }
}
