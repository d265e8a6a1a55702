package dev.tazza.cluster.membership;

import static java.util.Objects.requireNonNull;

import dev.tazza.bytes.HashSlot;
import dev.tazza.bytes.Slice;
import dev.tazza.cluster.topology.Address;
import dev.tazza.cluster.topology.Contact;
import dev.tazza.cluster.topology.Node;
import dev.tazza.cluster.topology.NodeLines;
import dev.tazza.cluster.topology.Topology;
import dev.tazza.cluster.wire.Message;
import dev.tazza.cluster.wire.NodeFlags;
import dev.tazza.config.type.FileErrors;
import java.io.IOException;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * One node's part in the cluster. Three things drive it: packets from the {@link Network}, {@link #tick} ten times a
 * second, and an operator's orders. All of them only change its state and queue messages; {@link #settle} then writes
 * the nodes file and lets the messages go, in that order. So no other node ever learns what a crash could take back.
 */
public final class Member {
    public static final long TICK_MILLIS = 100;

    /** The forms of CLUSTER FAILOVER. */
    public enum FailoverMode {
        /** With the primary's help, and without losing a write. */
        COORDINATED,
        /** Without the primary, but by election. */
        FORCE,
        /** Without anyone's consent. */
        TAKEOVER
    }

    /** What the others should hear of at once when it changes. */
    private record Standing(
            Address address,
            String hostname,
            String humanName,
            @Nullable Node primary,
            long configEpoch,
            BitSet slots,
            boolean refusesFailover,
            boolean hasData) {
        Standing(Node node, long offset) {
            this(
                    node.address(),
                    node.hostname(),
                    node.humanName(),
                    node.primary(),
                    node.configEpoch(),
                    node.slots(),
                    node.refusesFailover(),
                    offset != 0);
        }
    }

    private static final Logger LOG = LoggerFactory.getLogger(Member.class);
    private static final long SAVE_RETRY_MILLIS = 1000;

    private final Topology topology;
    private final Environment environment;
    private final Links links;
    private final Messenger messenger;
    private final Roster roster;
    private final Pinger pinger;
    private final FailureDetector detector;
    private final Claims claims;
    private final Voter voter;
    private final Election election;
    private final ManualFailover manualFailover;
    private final ReplicaMigration replicaMigration;
    private final Availability availability;
    private Standing announced;
    private long settledRevision = -1;
    private long savedRevision = -1;
    private long saveFailedAt = Contact.NEVER;
    private @Nullable IOException saveFailure;
    private boolean ticked;

    public Member(Topology topology, Environment environment) {
        this.topology = topology;
        this.environment = environment;
        Blacklist blacklist = new Blacklist(environment);
        links = new Links(environment, this::receive);
        messenger = new Messenger(topology, environment, links, blacklist);
        roster = new Roster(topology, environment, links, blacklist);
        pinger = new Pinger(topology, environment, links, messenger);
        detector = new FailureDetector(topology, environment, messenger);
        claims = new Claims(topology, environment, messenger);
        voter = new Voter(topology, environment, messenger);
        election = new Election(topology, environment, messenger, claims);
        manualFailover = new ManualFailover(topology, environment, messenger);
        replicaMigration = new ReplicaMigration(topology, environment);
        availability = new Availability(topology, environment);
        announced = new Standing(topology.myself(), 0);
    }

    public Topology topology() {
        return topology;
    }

    public Links links() {
        return links;
    }

    /** As of the last {@link #settle}. */
    public boolean isClusterUp() {
        return !messenger.clusterDown;
    }

    /** Enough of {@link Messenger#secret} to see whether two nodes agree on it. */
    public int secretChecksum() {
        return HashSlot.crc16(Slice.of(messenger.secret));
    }

    public int countFailureReports(Node node) {
        return detector.countReports(node);
    }

    public void tick() {
        links.tick();
        roster.tick();
        pinger.tick();
        detector.tick();
        availability.tick();
        manualFailover.tick();
        manualFailover.review();
        election.review(manualFailover.isReady());
        if (!manualFailover.isActive()) {
            replicaMigration.tick(isClusterUp());
        }
        Standing standing = standing();
        if (!standing.equals(announced)) {
            announced = standing;
            messenger.announce(topology.nodes());
        }
        ticked = true;
    }

    /** Must follow whatever else was done, before the host acts on it. It is cheap when nothing was. */
    public void settle() {
        if (manualFailover.isActive()) {
            manualFailover.review();
            election.review(manualFailover.isReady());
        }
        boolean changed = topology.revision() != settledRevision;
        if (changed || ticked) {
            ticked = false;
            settledRevision = topology.revision();
            if (isUnsaved() && environment.now() - saveFailedAt >= SAVE_RETRY_MILLIS) {
                save();
            }
            boolean down = !availability.isUp() || saveFailure != null;
            if (down != messenger.clusterDown) {
                LOG.info("Cluster state changed: {}", down ? "fail" : "ok");
                messenger.clusterDown = down;
                changed = true;
            }
        }
        if (changed) {
            environment.host().reconfigured();
        }
        links.release(saveFailure == null);
    }

    /** Writes the nodes file. While that fails, the node is silent on the bus and refuses keys, as if it were gone. */
    public void save() {
        try {
            environment.host().save(NodeLines.file(topology));
            savedRevision = topology.revision();
            saveFailedAt = Contact.NEVER;
            if (saveFailure != null) {
                LOG.info("The cluster config file can be written again.");
            }
            saveFailure = null;
        } catch (IOException e) {
            if (saveFailure == null) {
                LOG.warn(
                        "Cannot write the cluster config file, and so leaving the cluster until that works: {}",
                        FileErrors.describe(e));
            }
            saveFailure = e;
            saveFailedAt = environment.now();
            savedRevision = -1;
        }
    }

    public boolean isUnsaved() {
        return savedRevision != topology.revision();
    }

    /** Why the last {@link #save} failed, or null. */
    public @Nullable IOException saveFailure() {
        return saveFailure;
    }

    // Orders. The caller has checked that they make sense.

    /** Returns false if the cluster is full. */
    public boolean meet(Address address) {
        boolean begun = roster.beginHandshake(address, true);
        dialNewcomers();
        return begun;
    }

    public void forget(Node node) {
        roster.forget(node, environment.settings().clusterBlacklistTtl.get());
    }

    public boolean wasForgotten(String id) {
        return roster.wasForgotten(id);
    }

    /** Gives a slot to a primary, or with null to none. */
    public void assign(int slot, @Nullable Node owner) {
        claims.assign(slot, owner);
    }

    /** See {@link Claims#takeNewEpoch}. */
    public boolean takeNewEpoch() {
        return claims.takeNewEpoch();
    }

    /** Tells every node at once of a change that they would otherwise hear of at the next tick. */
    public void announce() {
        announced = standing();
        messenger.announce(topology.nodes());
    }

    public void failOver(FailoverMode mode) {
        election.abandon();
        if (mode == FailoverMode.TAKEOVER) {
            LOG.info("Taking over the master (user request).");
            manualFailover.end();
            claims.takeOver(topology.nextOwnEpoch());
        } else {
            LOG.info("{} failover user request accepted.", mode == FailoverMode.FORCE ? "Forced" : "Manual");
            manualFailover.begin(requireNonNull(topology.myself().primary()), mode == FailoverMode.FORCE);
        }
    }

    /** Makes this replica a primary without slots, in a shard of its own. */
    public void leaveShard() {
        topology.makePrimary(topology.myself());
        topology.shardId(topology.myself(), Node.randomId(environment.random()));
    }

    /** Leaves the cluster. A hard reset also takes a new ID and forgets the epochs. */
    public void reset(boolean hard) {
        manualFailover.end();
        election.abandon();
        roster.forgetAll();
        leaveShard();
        topology.unassignAll(topology.myself());
        topology.closeAllSlots();
        if (hard) {
            topology.startOver(Node.randomId(environment.random()));
        }
    }

    /** Passes a message on to every other node, or to those of this shard. */
    public void publish(Message.Publication publication, boolean toShard) {
        if (topology.nodes().size() == 1) {
            return;
        }
        if (toShard) {
            Node primary = topology.myself().shardPrimary();
            List<Node> shard = new ArrayList<>(primary.replicas());
            shard.add(primary);
            messenger.send(shard, Message.Type.PUBLISH_TO_SHARD, publication);
        } else {
            messenger.send(topology.nodes(), Message.Type.PUBLISH, publication);
        }
    }

    private Standing standing() {
        return new Standing(topology.myself(), environment.host().replicationOffset());
    }

    private void receive(Link link, Message message) {
        int known = topology.nodes().size();
        Node sender = roster.identify(link, message);
        if (sender != null) {
            hear(link, sender, message);
        }
        if (message.type() == Message.Type.PING || message.type() == Message.Type.MEET) {
            messenger.answer(link, message.sender());
        }
        if (topology.nodes().size() > known) {
            dialNewcomers();
        }
    }

    private void hear(Link link, Node sender, Message message) {
        Message.Sender said = message.sender();
        sender.contact.heardAt = environment.now();
        sender.contact.replicationOffset = said.offset();
        sender.contact.takesExtensions = said.has(Message.Sender.TAKES_EXTENSIONS);
        sender.contact.takesSecret = (said.flags() & NodeFlags.VALKEY) == 0;
        topology.observeEpoch(said.currentEpoch());
        manualFailover.hear(sender, said);
        Message.Type type = message.type();
        if (message.body() instanceof Message.Heartbeat heartbeat) {
            if (type == Message.Type.PONG && !link.isInbound()) {
                detector.answered(sender);
            }
            hearHeartbeat(link, sender, said, heartbeat);
        } else if (message.body() instanceof Message.Publication publication) {
            environment.host().deliver(publication, type == Message.Type.PUBLISH_TO_SHARD);
        } else if (message.body() instanceof Message.Update update) {
            claims.hearUpdate(update);
        } else if (message.body() instanceof Message.Failure failure) {
            Node subject = findOther(failure.nodeId());
            if (subject != null) {
                detector.hearFailure(sender, subject);
            }
        } else if (type == Message.Type.VOTE_REQUEST) {
            voter.consider(sender, said);
        } else if (type == Message.Type.VOTE) {
            election.countVote(sender, said.currentEpoch());
        } else if (type == Message.Type.MANUAL_FAILOVER) {
            manualFailover.requestedBy(sender);
        }
    }

    private void hearHeartbeat(Link link, Node sender, Message.Sender said, Message.Heartbeat heartbeat) {
        topology.refusesFailover(sender, (said.flags() & NodeFlags.NO_FAILOVER) != 0);
        claims.hear(link, sender, said, heartbeat.extensions().shardId());
        for (Message.Gossip gossip : heartbeat.gossip()) {
            roster.hearOf(gossip);
            Node subject = findOther(gossip.id());
            if (subject != null && subject != sender) {
                detector.hear(sender, subject, gossip);
            }
        }
        messenger.hearSecret(heartbeat.extensions().secret());
        roster.hearExtensions(sender, heartbeat.extensions());
    }

    private @Nullable Node findOther(String id) {
        Node node = topology.find(id);
        return node == null || node == topology.myself() || node.isHandshake() ? null : node;
    }

    private void dialNewcomers() {
        topology.others().stream()
                .filter(node -> node.contact.dialledAt == Contact.NEVER)
                .forEach(pinger::dialIfDue);
    }
}
