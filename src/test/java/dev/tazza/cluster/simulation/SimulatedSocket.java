package dev.tazza.cluster.simulation;

import dev.tazza.cluster.membership.Network;
import java.util.ArrayDeque;

/** One end of a TCP connection: packets arrive in order, late under loss, and not at all while the way is cut. */
final class SimulatedSocket implements Network.Socket {
    private static final int RETRANSMIT_MILLIS = 200;
    private static final int LOSSES_PER_RESET = 10;
    private static final byte[] END = {};

    private final World world;
    private final Machine local;
    private final Machine remote;
    private final int life;
    private final ArrayDeque<byte[]> unsent = new ArrayDeque<>();
    private Network.Receiver receiver;
    /** Null until the first packet has reached the other machine. */
    private SimulatedSocket peer;

    SimulatedSocket(World world, Machine local, Machine remote, Network.Receiver receiver) {
        this.world = world;
        this.local = local;
        this.remote = remote;
        this.receiver = receiver;
        life = local.life;
    }

    @Override
    public void send(byte[] packet) {
        if (packet != END) {
            local.checkOutgoing(packet);
        }
        world.sentBytes += packet.length;
        world.sentPackets += packet == END ? 0 : 1;
        unsent.add(packet);
        if (unsent.size() == 1) {
            world.after(world.delay(), this::transmit);
        }
    }

    @Override
    public long unsentBytes() {
        return unsent.stream().mapToLong(packet -> packet.length).sum();
    }

    /** What is still unsent may arrive long after, as it can from a kernel's buffer. */
    @Override
    public void close() {
        receiver = null;
        if (peer == null) {
            unsent.clear();
        } else {
            send(END);
        }
    }

    @Override
    public String remoteIp() {
        return remote.ip;
    }

    @Override
    public String localIp() {
        return local.ip;
    }

    private void transmit() {
        if (unsent.isEmpty() || life != local.life) {
            return;
        }
        boolean lost = world.random.nextDouble() < world.loss;
        if (lost && world.random.nextInt(LOSSES_PER_RESET) == 0) {
            reset();
        } else if (lost || !world.reaches(local, remote) || remote.isFrozen()) {
            world.after(RETRANSMIT_MILLIS, this::transmit);
        } else if (!remote.isRunning() || (peer != null && !peer.isOpen())) {
            reset();
        } else {
            deliver();
        }
    }

    private void deliver() {
        if (peer == null) {
            peer = new SimulatedSocket(world, /* local= */ remote, /* remote= */ local, null);
            peer.peer = this;
            peer.receiver = remote.member.links().accept(peer);
        }
        byte[] packet = unsent.remove();
        if (!unsent.isEmpty()) {
            world.after(0, this::transmit);
        }
        if (packet == END) {
            peer.reset();
        } else {
            peer.receiver.received(packet);
            remote.settle();
        }
    }

    private void reset() {
        unsent.clear();
        if (isOpen()) {
            receiver.closed();
        }
    }

    private boolean isOpen() {
        return receiver != null && life == local.life;
    }
}
