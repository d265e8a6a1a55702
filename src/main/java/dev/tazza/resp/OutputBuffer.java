package dev.tazza.resp;

import dev.tazza.bytes.ShortCopy;
import dev.tazza.bytes.Slice;
import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/**
 * A client's bytes that have not yet gone to its connection. Small writes collect in an array, where they cost least,
 * and spill into Netty buffers when it fills; a large value goes straight into one, so it is copied once.
 *
 * <p>Past its limit the buffer {@link #overflowed() overflows} and drops everything. It does not throw, because a
 * command must not stop half-way through a change on account of its reply.
 */
public class OutputBuffer {
    /** The most that is kept in the array, and so the most that {@link #isSmall() small} content can be. */
    public static final int SMALL_BYTES = 64 << 10;

    private static final int INITIAL_STAGING_BYTES = 256;
    private static final int MAX_CHUNK_BYTES = 1 << 20;

    byte[] staging = new byte[INITIAL_STAGING_BYTES];
    int staged;

    private final IntFunction<ByteBuf> allocator;
    private final List<ByteBuf> chunks = new ArrayList<>(0);
    private long chunkBytes;
    private long limitBytes = Long.MAX_VALUE;
    private boolean overflowed;
    private Runnable spillListener = () -> {};

    OutputBuffer(IntFunction<ByteBuf> allocator) {
        this.allocator = allocator;
    }

    public final long length() {
        return chunkBytes + staged;
    }

    public final int stagingCapacity() {
        return staging.length;
    }

    public final void limit(long bytes) {
        limitBytes = bytes;
    }

    /** Sets what runs each time that a Netty buffer has been added. */
    public final void onSpill(Runnable listener) {
        spillListener = listener;
    }

    /** A loop whose length a client chose, not the data, must stop once this is true. */
    public final boolean overflowed() {
        return overflowed;
    }

    /** Appends bytes that are already in protocol form. */
    public final void raw(Slice bytes) {
        raw(bytes.array(), bytes.offset(), bytes.length());
    }

    public final void raw(byte[] array, int offset, int length) {
        if (length <= SMALL_BYTES / 4) {
            reserve(length);
            ShortCopy.copy(array, offset, staging, staged, length);
            staged += length;
            return;
        }
        spill();
        for (int left = length; left > 0 && !overflowed; left -= MAX_CHUNK_BYTES) {
            addChunk(array, offset + length - left, Math.min(left, MAX_CHUNK_BYTES));
        }
    }

    /** Takes back everything written since {@link #length()} was {@code length}. */
    public final void truncate(long length) {
        staged = (int) Math.max(0, Math.min(staged, length - chunkBytes));
        while (chunkBytes > length) {
            ByteBuf last = chunks.get(chunks.size() - 1);
            int cut = (int) Math.min(last.readableBytes(), chunkBytes - length);
            chunkBytes -= cut;
            if (cut == last.readableBytes()) {
                chunks.remove(chunks.size() - 1).release();
            } else {
                last.writerIndex(last.writerIndex() - cut);
            }
        }
    }

    /** Empties the buffer and forgets an overflow. */
    public final void clear() {
        truncate(0);
        overflowed = false;
    }

    /** Hands over the content, in order; the receiver releases each buffer. */
    public final void drainTo(Consumer<ByteBuf> receiver) {
        spill();
        for (int i = 0; i < chunks.size(); i++) {
            receiver.accept(chunks.get(i));
        }
        chunks.clear();
        chunkBytes = 0;
    }

    public final boolean isSmall() {
        return chunks.isEmpty();
    }

    /** Moves {@link #isSmall() small} content to {@code target}, and returns that. */
    public final ByteBuf drainInto(ByteBuf target) {
        target.writeBytes(staging, 0, staged);
        staged = 0;
        return target;
    }

    /** Moves the content to the end of {@code other}. */
    public final void moveTo(OutputBuffer other) {
        if (chunkBytes > 0) {
            other.spill();
            other.chunks.addAll(chunks);
            other.chunkBytes += chunkBytes;
            chunks.clear();
            chunkBytes = 0;
        }
        other.raw(staging, 0, staged);
        staged = 0;
        if (overflowed) {
            other.overflow();
        }
    }

    /** The content in one piece, on loan until the next write. */
    public final Slice contents(Slice into) {
        if (chunks.isEmpty()) {
            return into.set(staging, 0, staged);
        }
        byte[] all = new byte[Math.toIntExact(length())];
        int at = 0;
        for (ByteBuf chunk : chunks) {
            chunk.getBytes(chunk.readerIndex(), all, at, chunk.readableBytes());
            at += chunk.readableBytes();
        }
        System.arraycopy(staging, 0, all, at, staged);
        return into.set(all, 0, all.length);
    }

    /** Gives back the room that an idle client does not need. */
    public final void shrink() {
        if (staged == 0 && staging.length > INITIAL_STAGING_BYTES) {
            staging = new byte[INITIAL_STAGING_BYTES];
        }
    }

    /** Puts a few bytes at the point where {@link #length()} was {@code position}. */
    final void insert(long position, byte[] bytes, int length) {
        reserve(length);
        if (overflowed) {
            return;
        }
        if (position >= chunkBytes) {
            int at = (int) (position - chunkBytes);
            System.arraycopy(staging, at, staging, at + length, staged - at);
            System.arraycopy(bytes, 0, staging, at, length);
            staged += length;
            return;
        }
        int index = chunks.size();
        long start = chunkBytes;
        while (start > position) {
            start -= chunks.get(--index).readableBytes();
        }
        if (start < position) {
            ByteBuf front = chunks.get(index).readRetainedSlice((int) (position - start));
            chunks.add(index++, front);
        }
        chunks.add(index, Unpooled.copiedBuffer(bytes, 0, length));
        chunkBytes += length;
    }

    /** Appends arrays that are each far smaller than a chunk, and come to {@code length} bytes. */
    final void raw(byte[][] parts, int length) {
        spill();
        for (int part = 0, left = length; left > 0 && !overflowed; ) {
            ByteBuf chunk = newChunk(Math.min(left, MAX_CHUNK_BYTES));
            if (chunk != null) {
                while (part < parts.length && parts[part].length <= chunk.writableBytes()) {
                    chunk.writeBytes(parts[part++]);
                }
                left -= chunk.readableBytes();
                filled(chunk);
            }
        }
    }

    /** Makes room in {@link #staging} for a write of at most half its greatest size. */
    final void reserve(int bytes) {
        if (staging.length - staged < bytes) {
            makeRoom(bytes);
        }
    }

    private void makeRoom(int bytes) {
        if (staged + bytes > SMALL_BYTES) {
            spill();
        }
        if (staging.length - staged < bytes) {
            staging = Arrays.copyOf(staging, Integer.highestOneBit((staged + bytes) * 2 - 1));
        }
    }

    private void spill() {
        int length = staged;
        staged = 0;
        if (length > 0 && !overflowed) {
            addChunk(staging, 0, length);
        }
    }

    private void addChunk(byte[] array, int offset, int length) {
        ByteBuf chunk = newChunk(length);
        if (chunk != null) {
            filled(chunk.writeBytes(array, offset, length));
        }
    }

    private void filled(ByteBuf chunk) {
        chunkBytes += chunk.readableBytes();
        spillListener.run();
    }

    /** Adds an empty chunk, or overflows and returns null. */
    private @Nullable ByteBuf newChunk(int capacity) {
        if (chunkBytes + capacity > limitBytes) {
            overflow();
            return null;
        }
        try {
            ByteBuf chunk = allocator.apply(capacity);
            chunks.add(chunk);
            return chunk;
        } catch (OutOfMemoryError e) {
            overflow();
            return null;
        }
    }

    private void overflow() {
        truncate(0);
        overflowed = true;
    }
}
