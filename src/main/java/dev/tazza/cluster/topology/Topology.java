package dev.tazza.cluster.topology;

import dev.tazza.bytes.HashSlot;
import java.util.Collection;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** The nodes, the owner of each slot, and the epochs. Every change counts in the {@link #revision()}. */
public final class Topology {
    private final Map<String, Node> byId = new LinkedHashMap<>();
    private final @Nullable Node[] owners = new Node[HashSlot.COUNT];
    private final SortedMap<Integer, Node> migrating = new TreeMap<>();
    private final SortedMap<Integer, Node> importing = new TreeMap<>();
    private Node myself;
    private long currentEpoch;
    private long lastVoteEpoch;
    private int assignedSlots;
    private long revision;

    /** A cluster of one primary without slots. */
    public Topology(String myId) {
        myself = add(myId, Address.NONE);
    }

    public long revision() {
        return revision;
    }

    // Nodes

    public Node myself() {
        return myself;
    }

    public @Nullable Node find(@Nullable String id) {
        return byId.get(id);
    }

    /** A view, which includes this node and the handshakes. */
    public Collection<Node> nodes() {
        return Collections.unmodifiableCollection(byId.values());
    }

    /** A copy of all but this node. */
    public List<Node> others() {
        return byId.values().stream().filter(node -> node != myself).toList();
    }

    /** The primaries that have slots. */
    public List<Node> voters() {
        return byId.values().stream().filter(Node::hasSlots).toList();
    }

    public int majority() {
        return voters().size() / 2 + 1;
    }

    /** Adds a primary without slots. */
    public Node add(String id, Address address) {
        Node node = new Node(id, address, false);
        byId.put(id, node);
        revision++;
        return node;
    }

    public Node addHandshake(String standInId, Address address) {
        Node node = new Node(standInId, address, true);
        byId.put(standInId, node);
        return node;
    }

    public void remove(Node node) {
        byId.remove(node.id());
        if (!node.isHandshake()) {
            unassignAll(node);
            leavePrimary(node);
            List.copyOf(node.replicas).forEach(Topology::leavePrimary);
            migrating.values().removeIf(node::equals);
            importing.values().removeIf(node::equals);
            byId.values().forEach(other -> other.contact.failureReports.remove(node));
            revision++;
        }
    }

    /** Makes this node, which knows no other, one that has never been in a cluster. */
    public void startOver(String newId) {
        remove(myself);
        myself = add(newId, myself.address);
        currentEpoch = 0;
        lastVoteEpoch = 0;
    }

    public void address(Node node, Address address) {
        node.address = changed(node.address, address);
    }

    public void names(Node node, String hostname, String humanName) {
        node.hostname = changed(node.hostname, hostname);
        node.humanName = changed(node.humanName, humanName);
    }

    /** The node's replicas move with it. */
    public void shardId(Node node, String shardId) {
        node.shardId = changed(node.shardId, shardId);
        node.replicas.forEach(replica -> replica.shardId = changed(replica.shardId, shardId));
    }

    public void health(Node node, Node.Health health) {
        node.health = changed(node.health, health);
    }

    public void refusesFailover(Node node, boolean refuses) {
        node.noFailover = changed(node.noFailover, refuses);
    }

    public void makePrimary(Node node) {
        node.contact.hadReplicas |= node.primary != null;
        leavePrimary(node);
        node.replica = changed(node.replica, false);
    }

    /** Takes any slots from the node. The primary is null if it is not known. */
    public void makeReplica(Node node, @Nullable Node primary) {
        if (node.replica && node.primary == primary) {
            return;
        }
        unassignAll(node);
        leavePrimary(node);
        node.replica = true;
        node.primary = primary;
        node.contact.hadReplicas = false;
        if (primary != null) {
            node.shardId = primary.shardId;
            primary.replicas.add(node);
            primary.contact.hadReplicas = true;
        }
        if (node == myself) {
            closeAllSlots();
        }
        revision++;
    }

    // Slots

    public @Nullable Node owner(int slot) {
        return owners[slot];
    }

    public int assignedSlots() {
        return assignedSlots;
    }

    /** Gives a slot to a primary, or with null to none. */
    public void assign(int slot, @Nullable Node owner) {
        Node former = owners[slot];
        if (former == owner) {
            return;
        }
        if (former != null) {
            former.slots.clear(slot);
            assignedSlots--;
        }
        if (owner != null) {
            owner.slots.set(slot);
            assignedSlots++;
        }
        owners[slot] = owner;
        revision++;
    }

    public void unassignAll(Node node) {
        node.slots().stream().forEach(slot -> assign(slot, null));
    }

    /** This node's slots whose keys are leaving, and where to. */
    public SortedMap<Integer, Node> migrating() {
        return Collections.unmodifiableSortedMap(migrating);
    }

    /** The slots whose keys are arriving, and where from. */
    public SortedMap<Integer, Node> importing() {
        return Collections.unmodifiableSortedMap(importing);
    }

    /** Null ends the migration, as it does the import in the next. */
    public void migrate(int slot, @Nullable Node target) {
        open(migrating, slot, target);
    }

    public void importFrom(int slot, @Nullable Node source) {
        open(importing, slot, source);
    }

    /** Has the slots that are on their way to or from a primary go on with the one that has taken its place. */
    public void redirectOpenSlots(Node former, Node successor) {
        migrating.replaceAll((slot, node) -> node == former ? changed(node, successor) : node);
        importing.replaceAll((slot, node) -> node == former ? changed(node, successor) : node);
    }

    public void closeAllSlots() {
        migrating.clear();
        importing.clear();
        revision++;
    }

    // Epochs

    /** The highest epoch that this node has heard of. */
    public long currentEpoch() {
        return currentEpoch;
    }

    public void observeEpoch(long epoch) {
        if (epoch > currentEpoch) {
            currentEpoch = epoch;
            revision++;
        }
    }

    public long nextEpoch() {
        observeEpoch(currentEpoch + 1);
        return currentEpoch;
    }

    /**
     * Moves on to the next epoch that no other node would choose: of n nodes, the one with the k-th lowest ID has those
     * that leave k when divided by n.
     */
    public long nextOwnEpoch() {
        List<String> ids = byId.values().stream()
                .filter(node -> !node.isHandshake())
                .map(Node::id)
                .sorted()
                .toList();
        long next = currentEpoch + 1;
        observeEpoch(next + Math.floorMod(ids.indexOf(myself.id()) - next, ids.size()));
        return currentEpoch;
    }

    public void configEpoch(Node node, long epoch) {
        node.configEpoch = changed(node.configEpoch, epoch);
        observeEpoch(epoch);
    }

    public long lastVoteEpoch() {
        return lastVoteEpoch;
    }

    public void votedIn(long epoch) {
        lastVoteEpoch = changed(lastVoteEpoch, epoch);
    }

    private void open(Map<Integer, Node> open, int slot, @Nullable Node other) {
        Node former = other == null ? open.remove(slot) : open.put(slot, other);
        revision += former == other ? 0 : 1;
    }

    private static void leavePrimary(Node node) {
        if (node.primary != null) {
            node.primary.replicas.remove(node);
            // A primary whose last replica was taken from it on purpose is no orphan.
            node.primary.contact.hadReplicas &= !node.primary.replicas.isEmpty();
            node.primary = null;
        }
    }

    private <T> T changed(T former, T value) {
        revision += former.equals(value) ? 0 : 1;
        return value;
    }
}
