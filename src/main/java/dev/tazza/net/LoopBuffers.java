package dev.tazza.net;

import dev.tazza.resp.OutputBuffer;
import io.netty.buffer.ByteBuf;
import io.netty.buffer.ByteBufAllocator;
import io.netty.buffer.Unpooled;
import io.netty.channel.Channel;
import io.netty.channel.DefaultMaxMessagesRecvByteBufAllocator;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * One buffer for all of a loop's reads, and one for its small writes. A read is copied out before the next, and a
 * socket nearly always takes a write whole, so the two stay in the cache and the allocator stays off the hot path.
 */
final class LoopBuffers extends DefaultMaxMessagesRecvByteBufAllocator {
    /** A socket is read once in a poll, so this bounds what a client adds to a round, and its batch stays reusable. */
    private static final int READ_BYTES = 64 << 10;

    private @Nullable ByteBuf reads;
    private @Nullable ByteBuf writes;

    /** Not for a TLS channel, whose handler keeps what was read. */
    void readInto(Channel channel) {
        channel.config().setRecvByteBufAllocator(this);
    }

    @Override
    @SuppressWarnings("deprecation") // Netty still asks for the old type of handle.
    public Handle newHandle() {
        return new MaxMessageHandle() {
            @Override
            public ByteBuf allocate(ByteBufAllocator unused) {
                reads = idle(reads, READ_BYTES);
                return reads.retain();
            }

            @Override
            public int guess() {
                return READ_BYTES;
            }
        };
    }

    /** An empty buffer, to be released by whoever it is written to. */
    ByteBuf lendForWriting() {
        writes = idle(writes, OutputBuffer.SMALL_BYTES);
        return writes.retain();
    }

    void release() {
        Stream.of(reads, writes).filter(Objects::nonNull).forEach(ByteBuf::release);
        reads = null;
        writes = null;
    }

    /** A buffer that a socket still holds is left to that socket. */
    private static ByteBuf idle(@Nullable ByteBuf buffer, int capacity) {
        if (buffer != null && buffer.refCnt() == 1) {
            return buffer.clear();
        }
        ByteBuf fresh = Unpooled.directBuffer(capacity);
        if (buffer != null) {
            buffer.release();
        }
        return fresh;
    }
}
