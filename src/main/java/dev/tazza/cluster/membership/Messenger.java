package dev.tazza.cluster.membership;

import dev.tazza.cluster.topology.Contact;
import dev.tazza.cluster.topology.Node;
import dev.tazza.cluster.topology.Topology;
import dev.tazza.cluster.wire.Message;
import dev.tazza.cluster.wire.NodeFlags;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Composes what this node says: its account of itself, and its gossip about the others. */
final class Messenger {
    private static final int LEAST_GOSSIP = 3;
    /** A peer that asks without reading the answers gets no more of them. */
    private static final long UNREAD_ANSWER_BYTES = 1 << 20;

    /** Whether the cluster is down in this node's view. */
    boolean clusterDown = true;

    /**
     * Redis's nodes let each other in with the lowest secret that any node has made up. This node passes that on, so that
     * they agree wherever it stands between them, but lets no one in with it.
     */
    String secret;

    private final Topology topology;
    private final Environment environment;
    private final Links links;
    private final Blacklist blacklist;

    Messenger(Topology topology, Environment environment, Links links, Blacklist blacklist) {
        secret = Node.randomId(environment.random());
        this.topology = topology;
        this.environment = environment;
        this.links = links;
        this.blacklist = blacklist;
    }

    void hearSecret(String other) {
        if (!other.isEmpty() && other.compareTo(secret) < 0) {
            secret = other;
        }
    }

    void ping(Node node) {
        Link link = links.to(node);
        if (link != null) {
            if (node.contact.pingedAt == Contact.NEVER) {
                node.contact.pingedAt = environment.now();
            }
            heartbeat(link, node.contact.meeting ? Message.Type.MEET : Message.Type.PING, node.contact.takesExtensions);
        }
    }

    void answer(Link link, Message.Sender asker) {
        if (link.unsentBytes() < UNREAD_ANSWER_BYTES) {
            heartbeat(link, Message.Type.PONG, asker.has(Message.Sender.TAKES_EXTENSIONS));
        }
    }

    /** A pong that no one asked for, which spreads news sooner than the next ping would. */
    void announce(Collection<Node> nodes) {
        for (Node node : nodes) {
            Link link = links.to(node);
            if (link != null && !node.isHandshake()) {
                heartbeat(link, Message.Type.PONG, node.contact.takesExtensions);
            }
        }
    }

    void send(Collection<Node> nodes, Message.Type type, Message.Body body) {
        links.send(nodes, new Message(type, describeMyself(0), body));
    }

    void requestVotes(boolean forced) {
        Message.Sender myself = describeMyself(forced ? Message.Sender.FORCED : 0);
        links.send(topology.nodes(), new Message(Message.Type.VOTE_REQUEST, myself, new Message.Empty()));
    }

    /** Tells the node on a link what {@code owner} holds. */
    void update(Link link, Node owner) {
        Message.Update update = new Message.Update(owner.id(), owner.configEpoch(), owner.slots());
        links.send(link, new Message(Message.Type.UPDATE, describeMyself(0), update));
    }

    private void heartbeat(Link link, Message.Type type, boolean takesExtensions) {
        Node myself = topology.myself();
        // To Redis, a heartbeat without a host name says that there is none any more.
        Message.Extensions extensions = takesExtensions || !myself.hostname().isEmpty()
                ? new Message.Extensions(
                        myself.hostname(),
                        myself.humanName(),
                        myself.shardId(),
                        link.node != null && link.node.contact.takesSecret ? secret : "",
                        blacklist.remaining())
                : Message.Extensions.NONE;
        links.send(link, new Message(type, describeMyself(0), new Message.Heartbeat(gossip(link.node), extensions)));
    }

    private Message.Sender describeMyself(int marks) {
        Node myself = topology.myself();
        Node primary = myself.primary();
        Host host = environment.host();
        return new Message.Sender(
                myself.id(),
                myself.address().withIp(environment.settings().clusterAnnounceIp.get()),
                primary == null ? null : primary.id(),
                topology.currentEpoch(),
                myself.shardPrimary().configEpoch(),
                host.replicationOffset(),
                myself.shardPrimary().slots(),
                NodeFlags.of(myself) | NodeFlags.MYSELF,
                clusterDown,
                marks
                        | Message.Sender.TAKES_EXTENSIONS
                        | (myself.isPrimary() && host.areWritesPaused() ? Message.Sender.PAUSED : 0));
    }

    /**
     * Every node that seems to have failed, so that reports gather fast, and a random tenth of the rest. A node hears from
     * each other one about four times while a report is good, so a tenth reaches all with room to spare.
     */
    private List<Message.Gossip> gossip(@Nullable Node listener) {
        List<Message.Gossip> entries = new ArrayList<>();
        List<Node> healthy = new ArrayList<>(topology.nodes().size());
        for (Node node : topology.nodes()) {
            if (node == topology.myself()
                    || node == listener
                    || node.isHandshake()
                    || !node.address().isKnown()) {
                continue;
            }
            if (!node.isHealthy()) {
                entries.add(describe(node));
            } else if (node.contact.connected || node.hasSlots()) {
                healthy.add(node);
            }
        }
        long wanted = Math.max(
                LEAST_GOSSIP,
                topology.nodes().size()
                        * environment.settings().clusterMessageGossipPerc.get()
                        / 100);
        for (int i = 0; i < Math.min(wanted, healthy.size()); i++) {
            Collections.swap(healthy, i, environment.random().nextInt(i, healthy.size()));
            entries.add(describe(healthy.get(i)));
        }
        return entries;
    }

    private static Message.Gossip describe(Node node) {
        return new Message.Gossip(
                node.id(),
                node.address(),
                NodeFlags.of(node),
                node.contact.pingedAt / 1000,
                node.contact.pongAt / 1000);
    }
}
