package dev.tazza.command.cluster;

import static dev.tazza.engine.Flag.WRITE;

import dev.tazza.acl.AclCategory;
import dev.tazza.bytes.HashSlot;
import dev.tazza.cluster.Cluster;
import dev.tazza.engine.Call;
import dev.tazza.engine.CommandTable;
import dev.tazza.resp.CommandError;
import java.util.BitSet;
import org.jspecify.annotations.Nullable;

/**
 * The atomic slot migration of Redis and of Valkey. This node refuses to be either end of one, but it can be the replica
 * of a Redis that is.
 */
public final class AtomicMigrationCommands extends ClusterFamily {
    private static final String REFUSAL =
            "Atomic slot migration is not supported. Move slots with CLUSTER SETSLOT and MIGRATE, as redis-cli --cluster reshard does";

    public AtomicMigrationCommands(@Nullable Cluster cluster) {
        super(cluster);
    }

    @Override
    public void declare(CommandTable table) {
        table.add(order("migration", -4, AtomicMigrationCommands::manage)
                .since("8.4.0")
                .syntax("<IMPORT | CANCEL | STATUS> argument [argument ...]")
                .summary("Refuses an atomic import of slots, and so has none to list or cancel."));
        table.add(order("migrateslots", -3, call -> {
                    throw CommandError.of(REFUSAL);
                })
                .since("9.0.0")
                .syntax("argument [argument ...]")
                .summary("Refuses Valkey's atomic export of slots."));
        table.add(order("syncslots", -3, AtomicMigrationCommands::sync)
                .tips(VARIES)
                .since("8.4.0")
                .syntax("argument [argument ...]")
                .summary("Refuses another node's atomic migration of slots."));
        table.add(clusterCommand("trimslots", -5, this::trim)
                .flags(WRITE)
                .categories(AclCategory.KEYSPACE, AclCategory.DANGEROUS)
                .since("8.4.0")
                .syntax(
                        "RANGES numranges:integer startslot:integer endslot:integer [startslot:integer endslot:integer ...]")
                .summary("Deletes the keys of slots that this node does not serve."));
    }

    private static void manage(Call call) {
        if (call.arg(2).is("STATUS")) {
            call.reply().array(0);
        } else if (call.arg(2).is("CANCEL")) {
            call.reply().integer(0);
        } else {
            throw CommandError.of(call.arg(2).is("IMPORT") ? REFUSAL : "unknown argument");
        }
    }

    /** A primary tells its replicas how its own migration stands, which changes no key. */
    private static void sync(Call call) {
        CommandError.refuseIf(!call.client().isReplaying(), REFUSAL);
        call.reply().ok();
    }

    private void trim(Call call) {
        CommandError.refuseIf(!call.arg(1).is("RANGES"), "missing ranges argument");
        long ranges = call.longArg(2);
        CommandError.refuseIf(
                ranges < 1 || ranges > HashSlot.COUNT || call.count() != 3 + 2 * ranges, "invalid number of ranges");
        BitSet slots = new BitSet();
        for (int i = 3; i < call.count(); i += 2) {
            slotRange(call, i).forEach(slot -> addOnce(slots, slot));
        }
        if (!call.client().isReplaying()) {
            slots.stream()
                    .filter(slot -> topology().owner(slot) == myself())
                    .findFirst()
                    .ifPresent(slot -> {
                        throw CommandError.of("the slot " + slot + " is served by this node");
                    });
        }
        slots.stream().forEach(slot -> cluster().keys().delete(slot, db -> call.propagateAs("DEL")));
        call.reply().ok();
    }
}
