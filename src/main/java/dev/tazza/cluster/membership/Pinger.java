package dev.tazza.cluster.membership;

import dev.tazza.cluster.topology.Contact;
import dev.tazza.cluster.topology.Node;
import dev.tazza.cluster.topology.Topology;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;

/** Keeps a link to every node, and a recent answer from each. */
final class Pinger {
    private static final int TICKS_PER_RANDOM_PING = 10;
    private static final int RANDOM_CANDIDATES = 5;
    private static final long LONGEST_REDIAL_MILLIS = 1000;

    private final Topology topology;
    private final Environment environment;
    private final Links links;
    private final Messenger messenger;
    private long ticks;

    Pinger(Topology topology, Environment environment, Links links, Messenger messenger) {
        this.topology = topology;
        this.environment = environment;
        this.links = links;
        this.messenger = messenger;
    }

    void tick() {
        long now = environment.now();
        long chosen = environment.settings().clusterPingInterval.get();
        long interval = chosen > 0 ? chosen : environment.nodeTimeout() / 2;
        List<Node> answered = new ArrayList<>();
        for (Node node : topology.others()) {
            Link link = links.to(node);
            if (link == null) {
                dialIfDue(node);
            } else if (node.contact.pingedAt != Contact.NEVER) {
                dropIfStuck(link, node.contact);
            } else if (now - node.contact.pongAt > interval) {
                messenger.ping(node);
            } else {
                answered.add(node);
            }
        }
        if (++ticks % TICKS_PER_RANDOM_PING == 0 && !answered.isEmpty()) {
            Stream.generate(() -> answered.get(environment.random().nextInt(answered.size())))
                    .limit(RANDOM_CANDIDATES)
                    .min(Comparator.comparingLong(node -> node.contact.pongAt))
                    .ifPresent(messenger::ping);
        }
    }

    /** A node that cannot be reached counts as one that was pinged and has not answered. */
    void dialIfDue(Node node) {
        long now = environment.now();
        Contact contact = node.contact;
        if (!node.address().isKnown()) {
            contact.pingedAt = contact.pingedAt == Contact.NEVER ? now : contact.pingedAt;
        } else if (links.to(node) == null
                && now - contact.dialledAt >= Math.min(LONGEST_REDIAL_MILLIS, environment.nodeTimeout() / 20)) {
            contact.dialledAt = now;
            links.dial(node);
            messenger.ping(node);
        }
    }

    /** The fault may be the connection's, so a new one gets half of the time that the node has to answer. */
    private void dropIfStuck(Link link, Contact contact) {
        long now = environment.now();
        long timeout = environment.nodeTimeout();
        if (now - link.createdAt() > timeout && now - Math.max(contact.pingedAt, link.heardAt) > timeout / 2) {
            links.close(link);
        }
    }
}
