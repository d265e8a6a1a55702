package dev.tazza.cluster.wire;

import dev.tazza.bytes.Slice;
import dev.tazza.cluster.topology.Address;
import dev.tazza.cluster.topology.Node;
import dev.tazza.config.ClusterSettings;
import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Turns the bytes that {@link Layout} describes into a message, and trusts none of them. */
public final class PacketReader {
    /** As much of a packet as {@link #length} needs. */
    public static final int PREFIX_BYTES = Layout.TYPE_OFFSET + Short.BYTES;

    /** Holds as much gossip as the count in the header can number. */
    private static final int MAX_CONTROL_BYTES = 8 << 20;
    /** Far more than a cluster can use up, and far from overflowing. */
    public static final long MAX_EPOCH = 1L << 62;

    private static final List<Message.Type> TYPES = List.of(Message.Type.values());

    private final ByteBuffer in;
    private final boolean tlsFirst;
    private int gossipCount;
    private int extensionCount;

    private PacketReader(byte[] packet, boolean tlsFirst) {
        in = ByteBuffer.wrap(packet);
        this.tlsFirst = tlsFirst;
    }

    /** The length of the packet that begins with {@code prefix}. Only one that carries users' data may be long. */
    public static int length(byte[] prefix, int maxDataBytes) throws MalformedPacketException {
        ByteBuffer start = ByteBuffer.wrap(prefix);
        require(prefix.length >= PREFIX_BYTES && start.getInt(0) == Layout.SIGNATURE, "it lacks the signature");
        int length = start.getInt(Layout.LENGTH_OFFSET);
        Message.Type type = typeOf(prefix);
        boolean data =
                type == Message.Type.PUBLISH || type == Message.Type.PUBLISH_TO_SHARD || type == Message.Type.MODULE;
        require(
                length >= Layout.HEADER_BYTES && length <= (data ? maxDataBytes : MAX_CONTROL_BYTES),
                "its length is out of range");
        return length;
    }

    /**
     * Gives null for a packet of a version or a type that is not known. A publication is on loan from the packet.
     *
     * @param tlsFirst see {@link PacketWriter#write}
     */
    public static @Nullable Message read(byte[] packet, boolean tlsFirst) throws MalformedPacketException {
        require(length(packet, Integer.MAX_VALUE) == packet.length, "its length is wrong");
        try {
            return new PacketReader(packet, tlsFirst).message();
        } catch (BufferUnderflowException e) {
            throw new MalformedPacketException("it is too short for what it holds");
        }
    }

    private @Nullable Message message() throws MalformedPacketException {
        Message.Type type = typeOf(in.array());
        skip(Layout.LENGTH_OFFSET + Integer.BYTES);
        if (in.getChar() != Layout.VERSION || type == null) {
            return null;
        }
        Message.Sender sender = sender();
        Message.Body body = switch (type) {
            case PING, PONG, MEET -> new Message.Heartbeat(gossip(), extensions());
            case FAIL -> new Message.Failure(id());
            case PUBLISH, PUBLISH_TO_SHARD -> publication();
            case UPDATE -> update();
            case VOTE_REQUEST, VOTE, MANUAL_FAILOVER, MODULE -> new Message.Empty();
        };
        require(!in.hasRemaining() || type == Message.Type.MODULE, "it is too long for what it holds");
        return new Message(type, sender, body);
    }

    private Message.Sender sender() throws MalformedPacketException {
        int port = in.getChar();
        skip(Short.BYTES);
        gossipCount = in.getChar();
        long currentEpoch = epoch();
        long configEpoch = epoch();
        long offset = in.getLong();
        String id = id();
        BitSet slots = slots();
        String primaryId = text(Node.ID_LENGTH);
        require(
                primaryId.isEmpty() || (Node.isId(primaryId) && !primaryId.equals(id)),
                "its primary is not another node");
        String ip = ip();
        extensionCount = in.getChar();
        skip(Layout.UNUSED_HEADER_BYTES);
        int otherPort = in.getChar();
        Address address = Address.of(ip, port, otherPort, in.getChar(), tlsFirst);
        int flags = in.getChar();
        boolean down = in.get() != 0;
        int marks = in.get() & 0xFF;
        skip(Short.BYTES);
        return new Message.Sender(
                id,
                address,
                primaryId.isEmpty() ? null : primaryId,
                currentEpoch,
                configEpoch,
                offset,
                slots,
                flags,
                down,
                marks);
    }

    private List<Message.Gossip> gossip() throws MalformedPacketException {
        List<Message.Gossip> entries = new ArrayList<>();
        while (entries.size() < gossipCount) {
            String id = id();
            long pingedAt = Integer.toUnsignedLong(in.getInt());
            long pongAt = Integer.toUnsignedLong(in.getInt());
            String ip = ip();
            int port = in.getChar();
            int busPort = in.getChar();
            int flags = in.getChar();
            entries.add(new Message.Gossip(
                    id, Address.of(ip, port, in.getChar(), busPort, tlsFirst), flags, pingedAt, pongAt));
            skip(Short.BYTES);
        }
        return entries;
    }

    private Message.Extensions extensions() throws MalformedPacketException {
        String hostname = "";
        String humanName = "";
        String shardId = "";
        String secret = "";
        Map<String, Long> forgotten = new LinkedHashMap<>();
        for (int i = 0; i < extensionCount; i++) {
            int length = in.getInt();
            int type = in.getChar();
            skip(Short.BYTES);
            int content = length - Layout.EXTENSION_HEADER_BYTES;
            require(
                    length > 0 && length % Layout.EXTENSION_ALIGNMENT == 0 && content <= in.remaining(),
                    "an extension has a wrong length");
            in.limit(in.position() + content);
            switch (type) {
                case Layout.HOSTNAME -> hostname = name(ClusterSettings.HOSTNAME);
                case Layout.HUMAN_NAME -> humanName = name(ClusterSettings.NODE_NAME);
                case Layout.FORGOTTEN_NODE -> forgotten.put(id(), in.getLong());
                case Layout.SHARD_ID -> shardId = id();
                case Layout.REDIS_SECRET -> secret = text(in.remaining());
                default -> {}
            }
            in.position(in.limit()).limit(in.capacity());
        }
        return new Message.Extensions(hostname, humanName, shardId, Node.isId(secret) ? secret : "", forgotten);
    }

    private Message.Publication publication() {
        int channelLength = in.getInt();
        int payloadLength = in.getInt();
        return new Message.Publication(bytes(channelLength), bytes(payloadLength));
    }

    private Message.Update update() throws MalformedPacketException {
        long configEpoch = epoch();
        return new Message.Update(id(), configEpoch, slots());
    }

    private long epoch() throws MalformedPacketException {
        long epoch = in.getLong();
        require(epoch >= 0 && epoch <= MAX_EPOCH, "an epoch is out of range");
        return epoch;
    }

    private String id() throws MalformedPacketException {
        String id = text(Node.ID_LENGTH);
        require(Node.isId(id), "an ID is not letters and digits");
        return id;
    }

    private String ip() throws MalformedPacketException {
        String ip = text(Layout.IP_BYTES);
        require(Address.IP.matcher(ip).matches(), "an address is neither an IP nor a host name");
        return ip;
    }

    /** Servers differ in the names that they allow. One that is not safe in a file or a log counts as none. */
    private String name(Pattern allowed) {
        String name = text(in.remaining());
        return name.length() <= ClusterSettings.MAX_NAME_LENGTH
                        && allowed.matcher(name).matches()
                ? name
                : "";
    }

    private BitSet slots() {
        int start = skip(Layout.SLOTS_BYTES);
        return BitSet.valueOf(in.slice(start, Layout.SLOTS_BYTES));
    }

    private String text(int width) {
        Slice field = bytes(width);
        int length = 0;
        while (length < width && field.at(length) != 0) {
            length++;
        }
        return field.abbreviate(length);
    }

    private Slice bytes(int length) {
        return new Slice().set(in.array(), skip(length), length);
    }

    /** Returns where it was. */
    private int skip(int length) {
        if (length < 0 || length > in.remaining()) {
            throw new BufferUnderflowException();
        }
        return in.position(in.position() + length).position() - length;
    }

    private static Message.@Nullable Type typeOf(byte[] packet) {
        int number = ByteBuffer.wrap(packet).getChar(Layout.TYPE_OFFSET);
        return number < TYPES.size() ? TYPES.get(number) : null;
    }

    private static void require(boolean sound, String otherwise) throws MalformedPacketException {
        if (!sound) {
            throw new MalformedPacketException(otherwise);
        }
    }
}
