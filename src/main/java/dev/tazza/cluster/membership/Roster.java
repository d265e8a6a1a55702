package dev.tazza.cluster.membership;

import dev.tazza.cluster.topology.Address;
import dev.tazza.cluster.topology.Node;
import dev.tazza.cluster.topology.Topology;
import dev.tazza.cluster.wire.Message;
import dev.tazza.cluster.wire.NodeFlags;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Who is in the cluster, and where. A node joins in one of two ways: an operator's MEET starts a handshake with an
 * address, or a node that is already trusted tells of it. A stranger's ping is answered and otherwise ignored, so two
 * clusters never merge by accident.
 */
final class Roster {
    private static final Logger LOG = LoggerFactory.getLogger(Roster.class);
    private static final long SHORTEST_HANDSHAKE_MILLIS = 1000;
    /** Four times the size that the protocol is meant for. */
    private static final int MAX_NODES = 4096;

    private final Topology topology;
    private final Environment environment;
    private final Links links;
    private final Blacklist blacklist;

    Roster(Topology topology, Environment environment, Links links, Blacklist blacklist) {
        this.topology = topology;
        this.environment = environment;
        this.links = links;
        this.blacklist = blacklist;
    }

    /**
     * Returns false if the cluster is full.
     *
     * @param introduce whether the other node has yet to be asked to take this one in
     */
    boolean beginHandshake(Address address, boolean introduce) {
        boolean begun = topology.nodes().stream()
                .anyMatch(node -> node.isHandshake() && node.address().equals(address));
        if (begun || isFull()) {
            return begun;
        }
        Node node = topology.addHandshake(Node.randomId(environment.random()), address);
        node.contact.knownSince = environment.now();
        node.contact.meeting = introduce;
        return true;
    }

    /** Works out who is speaking on a link. Gives null for a stranger, and for a message that is not to be believed. */
    @Nullable
    Node identify(Link link, Message message) {
        Node known = topology.find(message.sender().id());
        if (known != null && known.isHandshake()) {
            return null;
        }
        return link.isInbound() ? identifyCaller(link, message, known) : identifyCalled(link, message, known);
    }

    /** Takes in a node that a trusted one has told of, or follows one that has moved to where this node cannot see it. */
    void hearOf(Message.Gossip gossip) {
        Node node = topology.find(gossip.id());
        if (!gossip.address().isKnown() || (gossip.flags() & (NodeFlags.NO_ADDRESS | NodeFlags.HANDSHAKE)) != 0) {
            return;
        }
        if (node == null && !blacklist.contains(gossip.id()) && !isFull()) {
            node = topology.add(gossip.id(), gossip.address());
            if ((gossip.flags() & NodeFlags.REPLICA) != 0) {
                topology.makeReplica(node, null);
            }
        } else if (node != null
                && !node.isHealthy()
                && (gossip.flags() & (NodeFlags.SUSPECTED | NodeFlags.FAILED)) == 0) {
            move(node, gossip.address());
        }
    }

    /** What a node says of its names and of the nodes that it has forgotten. */
    void hearExtensions(Node sender, Message.Extensions extensions) {
        if (!extensions.equals(Message.Extensions.NONE)) {
            topology.names(sender, extensions.hostname(), extensions.humanName());
        }
        extensions.forgotten().forEach((id, seconds) -> {
            Node node = topology.find(id);
            if (node != null
                    && node != sender
                    && node != topology.myself()
                    && node != topology.myself().primary()) {
                forget(node, seconds);
            }
        });
    }

    void forget(Node node, long seconds) {
        blacklist.add(node.id(), seconds);
        remove(node);
    }

    boolean wasForgotten(String id) {
        return blacklist.contains(id);
    }

    void forgetAll() {
        topology.others().forEach(this::remove);
        blacklist.clear();
    }

    void tick() {
        long begunBefore = environment.now() - Math.max(SHORTEST_HANDSHAKE_MILLIS, environment.nodeTimeout());
        for (Node node : topology.others()) {
            if (node.isHandshake() && node.contact.knownSince < begunBefore) {
                LOG.warn(
                        "The node at {}:{} has not answered the handshake",
                        node.address().ip(),
                        node.address().busPort());
                remove(node);
            }
        }
    }

    private @Nullable Node identifyCaller(Link link, Message message, @Nullable Node known) {
        boolean meet = message.type() == Message.Type.MEET;
        boolean asking = meet || message.type() == Message.Type.PING;
        Node myself = topology.myself();
        if (asking
                && (meet || !myself.address().isKnown())
                && environment.settings().clusterAnnounceIp.isEmpty()) {
            // Only the others can tell at which of its addresses a node is reached.
            topology.address(myself, myself.address().withIp(link.socket().localIp()));
        }
        Address claimed = message.sender().address();
        Address address =
                claimed.isKnown() ? claimed : claimed.withIp(link.socket().remoteIp());
        if (known == null && meet) {
            beginHandshake(address, false);
        }
        if (known == null || known == myself) {
            return null;
        }
        links.identify(link, known);
        // It has dialled back, so it has taken the MEET.
        known.contact.meeting = false;
        if (asking) {
            move(known, address);
        }
        return known;
    }

    private @Nullable Node identifyCalled(Link link, Message message, @Nullable Node known) {
        Node called = link.node();
        if (called.isHandshake()) {
            return message.type() == Message.Type.PONG ? completeHandshake(link, message.sender(), known) : null;
        }
        if (known != called) {
            LOG.info("Another node answers at the address of {}, which now has none", called);
            topology.address(called, Address.NONE);
            links.close(link);
            return null;
        }
        return called;
    }

    private @Nullable Node completeHandshake(Link link, Message.Sender sender, @Nullable Node known) {
        Node handshake = link.node();
        Address address = sender.address().isKnown()
                ? sender.address()
                : sender.address().withIp(handshake.address().ip());
        if (known != null) {
            remove(handshake);
            if (known != topology.myself() && !known.contact.connected) {
                move(known, address);
            }
            return null;
        }
        Node node = topology.add(sender.id(), address);
        node.contact.meeting = handshake.contact.meeting;
        links.identify(link, node);
        remove(handshake);
        return node;
    }

    private void move(Node node, Address address) {
        Address former = node.address();
        if (!former.equals(address) && address.isKnown()) {
            LOG.info(
                    "Node {} is now at {}:{}",
                    node,
                    address.ip(),
                    address.port(environment.network().isTls()));
            topology.address(node, address);
            links.close(links.to(node));
        }
    }

    private void remove(Node node) {
        links.closeBoth(node);
        topology.remove(node);
    }

    private boolean isFull() {
        return topology.nodes().size() >= MAX_NODES;
    }
}
