package dev.tazza.net;

import io.netty.channel.Channel;
import io.netty.channel.RecvByteBufAllocator;
import io.netty.channel.socket.ChannelInputShutdownEvent;
import io.netty.channel.socket.nio.NioDomainSocketChannel;

/**
 * Lets a Unix socket stay open for replies after its peer has half-closed. Netty 4.2.21's NIO transport heeds
 * {@code ALLOW_HALF_CLOSURE} only for TCP, and closes any other socket at the end of its input. It learns of that end
 * from the allocator's handle, so this hides the end there and reports it as TCP would.
 */
record NioHalfCloseFix(RecvByteBufAllocator reads, Channel channel) implements RecvByteBufAllocator {
    static RecvByteBufAllocator ifNeeded(RecvByteBufAllocator reads, Channel channel) {
        return channel instanceof NioDomainSocketChannel ? new NioHalfCloseFix(reads, channel) : reads;
    }

    @Override
    @SuppressWarnings("deprecation") // Netty still asks for the old type of handle.
    public Handle newHandle() {
        return new DelegatingHandle(reads.newHandle()) {
            @Override
            public void lastBytesRead(int bytes) {
                super.lastBytesRead(Math.max(0, bytes));
                if (bytes < 0) {
                    channel.config().setAutoRead(false);
                    channel.eventLoop()
                            .execute(() ->
                                    channel.pipeline().fireUserEventTriggered(ChannelInputShutdownEvent.INSTANCE));
                }
            }
        };
    }
}
