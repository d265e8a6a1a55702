package dev.tazza.command.cluster;

import dev.tazza.bytes.Slice;
import dev.tazza.cluster.Cluster;
import dev.tazza.cluster.topology.Node;
import dev.tazza.cluster.topology.Topology;
import dev.tazza.engine.Call;
import dev.tazza.engine.CommandTable;
import dev.tazza.resp.CommandError;
import java.util.BitSet;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Giving slots to nodes, and moving them between nodes. */
public final class SlotCommands extends ClusterFamily {
    private static final String SLOTS = "slot:integer [slot:integer ...]";
    private static final String RANGES =
            "start-slot:integer end-slot:integer [start-slot:integer end-slot:integer ...]";

    public SlotCommands(@Nullable Cluster cluster) {
        super(cluster);
    }

    @Override
    public void declare(CommandTable table) {
        table.add(order("addslots", -3, call -> assign(call, false, myself()))
                .syntax(SLOTS)
                .summary("Takes slots that no node has."));
        table.add(order("addslotsrange", -4, call -> assign(call, true, myself()))
                .since("7.0.0")
                .syntax(RANGES)
                .summary("Takes runs of slots that no node has."));
        table.add(order("delslots", -3, call -> assign(call, false, null))
                .syntax(SLOTS)
                .summary("Forgets who has some slots."));
        table.add(order("delslotsrange", -4, call -> assign(call, true, null))
                .since("7.0.0")
                .syntax(RANGES)
                .summary("Forgets who has some runs of slots."));
        table.add(order("flushslots", 2, this::giveUpAll).summary("Gives up all of an empty node's slots."));
        table.add(order("setslot", -4, this::setSlot)
                .syntax("slot:integer <IMPORTING node-id | MIGRATING node-id | NODE node-id | STABLE>")
                .summary("Begins, ends or calls off the move of a slot."));
    }

    private void assign(Call call, boolean ranges, @Nullable Node owner) {
        if (ranges && call.count() % 2 != 0) {
            throw CommandError.wrongArity(call.command().name());
        }
        // A word that is no slot is reported before a slot that is taken.
        for (int i = 2; i < call.count() && !ranges; i++) {
            slot(call, i);
        }
        BitSet slots = new BitSet();
        for (int i = 2; i < call.count(); i += ranges ? 2 : 1) {
            (ranges ? slotRange(call, i) : IntStream.of(slot(call, i))).forEach(slot -> {
                if ((topology().owner(slot) == null) == (owner == null)) {
                    throw CommandError.of("Slot " + slot + " is already " + (owner == null ? "unassigned" : "busy"));
                }
                addOnce(slots, slot);
            });
        }
        CommandError.refuseIf(owner != null && owner.isReplica(), "Please use ADDSLOTS only with masters.");
        carryOut(
                call,
                () -> slots.stream().forEach(slot -> {
                    topology().importFrom(slot, null);
                    member().assign(slot, owner);
                }));
    }

    private void giveUpAll(Call call) {
        CommandError.refuseIf(call.db().size() > 0, "DB must be empty to perform CLUSTER FLUSHSLOTS.");
        carryOut(call, () -> topology().unassignAll(myself()));
    }

    private void setSlot(Call call) {
        if (call.client().isReplaying()) {
            // Valkey passes it on to its replicas. The bus brings the outcome.
            call.reply().ok();
            return;
        }
        CommandError.refuseIf(myself().isReplica(), "Please use SETSLOT only with masters.");
        int slot = slot(call, 2);
        boolean mine = topology().owner(slot) == myself();
        Slice action = call.arg(3);
        if (action.is("MIGRATING") && call.count() == 5) {
            CommandError.refuseIf(!mine, "I'm not the owner of hash slot " + slot);
            Node target = primary(call, "I don't know about node ");
            carryOut(call, () -> topology().migrate(slot, target));
        } else if (action.is("IMPORTING") && call.count() == 5) {
            CommandError.refuseIf(mine, "I'm already the owner of hash slot " + slot);
            Node source = primary(call, "I don't know about node ");
            carryOut(call, () -> topology().importFrom(slot, source));
        } else if (action.is("NODE") && call.count() == 5) {
            Node owner = primary(call, "Unknown node ");
            CommandError.refuseIf(
                    mine && owner != myself() && cluster().keys().count(slot) > 0,
                    "Can't assign hashslot " + slot
                            + " to a different node while I still hold keys for this hash slot.");
            carryOut(call, () -> handOver(slot, owner));
        } else if (action.is("STABLE") && call.count() == 4) {
            carryOut(call, () -> {
                topology().migrate(slot, null);
                topology().importFrom(slot, null);
            });
        } else {
            throw CommandError.of("Invalid CLUSTER SETSLOT action or number of arguments. Try CLUSTER HELP");
        }
    }

    private Node primary(Call call, String ifUnknown) {
        Node node = node(call.arg(4), ifUnknown);
        CommandError.refuseIf(!node.isPrimary(), "Target node is not a master");
        return node;
    }

    private void handOver(int slot, Node owner) {
        Topology topology = topology();
        boolean wasMine = topology.owner(slot) == myself();
        if (cluster().keys().count(slot) == 0) {
            topology.migrate(slot, null);
        }
        member().assign(slot, owner);
        if (wasMine
                && !myself().hasSlots()
                && cluster().settings().clusterAllowReplicaMigration.get()) {
            // This is not announced at once: a Redis that heard it before the new owner's claim would see a gap.
            topology.makeReplica(myself(), owner);
        } else if (owner == myself() && topology.importing().containsKey(slot)) {
            // The former owner's claim is still about, and only a higher epoch beats it.
            topology.importFrom(slot, null);
            member().takeNewEpoch();
            member().announce();
        }
    }
}
