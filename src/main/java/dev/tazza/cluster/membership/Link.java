package dev.tazza.cluster.membership;

import static java.util.Objects.requireNonNull;

import dev.tazza.cluster.topology.Node;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A connection to another node. Each node dials each other one, so a pair has two: questions and news go out on a node's
 * own, and answers come back on the same. Packets are held until the nodes file has what they tell of.
 */
public final class Link implements Network.Receiver {
    /** Null for an inbound link until it is known who is speaking. */
    @Nullable
    Node node;

    long heardAt;

    private final Links links;
    private final boolean inbound;
    private final long createdAt;
    private final List<byte[]> held = new ArrayList<>();
    private Network.@Nullable Socket socket;
    private long heldBytes;

    Link(Links links, boolean inbound, long nowMillis) {
        this.links = links;
        this.inbound = inbound;
        createdAt = nowMillis;
        heardAt = nowMillis;
    }

    public Node node() {
        return requireNonNull(node);
    }

    public boolean isInbound() {
        return inbound;
    }

    public long createdAt() {
        return createdAt;
    }

    public long unsentBytes() {
        return heldBytes + socket().unsentBytes();
    }

    @Override
    public void received(byte[] packet) {
        links.received(this, packet);
    }

    @Override
    public void progressed() {
        links.heard(this);
    }

    @Override
    public void closed() {
        links.close(this);
    }

    Network.Socket socket() {
        return requireNonNull(socket);
    }

    void attach(Network.Socket opened) {
        socket = opened;
    }

    void hold(byte[] packet) {
        held.add(packet);
        heldBytes += packet.length;
    }

    void flush() {
        held.forEach(socket()::send);
        discard();
    }

    void discard() {
        held.clear();
        heldBytes = 0;
    }
}
