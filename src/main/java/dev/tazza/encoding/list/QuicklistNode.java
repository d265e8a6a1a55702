package dev.tazza.encoding.list;

import static java.util.Objects.requireNonNull;

import dev.tazza.bytes.Slice;
import dev.tazza.encoding.BareElements;
import dev.tazza.encoding.End;
import dev.tazza.encoding.Lzf;
import dev.tazza.encoding.Region;
import dev.tazza.encoding.Sds;
import java.util.Arrays;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/**
 * One listpack of a {@link Quicklist}, in one of three forms.
 *
 * <pre>
 * open:        | spare | listpack | spare |
 * bare:        | {@link BareElements} of the listpack |
 * compressed:  | LZF block of the listpack |
 * </pre>
 *
 * <p>With room on both sides, a change moves only the bytes between it and the nearer edge. So a push or a pop at
 * either end costs the same however full the node is. A bare node is opened by its first change, and stays
 * open.
 */
public final class QuicklistNode {
    /** The heap that the nodes of one list take. They keep it up to date, so that no operation has to. */
    static final class Footprint {
        long bytes;
    }

    static final byte[] NO_BYTES = {};
    private static final int OVERHEAD_BYTES = 96;
    private static final int MAX_SPARE_BYTES = 4096;
    private static final int LIST_BYTES_PER_SPARE_BYTE = 32;

    /** Stripping saves about a byte an element, which is not worth it for long ones. */
    private static final int MAX_BARE_ELEMENT_BYTES = 64;

    private static final int MIN_COMPRESSED_BYTES = 48;
    private static final int MIN_SAVING_BYTES = 8;

    @Nullable
    QuicklistNode previous;

    @Nullable
    QuicklistNode next;

    int count;

    /** Whether this holds one large element, and takes no other. */
    final boolean plain;

    private final Content content = new Content();
    private @Nullable Footprint footprint;

    /** While a frozen copy may share {@link #bytes}, the count to add them to when this node lets go of them. */
    private @Nullable AtomicLong divergedBytes;

    private byte[] bytes;
    private int start;
    private int length;
    private boolean compressed;
    private boolean bare;

    /** Whether compressing was tried in vain, and nothing has changed since. */
    private boolean incompressible;

    /** Takes over {@code listpack}. */
    QuicklistNode(byte[] listpack, int count, boolean plain) {
        this.bytes = listpack;
        this.length = listpack.length;
        this.count = count;
        this.plain = plain;
    }

    public @Nullable QuicklistNode next() {
        return next;
    }

    public boolean isPlain() {
        return plain;
    }

    public boolean isCompressed() {
        return compressed;
    }

    /** The size of the listpack when it is open. */
    public int length() {
        return length;
    }

    /** The listpack, or its LZF block if this {@link #isCompressed}. */
    public Slice stored(Slice into) {
        return bare ? forReading().view(into) : held(into);
    }

    /** The listpack, not to be changed. A node that is not open gives a copy and stays as it is. */
    public Region forReading() {
        return compressed ? new Sds(decompressed()) : bare ? new Sds(restored()) : content;
    }

    /** Null unless the node is bare. */
    byte @Nullable [] bareElements() {
        return bare ? bytes : null;
    }

    Region forWriting() {
        expand();
        if (bare) {
            replaceBytes(restored(), 0);
            bare = false;
        }
        if (divergedBytes != null) {
            relocate(bytes.length, start);
        }
        incompressible = false;
        return content;
    }

    @Nullable
    QuicklistNode neighbour(End side) {
        return side == End.HEAD ? previous : next;
    }

    void join(Footprint total) {
        footprint = total;
        total.bytes += OVERHEAD_BYTES + (long) bytes.length;
    }

    /** Also lets go of the bytes, since the list's flyweight may go on pointing here. */
    void leave() {
        replaceBytes(NO_BYTES, 0);
        requireNonNull(footprint).bytes -= OVERHEAD_BYTES;
        footprint = null;
    }

    void expand() {
        if (compressed) {
            replaceBytes(decompressed(), 0);
            compressed = false;
        }
    }

    void compress() {
        if (compressed || incompressible || length < MIN_COMPRESSED_BYTES) {
            return;
        }
        byte[] block = new byte[length - MIN_SAVING_BYTES];
        int blockLength = new Lzf().compress(stored(new Slice()), block, 0, block.length);
        if (blockLength == Lzf.TOO_LONG) {
            incompressible = true;
        } else {
            replaceBytes(Arrays.copyOf(block, blockLength), 0);
            compressed = true;
        }
    }

    /** Makes an open node bare, if that saves enough. Returns the array that is then free for reuse, or an empty one. */
    byte[] strip() {
        if (bare || length > count * MAX_BARE_ELEMENT_BYTES) {
            return NO_BYTES;
        }
        byte[] freed = divergedBytes == null ? bytes : NO_BYTES;
        replaceBytes(BareElements.strip(held(new Slice()), count), 0);
        bare = true;
        return freed;
    }

    /** Makes room for an open node to grow to {@code capacity} bytes by pushes at one end, in {@code spare} if it suits. */
    void reserve(End end, int capacity, byte[] spare) {
        if (capacity > length) {
            byte[] room = spare.length == capacity ? spare : new byte[capacity];
            moveInto(room, end == End.HEAD ? capacity - length : 0);
        }
    }

    /** Gives back the spare room if there is more than {@code toleratedBytes}. */
    void trim(int toleratedBytes) {
        if (bytes.length - length > toleratedBytes) {
            relocate(length, 0);
        }
    }

    NodeSketch sketch(long firstIndex) {
        NodeSketch.Form form =
                compressed ? NodeSketch.Form.COMPRESSED : bare ? NodeSketch.Form.BARE : NodeSketch.Form.OPEN;
        return new NodeSketch(firstIndex, count, form, plain, length, bytes.length);
    }

    QuicklistNode copy() {
        QuicklistNode copy = new QuicklistNode(held(new Slice()).toBytes(), count, plain);
        copy.length = length;
        copy.bare = bare;
        copy.compressed = compressed;
        return copy;
    }

    /** A node that reads the same bytes. This one takes a copy of them before it next changes. */
    QuicklistNode share(AtomicLong diverged) {
        QuicklistNode twin = new QuicklistNode(bytes, count, plain);
        twin.start = start;
        twin.length = length;
        twin.bare = bare;
        twin.compressed = compressed;
        divergedBytes = diverged;
        return twin;
    }

    private Slice held(Slice into) {
        return into.set(bytes, start, compressed || bare ? bytes.length : length);
    }

    private byte[] restored() {
        return BareElements.restore(bytes, length, count);
    }

    private byte[] decompressed() {
        byte[] listpack = new byte[length];
        if (!Lzf.decompress(Slice.of(bytes), listpack, 0, length)) {
            throw new IllegalStateException("A compressed list node is damaged");
        }
        return listpack;
    }

    private void relocate(int capacity, int newStart) {
        moveInto(new byte[capacity], newStart);
    }

    private void moveInto(byte[] replacement, int newStart) {
        System.arraycopy(bytes, start, replacement, newStart, length);
        replaceBytes(replacement, newStart);
    }

    private void replaceBytes(byte[] replacement, int newStart) {
        if (footprint != null) {
            footprint.bytes += replacement.length - bytes.length;
        }
        if (divergedBytes != null) {
            divergedBytes.addAndGet(bytes.length);
            divergedBytes = null;
        }
        bytes = replacement;
        start = newStart;
    }

    private final class Content implements Region {
        @Override
        public byte[] array() {
            return bytes;
        }

        @Override
        public int offset() {
            return start;
        }

        @Override
        public int length() {
            return length;
        }

        @Override
        public void resize(int newLength) {
            int kept = Math.min(length, newLength);
            splice(kept, length - kept, newLength - kept);
        }

        @Override
        public void splice(int at, int removed, int added) {
            int growth = added - removed;
            int behind = length - at - removed;
            boolean frontMoves = at < behind;
            if (growth > (frontMoves ? start : bytes.length - start - length)) {
                makeRoom(growth, frontMoves);
            }
            if (frontMoves) {
                System.arraycopy(bytes, start, bytes, start - growth, at);
                start -= growth;
            } else {
                System.arraycopy(bytes, start + at + removed, bytes, start + at + added, behind);
            }
            length += growth;
        }

        /** Most of the new room goes where the node is growing, and some opposite for a list that grows both ways. */
        private void makeRoom(int growth, boolean inFront) {
            int needed = Math.addExact(length, growth);
            long share = footprint == null ? 0 : footprint.bytes / LIST_BYTES_PER_SPARE_BYTE;
            int spare = plain ? 0 : (int) Math.min(share, Math.min(needed, MAX_SPARE_BYTES));
            relocate(needed + spare, inFront ? growth + spare - spare / 8 : spare / 8);
        }
    }
}
