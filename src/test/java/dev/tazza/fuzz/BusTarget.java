package dev.tazza.fuzz;

import static dev.tazza.fuzz.NodesFileTarget.ME;
import static dev.tazza.fuzz.NodesFileTarget.PRIMARY;
import static dev.tazza.fuzz.NodesFileTarget.REPLICA;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.junit.jupiter.api.Assertions.assertDoesNotThrow;
import static org.junit.jupiter.api.Assertions.assertNotNull;

import dev.tazza.bytes.Slice;
import dev.tazza.cluster.bus.PacketFramer;
import dev.tazza.cluster.membership.Environment;
import dev.tazza.cluster.membership.Host;
import dev.tazza.cluster.membership.Member;
import dev.tazza.cluster.membership.Network;
import dev.tazza.cluster.topology.Address;
import dev.tazza.cluster.topology.NodesFileParser;
import dev.tazza.cluster.topology.Topology;
import dev.tazza.cluster.wire.MalformedPacketException;
import dev.tazza.cluster.wire.Message;
import dev.tazza.cluster.wire.NodeFlags;
import dev.tazza.cluster.wire.PacketReader;
import dev.tazza.cluster.wire.PacketWriter;
import dev.tazza.config.ClusterSettings;
import dev.tazza.config.Settings;
import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;

/** The bytes of a link of the cluster bus, given to a node. Whatever they are, it goes on, and can start from its file. */
final class BusTarget implements FuzzTarget {
    /** Every connection, and a server with nothing in it. */
    private static final class Surroundings implements Network, Network.Socket, Host {
        boolean closed;
        long nowMillis = 1_700_000_000_000L;

        @Override
        public Network.Socket connect(String host, int port, Receiver receiver) {
            return new Surroundings();
        }

        @Override
        public boolean isTls() {
            return false;
        }

        @Override
        public void send(byte[] packet) {
            assertNotNull(assertDoesNotThrow(() -> PacketReader.read(packet, false)));
        }

        @Override
        public long unsentBytes() {
            return 0;
        }

        @Override
        public void close() {
            closed = true;
        }

        @Override
        public String remoteIp() {
            return "10.0.0.2";
        }

        @Override
        public String localIp() {
            return "10.0.0.1";
        }

        @Override
        public long replicationOffset() {
            return 1;
        }

        @Override
        public long millisOutOfTouch() {
            return 0;
        }

        @Override
        public boolean hasDiverged() {
            return false;
        }

        @Override
        public void pauseWrites(boolean pause) {}

        @Override
        public boolean areWritesPaused() {
            return false;
        }

        @Override
        public void deliver(Message.Publication publication, boolean toShard) {}

        @Override
        public void lostSlot(int slot) {}

        @Override
        public void reconfigured() {}

        @Override
        public void save(String nodesFile) {
            assertDoesNotThrow(() -> NodesFileParser.parse(nodesFile, false), nodesFile);
        }
    }

    private final ClusterSettings settings = new Settings().cluster;

    @Override
    public List<String> seeds() {
        Message.Gossip known = new Message.Gossip(
                REPLICA, new Address("::1", 6380, 0, 16_380), NodeFlags.REPLICA | NodeFlags.SUSPECTED, 1, 2);
        Message.Gossip unknown =
                new Message.Gossip("d".repeat(40), new Address("10.0.0.4", 1, 2, 3), NodeFlags.PRIMARY, 0, 0);
        Message.Heartbeat heartbeat = new Message.Heartbeat(
                List.of(known, unknown), new Message.Extensions("host", "name", PRIMARY, ME, Map.of(REPLICA, 60L)));
        Message.Publication publication = new Message.Publication(Slice.of("channel"), Slice.of("payload"));
        return List.of(
                packet(Message.Type.PING, PRIMARY, null, heartbeat),
                packet(Message.Type.MEET, "e".repeat(40), null, heartbeat),
                packet(Message.Type.PONG, PRIMARY, REPLICA, heartbeat)
                        + packet(Message.Type.PONG, REPLICA, null, heartbeat),
                packet(Message.Type.FAIL, PRIMARY, null, new Message.Failure(REPLICA)),
                packet(Message.Type.PUBLISH, PRIMARY, null, publication),
                packet(Message.Type.UPDATE, PRIMARY, null, new Message.Update(REPLICA, 9, slots())),
                packet(Message.Type.VOTE_REQUEST, REPLICA, PRIMARY, new Message.Empty()),
                packet(Message.Type.PING, REPLICA, ME, heartbeat)
                        + packet(Message.Type.MANUAL_FAILOVER, REPLICA, ME, new Message.Empty()));
    }

    @Override
    public boolean accepts(String input) {
        Surroundings around = new Surroundings();
        Topology topology = assertDoesNotThrow(() -> NodesFileParser.parse(NodesFileTarget.FILE, false));
        Member member = new Member(
                topology,
                new Environment(settings, () -> 10, () -> around.nowMillis, new SplittableRandom(1), around, around));
        Network.Receiver link = member.links().accept(around);
        PacketFramer framer = new PacketFramer();
        ByteBuf bytes = Unpooled.wrappedBuffer(input.getBytes(ISO_8859_1));
        try {
            for (byte[] packet; !around.closed && (packet = framer.next(bytes, 1 << 20)) != null; ) {
                link.received(packet);
                around.nowMillis += 1000;
                member.tick();
                member.settle();
            }
        } catch (MalformedPacketException e) {
            return false;
        }
        return !around.closed;
    }

    private static String packet(Message.Type type, String id, String primaryId, Message.Body body) {
        Message.Sender sender = new Message.Sender(
                id,
                new Address("", 6379, 0, 16_379),
                primaryId,
                4,
                4,
                100,
                slots(),
                primaryId == null ? NodeFlags.PRIMARY : NodeFlags.REPLICA,
                false,
                Message.Sender.TAKES_EXTENSIONS);
        return new String(PacketWriter.write(new Message(type, sender, body), false), ISO_8859_1);
    }

    private static BitSet slots() {
        BitSet slots = new BitSet();
        slots.set(50, 401);
        return slots;
    }
}
