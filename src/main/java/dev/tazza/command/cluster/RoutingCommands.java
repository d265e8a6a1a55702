package dev.tazza.command.cluster;

import static dev.tazza.engine.Flag.FAST;
import static dev.tazza.engine.Flag.LOADING;
import static dev.tazza.engine.Flag.STALE;

import dev.tazza.acl.AclCategory;
import dev.tazza.bytes.HashSlot;
import dev.tazza.bytes.Slice;
import dev.tazza.cluster.Cluster;
import dev.tazza.cluster.Router;
import dev.tazza.engine.Call;
import dev.tazza.engine.ClientFlag;
import dev.tazza.engine.Command;
import dev.tazza.engine.CommandTable;
import dev.tazza.resp.CommandError;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Where a client's keys are, and which of them a node will serve it. */
public final class RoutingCommands extends ClusterFamily {
    public RoutingCommands(@Nullable Cluster cluster) {
        super(cluster);
    }

    @Override
    public void declare(CommandTable table) {
        table.add(Command.container("cluster").since("3.0.0").summary("Inspects and changes a cluster."));
        table.add(clusterCommand("asking", 1, RoutingCommands::ask)
                .flags(FAST)
                .categories(AclCategory.CONNECTION)
                .summary("Lets the next command or transaction use a slot that is being imported."));
        table.add(clusterCommand("readonly", 1, call -> readFromReplica(call, true))
                .flags(LOADING, STALE, FAST)
                .categories(AclCategory.CONNECTION)
                .summary("Lets this connection read from a replica of a cluster."));
        table.add(clusterCommand("readwrite", 1, call -> readFromReplica(call, false))
                .flags(LOADING, STALE, FAST)
                .categories(AclCategory.CONNECTION)
                .summary("Undoes READONLY."));
        table.add(query("keyslot", 3, call -> call.reply().integer(HashSlot.of(call.arg(2))))
                .syntax("key:string")
                .summary("Gives the slot of a key."));
        table.add(clusterCommand("cluster|countkeysinslot", 3, this::countKeys)
                .flags(STALE)
                .syntax("slot:integer")
                .summary("Counts this node's keys in a slot."));
        table.add(clusterCommand("cluster|getkeysinslot", 4, this::listKeys)
                .flags(STALE)
                .tips(VARIES)
                .syntax("slot:integer count:integer")
                .summary("Lists some of this node's keys in a slot."));
        table.add(query("help", 2, CommandTable::writeHelp).since("5.0.0").summary("Lists the subcommands."));
    }

    private static void ask(Call call) {
        if (!call.isNested()) {
            Router.ask(call.client());
        }
        call.reply().ok();
    }

    private static void readFromReplica(Call call, boolean allowed) {
        call.client().set(ClientFlag.READS_REPLICA, allowed);
        call.reply().ok();
    }

    private void countKeys(Call call) {
        long slot = call.longArg(2);
        CommandError.refuseIf(slot < 0 || slot >= HashSlot.COUNT, "Invalid slot");
        call.reply().integer(cluster().keys().count((int) slot));
    }

    private void listKeys(Call call) {
        long slot = call.longArg(2);
        long limit = call.longArg(3);
        CommandError.refuseIf(slot < 0 || slot >= HashSlot.COUNT || limit < 0, "Invalid slot or number of keys");
        List<Slice> keys = cluster().keys().list((int) slot, limit);
        call.reply().array(keys.size());
        keys.forEach(call.reply()::bulk);
    }
}
