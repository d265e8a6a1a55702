package dev.tazza.cluster.membership;

import static java.util.Objects.requireNonNull;

import dev.tazza.cluster.topology.Node;
import dev.tazza.cluster.topology.Topology;
import dev.tazza.cluster.wire.Message;
import java.util.BitSet;
import java.util.LinkedHashSet;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Settles who owns each slot and who follows whom, from what the nodes claim. One rule decides: of two claims to a slot,
 * the one with the higher config epoch wins. So all nodes come to the same map in whatever order the claims arrive.
 */
final class Claims {
    private static final Logger LOG = LoggerFactory.getLogger(Claims.class);

    private final Topology topology;
    private final Environment environment;
    private final Messenger messenger;
    /**
     * Slots whose owner has stopped claiming them. They stay with it, since clients can still be redirected from there,
     * but any other claim takes them: the new owner's epoch need not be the higher one.
     */
    private final BitSet abandoned = new BitSet();

    Claims(Topology topology, Environment environment, Messenger messenger) {
        this.topology = topology;
        this.environment = environment;
        this.messenger = messenger;
    }

    /** Takes in a heartbeat's account of its sender. The shard ID is empty if it gave none. */
    void hear(Link link, Node node, Message.Sender said, String shardId) {
        if (said.primaryId() == null) {
            hearPrimary(node, said, shardId);
        } else {
            hearReplica(node, said, shardId);
        }
        if (!node.shardPrimary().hasExactly(said.slots())) {
            said.slots().stream()
                    .filter(slot -> !abandoned.get(slot))
                    .mapToObj(topology::owner)
                    .filter(owner -> owner != null && owner != node && owner.configEpoch() > said.configEpoch())
                    .findFirst()
                    .ifPresent(owner -> messenger.update(link, owner));
        }
        followTheShard();
    }

    void hearUpdate(Message.Update update) {
        Node owner = topology.find(update.nodeId());
        if (owner != null
                && owner != topology.myself()
                && !owner.isHandshake()
                && owner.configEpoch() < update.configEpoch()) {
            claim(owner, update.configEpoch(), update.slots());
        }
    }

    /** Gives this node the highest epoch without a vote, unless it has it alone. Returns whether that was a change. */
    boolean takeNewEpoch() {
        Node myself = topology.myself();
        if (myself.configEpoch() != 0 && myself.configEpoch() == topology.currentEpoch()) {
            return false;
        }
        topology.configEpoch(myself, topology.nextEpoch());
        LOG.info("New configEpoch set to {}", myself.configEpoch());
        return true;
    }

    /** Makes this replica the primary of its shard. */
    void takeOver(long epoch) {
        Node myself = topology.myself();
        Node former = requireNonNull(myself.primary());
        topology.makePrimary(myself);
        topology.configEpoch(myself, epoch);
        former.slots().stream().forEach(slot -> assign(slot, myself));
        messenger.announce(topology.nodes());
    }

    void assign(int slot, @Nullable Node owner) {
        topology.assign(slot, owner);
        abandoned.clear(slot);
    }

    private void hearPrimary(Node node, Message.Sender said, String shardId) {
        // A pair has two links, so a heartbeat can be overtaken by a later one.
        if (said.configEpoch() < node.configEpoch()) {
            topology.makePrimary(node);
            return;
        }
        if (!shardId.isEmpty()) {
            topology.shardId(node, shardId);
        }
        claim(node, said.configEpoch(), said.slots());
        Node myself = topology.myself();
        if (myself.isPrimary()
                && myself.configEpoch() == said.configEpoch()
                && myself.id().compareTo(node.id()) < 0) {
            // Equal epochs could not settle a dispute, so of two primaries that share one, the lower ID moves on.
            // If all that collide took the very next epoch, they would collide again, and part only one at a time.
            topology.configEpoch(myself, topology.nextOwnEpoch());
            LOG.debug("configEpoch collision with node {}. configEpoch set to {}", node, myself.configEpoch());
        }
    }

    private void hearReplica(Node node, Message.Sender said, String shardId) {
        Node primary = topology.find(said.primaryId());
        if (primary != null && primary.isHandshake()) {
            return;
        }
        if (node.hasSlots()
                && primary != null
                && node.shardId().equals(shardId.isEmpty() ? primary.shardId() : shardId)) {
            if (said.configEpoch() < node.configEpoch()) {
                // This is from before its promotion.
                return;
            }
            // It has been failed over and says so before its successor does. The slots must not go unserved meanwhile.
            hearUpdate(new Message.Update(primary.id(), said.configEpoch(), said.slots()));
        } else if (primary != null && primary.isPrimary() && primary != topology.myself()) {
            // It has handed over its last slots and follows their new owner, who may not have been heard from yet.
            node.slots().stream().filter(said.slots()::get).forEach(slot -> assign(slot, primary));
        }
        topology.makeReplica(node, primary);
        if (primary == null && !shardId.isEmpty()) {
            topology.shardId(node, shardId);
        }
    }

    private void claim(Node claimant, long epoch, BitSet slots) {
        topology.makePrimary(claimant);
        topology.configEpoch(claimant, epoch);
        if (claimant.hasExactly(slots)) {
            abandoned.andNot(slots);
            return;
        }
        BitSet dropped = claimant.slots();
        dropped.andNot(slots);
        abandoned.or(dropped);

        Node myPrimary = topology.myself().shardPrimary();
        BitSet takenFromMyShard = new BitSet();
        Set<Node> losers = new LinkedHashSet<>();
        for (int slot = slots.nextSetBit(0); slot >= 0; slot = slots.nextSetBit(slot + 1)) {
            Node owner = topology.owner(slot);
            if (owner == null || owner == claimant) {
                // An import is the operator's to finish, even of a slot that no one holds.
                assign(slot, topology.importing().containsKey(slot) ? owner : claimant);
            } else if (owner.configEpoch() < epoch || (abandoned.get(slot) && owner != topology.myself())) {
                takenFromMyShard.set(slot, owner == myPrimary);
                losers.add(owner);
                assign(slot, claimant);
            }
        }
        losers.stream()
                .filter(loser -> !loser.hasSlots() && loser.shardId().equals(claimant.shardId()))
                .forEach(loser -> topology.redirectOpenSlots(loser, claimant));
        if (!takenFromMyShard.isEmpty()) {
            yieldTo(claimant, takenFromMyShard);
        }
    }

    private void yieldTo(Node claimant, BitSet taken) {
        Node myself = topology.myself();
        boolean failover = claimant.shardId().equals(myself.shardId());
        if (!myself.shardPrimary().hasSlots()
                && (failover
                        || environment.settings().clusterAllowReplicaMigration.get())) {
            LOG.info("Configuration change detected. Reconfiguring myself as a replica of {}", claimant);
            topology.makeReplica(myself, claimant);
        } else if (myself.isPrimary()) {
            taken.stream().forEach(slot -> {
                topology.migrate(slot, null);
                environment.host().lostSlot(slot);
            });
        }
    }

    /** Replicas have no replicas in a cluster. */
    private void followTheShard() {
        Node myself = topology.myself();
        Node above = myself.shardPrimary().primary();
        if (above != null && above != myself && above.isPrimary()) {
            LOG.info("My primary has become a replica. Reconfiguring myself as a replica of {}", above);
            topology.makeReplica(myself, above);
        }
    }
}
