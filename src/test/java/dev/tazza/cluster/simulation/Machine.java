package dev.tazza.cluster.simulation;

import static org.junit.jupiter.api.Assertions.assertDoesNotThrow;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.tazza.cluster.membership.Environment;
import dev.tazza.cluster.membership.Host;
import dev.tazza.cluster.membership.Member;
import dev.tazza.cluster.membership.Network;
import dev.tazza.cluster.topology.Address;
import dev.tazza.cluster.topology.Contact;
import dev.tazza.cluster.topology.Node;
import dev.tazza.cluster.topology.NodesFileParser;
import dev.tazza.cluster.topology.Topology;
import dev.tazza.cluster.wire.Message;
import dev.tazza.cluster.wire.PacketReader;
import dev.tazza.config.ClusterSettings;
import java.io.IOException;
import java.util.function.Consumer;

/** A real {@link Member} on a simulated server. Only its nodes file and its offset outlive a crash. */
final class Machine implements Host, Network {
    private static final int TYPE_BYTE = PacketReader.PREFIX_BYTES - 1;

    final String ip;
    /** Null while it is down. */
    Member member;
    /** Counts its crashes. */
    int life;

    long frozenUntil;
    long diskFullUntil;

    private final World world;
    private final ClusterSettings settings;
    private final Consumer<Topology> onChange;
    private String file = "";
    private long offset;
    private long votedIn;
    private long inTouchAt = Contact.NEVER;
    private boolean paused;

    Machine(World world, ClusterSettings settings, Consumer<Topology> onChange) {
        this.world = world;
        this.settings = settings;
        this.onChange = onChange;
        ip = "machine-" + world.machines.size();
    }

    Address address() {
        return new Address(ip, 6379, 0, 16_379);
    }

    Node myself() {
        return member.topology().myself();
    }

    boolean isRunning() {
        return member != null;
    }

    boolean isFrozen() {
        return world.now() < frozenUntil;
    }

    void start() {
        Topology topology = assertDoesNotThrow(() -> NodesFileParser.parse(file, false));
        if (topology == null) {
            topology = new Topology(Node.randomId(world.random));
            topology.address(topology.myself(), address().withIp(""));
        }
        member = new Member(topology, new Environment(settings, () -> 1, world::now, world.random.split(), this, this));
        settle();
        int started = life;
        world.after(world.random.nextLong(Member.TICK_MILLIS), () -> tick(started));
    }

    void crash() {
        member = null;
        life++;
        paused = false;
        inTouchAt = Contact.NEVER;
    }

    void settle() {
        member.settle();
    }

    /** A vote must be in the file before it leaves, and be the machine's only one in its epoch. */
    void checkOutgoing(byte[] packet) {
        if (packet[TYPE_BYTE] == Message.Type.VOTE.number()) {
            long epoch = assertDoesNotThrow(() -> PacketReader.read(packet, false))
                    .sender()
                    .currentEpoch();
            assertTrue(file.endsWith(" lastVoteEpoch " + epoch + "\n"), file);
            assertTrue(epoch > votedIn, () -> "A second vote in epoch " + epoch);
            votedIn = epoch;
        }
    }

    @Override
    public Network.Socket connect(String host, int port, Receiver receiver) {
        return new SimulatedSocket(world, this, world.at(host), receiver);
    }

    @Override
    public boolean isTls() {
        return false;
    }

    @Override
    public long replicationOffset() {
        return offset;
    }

    @Override
    public long millisOutOfTouch() {
        return inTouchAt == Contact.NEVER ? NEVER_IN_TOUCH : world.now() - inTouchAt;
    }

    @Override
    public boolean hasDiverged() {
        return false;
    }

    @Override
    public void pauseWrites(boolean pause) {
        paused = pause;
    }

    @Override
    public boolean areWritesPaused() {
        return paused;
    }

    @Override
    public void deliver(Message.Publication publication, boolean toShard) {}

    @Override
    public void lostSlot(int slot) {}

    @Override
    public void reconfigured() {
        if (member.saveFailure() == null) {
            onChange.accept(member.topology());
        }
    }

    @Override
    public void save(String nodesFile) throws IOException {
        if (world.now() < diskFullUntil) {
            throw new IOException("No space left on device");
        }
        file = nodesFile;
    }

    private void tick(int started) {
        if (started != life) {
            return;
        }
        world.after(Member.TICK_MILLIS, () -> tick(started));
        if (!isFrozen()) {
            replicate();
            member.tick();
            settle();
        }
    }

    /** A primary takes a write at each tick, and a replica that can reach its primary catches up. */
    private void replicate() {
        Node primary = myself().primary();
        if (primary == null) {
            offset += paused || !member.isClusterUp() ? 0 : 1;
        } else if (primary.address().isKnown()) {
            Machine source = world.at(primary.address().ip());
            if (source.isRunning()
                    && !source.isFrozen()
                    && world.reaches(source, this)
                    && world.reaches(this, source)) {
                offset = source.offset;
                inTouchAt = world.now();
            }
        }
    }
}
