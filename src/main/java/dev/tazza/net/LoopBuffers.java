package dev.tazza.net;

import dev.tazza.resp.OutputBuffer;
import dev.tazza.resp.RequestDecoder;
import io.netty.buffer.ByteBuf;
import io.netty.buffer.ByteBufAllocator;
import io.netty.buffer.Unpooled;
import io.netty.channel.Channel;
import io.netty.channel.DefaultMaxMessagesRecvByteBufAllocator;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * One buffer for all of a loop's reads, one for its small writes and one that large replies share. A read is copied out
 * before the next, and a socket nearly always takes a write whole, so they stay in the cache and the allocator stays off the hot path.
 */
final class LoopBuffers {
    /** A socket is read once in a poll, so this bounds the requests that a client adds to a cycle. */
    private static final int USUAL_READ_BYTES = 64 << 10;
    /** A client whose requests are larger than that needs fewer polls for each, and still adds only a few. */
    private static final int LARGE_READ_BYTES = 256 << 10;

    /** Holds the large replies of one cycle. */
    private static final int SHARED_BYTES = 512 << 10;

    /** One channel's claim on the buffer for reads. */
    private final class Reads extends DefaultMaxMessagesRecvByteBufAllocator {
        private final RequestDecoder decoder;

        Reads(RequestDecoder decoder) {
            this.decoder = decoder;
        }

        @Override
        @SuppressWarnings("deprecation") // Netty still asks for the old type of handle.
        public Handle newHandle() {
            return new MaxMessageHandle() {
                @Override
                public ByteBuf allocate(ByteBufAllocator unused) {
                    reads = idle(reads, LARGE_READ_BYTES);
                    // Netty reads as much as is writable.
                    int start = LARGE_READ_BYTES - guess();
                    return reads.setIndex(start, start).retain();
                }

                @Override
                public int guess() {
                    return decoder.expectedRequestBytes() > USUAL_READ_BYTES ? LARGE_READ_BYTES : USUAL_READ_BYTES;
                }
            };
        }
    }

    private @Nullable ByteBuf reads;
    private @Nullable ByteBuf writes;
    private @Nullable ByteBuf shared;
    private int sharedLent;

    /** Not for a TLS channel, whose handler keeps what was read. */
    void readInto(Channel channel, RequestDecoder decoder) {
        channel.config().setRecvByteBufAllocator(NioHalfCloseFix.ifNeeded(new Reads(decoder), channel));
    }

    /** An empty buffer, to be released by whoever it is written to. */
    ByteBuf lendForWriting() {
        writes = idle(writes, OutputBuffer.SMALL_BYTES);
        return writes.retain();
    }

    /** An empty part of the shared buffer. That is full for as long as a socket holds any part, and {@code rest} serves. */
    ByteBuf lendChunk(int capacity, ByteBufAllocator rest) {
        if (shared == null) {
            shared = Unpooled.directBuffer(SHARED_BYTES);
        }
        if (shared.refCnt() == 1) {
            sharedLent = 0;
        }
        if (capacity > SHARED_BYTES - sharedLent) {
            return rest.buffer(capacity);
        }
        ByteBuf chunk = shared.retainedSlice(sharedLent, capacity).clear();
        sharedLent += capacity;
        return chunk;
    }

    void release() {
        Stream.of(reads, writes, shared).filter(Objects::nonNull).forEach(ByteBuf::release);
        reads = null;
        writes = null;
        shared = null;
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
