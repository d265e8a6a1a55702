package dev.tazza.cluster.bus;

import dev.tazza.cluster.wire.MalformedPacketException;
import dev.tazza.cluster.wire.PacketReader;
import io.netty.buffer.ByteBuf;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Cuts a stream into packets. A packet gets room as its bytes come, so a length that is only claimed costs nothing. */
public final class PacketFramer {
    private static final int FIRST_ROOM_BYTES = 64 << 10;

    private byte[] packet = new byte[PacketReader.PREFIX_BYTES];
    private int filled;
    /** Zero until the prefix is whole. */
    private int length;

    /** Takes bytes up to the end of the next packet, and returns that; or takes them all, and returns null. */
    public byte @Nullable [] next(ByteBuf input, int maxDataBytes) throws MalformedPacketException {
        while (input.isReadable()) {
            int taken = Math.min(input.readableBytes(), packet.length - filled);
            input.readBytes(packet, filled, taken);
            filled += taken;
            if (filled == length) {
                byte[] whole = packet;
                packet = new byte[PacketReader.PREFIX_BYTES];
                filled = 0;
                length = 0;
                return whole;
            }
            if (filled == packet.length) {
                length = length == 0 ? PacketReader.length(packet, maxDataBytes) : length;
                packet = Arrays.copyOf(packet, (int) Math.min(length, Math.max(FIRST_ROOM_BYTES, 2L * filled)));
            }
        }
        return null;
    }
}
