package dev.tazza.cluster.membership;

import dev.tazza.cluster.topology.Node;
import dev.tazza.cluster.wire.MalformedPacketException;
import dev.tazza.cluster.wire.Message;
import dev.tazza.cluster.wire.PacketReader;
import dev.tazza.cluster.wire.PacketWriter;
import java.util.Collection;
import java.util.Collections;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The links of one node, and the traffic on them. */
public final class Links {
    /** For {@link #dropIncoming}: a type that no message has. */
    public static final int DROP_NONE = -1;

    public static final int DROP_ALL = -2;

    private static final Logger LOG = LoggerFactory.getLogger(Links.class);
    private static final long DEFAULT_UNSENT_LIMIT = Runtime.getRuntime().maxMemory() / 8;
    private static final long SHORTEST_STRANGER_MILLIS = 5000;

    private final Environment environment;
    private final BiConsumer<Link, Message> handler;
    private final Set<Link> open = new LinkedHashSet<>();
    private final Map<Node, Link> outbound = new HashMap<>();
    private final Map<Node, Link> inbound = new HashMap<>();
    private final Set<Link> holding = new LinkedHashSet<>();
    private final Map<Message.Type, Long> sent = new EnumMap<>(Message.Type.class);
    private final Map<Message.Type, Long> received = new EnumMap<>(Message.Type.class);
    private long overflows;
    private long droppedType = DROP_NONE;

    Links(Environment environment, BiConsumer<Link, Message> handler) {
        this.environment = environment;
        this.handler = handler;
    }

    /** Those whose node is known. */
    public List<Link> identified() {
        return open.stream().filter(link -> link.node != null).toList();
    }

    public int count() {
        return open.size();
    }

    public long unsentBytes() {
        return open.stream().mapToLong(Link::unsentBytes).sum();
    }

    /** How many messages of each type, as is the next. */
    public Map<Message.Type, Long> sent() {
        return Collections.unmodifiableMap(sent);
    }

    public Map<Message.Type, Long> received() {
        return Collections.unmodifiableMap(received);
    }

    /** How many links were dropped because too much was unsent. */
    public long overflows() {
        return overflows;
    }

    /** For tests: ignores the messages of one type, by its number. */
    public void dropIncoming(long type) {
        droppedType = type;
    }

    public Network.Receiver accept(Network.Socket socket) {
        Link link = new Link(this, true, environment.now());
        link.attach(socket);
        open.add(link);
        return link;
    }

    public void close(@Nullable Link link) {
        if (link != null && open.remove(link)) {
            link.socket().close();
            link.discard();
            if (link.node != null && directed(link).remove(link.node, link) && !link.isInbound()) {
                link.node.contact.connected = false;
            }
        }
    }

    @Nullable
    Link to(Node node) {
        return outbound.get(node);
    }

    Link dial(Node node) {
        Link link = new Link(this, false, environment.now());
        link.attach(environment
                .network()
                .connect(node.address().ip(), node.address().busPort(), link));
        open.add(link);
        identify(link, node);
        return link;
    }

    /** A node has one link each way, so an older one is one that it has given up. */
    void identify(Link link, Node node) {
        if (link.node != node) {
            directed(link).remove(link.node, link);
            close(directed(link).get(node));
            directed(link).put(node, link);
            link.node = node;
        }
    }

    void closeBoth(Node node) {
        close(outbound.get(node));
        close(inbound.get(node));
    }

    void send(Link link, Message message) {
        hold(link, message.type(), encode(message));
    }

    /** Leaves out those that have no link just now, and the handshakes. */
    void send(Collection<Node> nodes, Message message) {
        byte[] packet = null;
        for (Node node : nodes) {
            Link link = outbound.get(node);
            if (link != null && !node.isHandshake()) {
                packet = packet == null ? encode(message) : packet;
                hold(link, message.type(), packet);
            }
        }
    }

    /** Lets the held packets go. If they tell of what could not be saved, they are dropped. */
    void release(boolean saved) {
        if (!holding.isEmpty()) {
            holding.forEach(saved ? Link::flush : Link::discard);
            holding.clear();
        }
    }

    /** Drops the links that are backed up, and those of strangers who have fallen silent. */
    void tick() {
        long silentSince = environment.now() - Math.max(SHORTEST_STRANGER_MILLIS, 2 * environment.nodeTimeout());
        for (Link link : List.copyOf(open)) {
            dropIfBackedUp(link);
            if (link.node == null && link.heardAt < silentSince) {
                close(link);
            }
        }
    }

    void heard(Link link) {
        link.heardAt = environment.now();
        if (link.node != null && link.isInbound()) {
            link.node.contact.heardAt = link.heardAt;
        }
    }

    void received(Link link, byte[] packet) {
        Message message;
        try {
            message = PacketReader.read(packet, environment.network().isTls());
        } catch (MalformedPacketException e) {
            LOG.warn("Dropping the cluster link with {} for a bad packet: {}", peer(link), e.getMessage());
            close(link);
            return;
        }
        if (message != null) {
            received.merge(message.type(), 1L, Long::sum);
            if (droppedType != DROP_ALL && droppedType != message.type().number()) {
                link.heardAt = environment.now();
                handler.accept(link, message);
            }
        }
    }

    private void dropIfBackedUp(Link link) {
        long limit = environment.settings().clusterLinkSendbufLimit.get();
        if (open.contains(link)
                && Long.compareUnsigned(link.unsentBytes(), limit == 0 ? DEFAULT_UNSENT_LIMIT : limit) > 0) {
            LOG.warn("Dropping the cluster link with {}, on which {} bytes are unsent", peer(link), link.unsentBytes());
            overflows++;
            close(link);
        }
    }

    private void hold(Link link, Message.Type type, byte[] packet) {
        // A script could publish without end before the next tick.
        dropIfBackedUp(link);
        if (open.contains(link)) {
            link.hold(packet);
            holding.add(link);
            sent.merge(type, 1L, Long::sum);
        }
    }

    private byte[] encode(Message message) {
        return PacketWriter.write(message, environment.network().isTls());
    }

    private Map<Node, Link> directed(Link link) {
        return link.isInbound() ? inbound : outbound;
    }

    private static Object peer(Link link) {
        return link.node != null ? link.node : link.socket().remoteIp();
    }
}
