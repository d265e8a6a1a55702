package dev.tazza.cluster.wire;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.tazza.bytes.Slice;
import dev.tazza.cluster.topology.Address;
import dev.tazza.cluster.topology.Node;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;

/** Turns a message into the bytes that {@link Layout} describes. */
public final class PacketWriter {
    private record Extension(int type, Slice content) {
        int length() {
            return Layout.EXTENSION_HEADER_BYTES
                    + ((content.length() + Layout.EXTENSION_ALIGNMENT - 1) & -Layout.EXTENSION_ALIGNMENT);
        }
    }

    private final Message message;
    private final boolean tlsFirst;
    private final List<Message.Gossip> gossip;
    private final List<Extension> extensions;
    private final ByteBuffer out;

    private PacketWriter(Message message, boolean tlsFirst) {
        this.message = message;
        this.tlsFirst = tlsFirst;
        gossip = message.body() instanceof Message.Heartbeat beat ? beat.gossip() : List.of();
        extensions = message.body() instanceof Message.Heartbeat beat ? list(beat.extensions()) : List.of();
        out = ByteBuffer.allocate(Layout.HEADER_BYTES + bodyLength());
    }

    /** {@code tlsFirst} says whether the bus runs over TLS, which decides the order of a node's two ports. */
    public static byte[] write(Message message, boolean tlsFirst) {
        PacketWriter writer = new PacketWriter(message, tlsFirst);
        writer.header();
        writer.body();
        return writer.out.array();
    }

    private int bodyLength() {
        if (message.body() instanceof Message.Failure) {
            return Node.ID_LENGTH;
        } else if (message.body() instanceof Message.Update) {
            return Long.BYTES + Node.ID_LENGTH + Layout.SLOTS_BYTES;
        } else if (message.body() instanceof Message.Publication publication) {
            return 2 * Integer.BYTES
                    + publication.channel().length()
                    + publication.payload().length();
        }
        return gossip.size() * Layout.GOSSIP_BYTES
                + extensions.stream().mapToInt(Extension::length).sum();
    }

    private void header() {
        Message.Sender sender = message.sender();
        out.putInt(Layout.SIGNATURE).putInt(out.capacity());
        shorts(Layout.VERSION, sender.address().port(tlsFirst), message.type().number(), gossip.size());
        out.putLong(sender.currentEpoch()).putLong(sender.configEpoch()).putLong(sender.offset());
        text(sender.id(), Node.ID_LENGTH);
        padded(sender.slots().toByteArray(), Layout.SLOTS_BYTES);
        text(Objects.requireNonNullElse(sender.primaryId(), ""), Node.ID_LENGTH);
        text(sender.address().ip(), Layout.IP_BYTES);
        shorts(extensions.size());
        text("", Layout.UNUSED_HEADER_BYTES);
        shorts(sender.address().port(!tlsFirst), sender.address().busPort(), sender.flags());
        out.put((byte) (sender.clusterDown() ? 1 : 0))
                .put((byte) sender.marks())
                .putShort((short) 0);
    }

    private void body() {
        if (message.body() instanceof Message.Failure failure) {
            text(failure.nodeId(), Node.ID_LENGTH);
        } else if (message.body() instanceof Message.Update update) {
            out.putLong(update.configEpoch());
            text(update.nodeId(), Node.ID_LENGTH);
            padded(update.slots().toByteArray(), Layout.SLOTS_BYTES);
        } else if (message.body() instanceof Message.Publication publication) {
            Slice channel = publication.channel();
            Slice payload = publication.payload();
            out.putInt(channel.length()).putInt(payload.length());
            out.put(channel.array(), channel.offset(), channel.length());
            out.put(payload.array(), payload.offset(), payload.length());
        }
        gossip.forEach(this::gossip);
        for (Extension extension : extensions) {
            out.putInt(extension.length());
            shorts(extension.type, 0);
            padded(extension.content.toBytes(), extension.length() - Layout.EXTENSION_HEADER_BYTES);
        }
    }

    private void gossip(Message.Gossip entry) {
        Address address = entry.address();
        text(entry.id(), Node.ID_LENGTH);
        out.putInt((int) entry.pingedAt()).putInt((int) entry.pongAt());
        text(address.ip(), Layout.IP_BYTES);
        shorts(address.port(tlsFirst), address.busPort(), entry.flags(), address.port(!tlsFirst), 0);
    }

    private static List<Extension> list(Message.Extensions given) {
        List<Extension> list = new ArrayList<>();
        if (!given.hostname().isEmpty()) {
            list.add(new Extension(Layout.HOSTNAME, Slice.of(given.hostname() + "\0")));
        }
        if (!given.humanName().isEmpty()) {
            list.add(new Extension(Layout.HUMAN_NAME, Slice.of(given.humanName() + "\0")));
        }
        given.forgotten()
                .forEach((id, seconds) -> list.add(new Extension(Layout.FORGOTTEN_NODE, forgotten(id, seconds))));
        if (!given.shardId().isEmpty()) {
            list.add(new Extension(Layout.SHARD_ID, Slice.of(given.shardId())));
        }
        if (!given.secret().isEmpty()) {
            list.add(new Extension(Layout.REDIS_SECRET, Slice.of(given.secret())));
        }
        return list;
    }

    private static Slice forgotten(String id, long seconds) {
        ByteBuffer content = ByteBuffer.allocate(Node.ID_LENGTH + Long.BYTES);
        return Slice.of(content.put(id.getBytes(ISO_8859_1)).putLong(seconds).array());
    }

    private void shorts(int... values) {
        for (int value : values) {
            out.putShort((short) value);
        }
    }

    private void text(String text, int width) {
        padded(text.getBytes(ISO_8859_1), width);
    }

    private void padded(byte[] bytes, int width) {
        out.put(bytes).position(out.position() + width - bytes.length);
    }
}
