package dev.tazza.replication.backlog;

import dev.tazza.bytes.Slice;
import java.util.ArrayDeque;
import java.util.Objects;

/**
 * The recent part of an endless stream, which any number of readers take at positions of their own.
 *
 * <pre>
 *   origin           start()                          end()
 *   | (released)     | block 1       | block 2       |  :
 * </pre>
 *
 * Blocks are of one size and block {@code n} lies in slot {@code n} of a ring, so any position is found at once.
 */
public final class ReplicationBacklog {
    public static final int BLOCK_BYTES = 4 << 10;

    /** Enough that a steady stream allocates nothing. */
    private static final int MAX_SPARE_BLOCKS = 64;

    private static final byte[] NO_BLOCK = {};

    private final long origin;
    private final ArrayDeque<byte[]> spare = new ArrayDeque<>();
    private byte[][] ring = {NO_BLOCK};
    private long firstBlock;
    private long blockLimit;
    private byte[] tail = NO_BLOCK;
    private int tailBytes;
    private long end;

    /** {@code origin} is the position of the first byte to come. */
    public ReplicationBacklog(long origin) {
        this.origin = origin;
        end = origin;
    }

    long start() {
        return origin + firstBlock * BLOCK_BYTES;
    }

    public long end() {
        return end;
    }

    public long length() {
        return end - start();
    }

    public long memoryBytes() {
        return (blockLimit - firstBlock) * BLOCK_BYTES;
    }

    public void append(Slice bytes) {
        for (int at = 0; at < bytes.length(); ) {
            if (tailBytes == tail.length) {
                addBlock();
            }
            int part = Math.min(tail.length - tailBytes, bytes.length() - at);
            System.arraycopy(bytes.array(), bytes.offset() + at, tail, tailBytes, part);
            tailBytes += part;
            at += part;
            end += part;
        }
    }

    /** One or more bytes from {@code position} on, which lies before the end. They are on loan until a release. */
    public Slice read(long position, Slice into) {
        Objects.checkIndex(position - start(), length());
        int at = (int) ((position - origin) % BLOCK_BYTES);
        byte[] block = ring[slot((position - origin) / BLOCK_BYTES, ring)];
        return into.set(block, at, (int) Math.min(BLOCK_BYTES - at, end - position));
    }

    /** Drops the blocks that lie wholly before {@code position}. */
    public void releaseBefore(long position) {
        while (start() + BLOCK_BYTES <= Math.min(position, end)) {
            int slot = slot(firstBlock++, ring);
            if (spare.size() < MAX_SPARE_BLOCKS) {
                spare.push(ring[slot]);
            }
            ring[slot] = NO_BLOCK;
        }
    }

    private void addBlock() {
        if (blockLimit - firstBlock == ring.length) {
            byte[][] larger = new byte[2 * ring.length][];
            for (long block = firstBlock; block < blockLimit; block++) {
                larger[slot(block, larger)] = ring[slot(block, ring)];
            }
            ring = larger;
        }
        tail = spare.isEmpty() ? new byte[BLOCK_BYTES] : spare.pop();
        tailBytes = 0;
        ring[slot(blockLimit++, ring)] = tail;
    }

    private static int slot(long block, byte[][] ring) {
        return (int) (block & (ring.length - 1));
    }
}
