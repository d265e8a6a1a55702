package dev.tazza.command.server;

import static dev.tazza.engine.Command.command;
import static dev.tazza.engine.Command.container;
import static dev.tazza.engine.Flag.ADMIN;
import static dev.tazza.engine.Flag.FAST;
import static dev.tazza.engine.Flag.LOADING;
import static dev.tazza.engine.Flag.NO_ASYNC_LOADING;
import static dev.tazza.engine.Flag.NO_SCRIPT;
import static dev.tazza.engine.Flag.STALE;

import dev.tazza.acl.AclCategory;
import dev.tazza.engine.Call;
import dev.tazza.engine.CommandFamily;
import dev.tazza.engine.CommandTable;
import dev.tazza.engine.Declaration;
import dev.tazza.engine.Flag;
import dev.tazza.engine.Group;
import dev.tazza.resp.CommandError;
import java.util.stream.Stream;

/** The commands of cluster mode, answered as by a Redis that is not in it. Clients probe with them. */
public final class ClusterCommands implements CommandFamily {
    @Override
    public Group group() {
        return Group.CLUSTER;
    }

    @Override
    public void declare(CommandTable table) {
        table.add(container("cluster").since("3.0.0").summary("Answers for cluster mode, which there is none of."));
        table.add(refused("asking", 1).flags(FAST).categories(AclCategory.CONNECTION));
        table.add(refused("readonly", 1).flags(LOADING, STALE, FAST).categories(AclCategory.CONNECTION));
        table.add(refused("readwrite", 1).flags(LOADING, STALE, FAST).categories(AclCategory.CONNECTION));
        subcommands(table, 2, "info myid myshardid nodes links", STALE);
        subcommands(table, 2, "slots shards help", LOADING, STALE);
        subcommands(table, 3, "keyslot countkeysinslot", STALE);
        subcommands(table, 4, "getkeysinslot", STALE);
        subcommands(table, 3, "replicas slaves count-failure-reports", ADMIN, STALE);
        subcommands(table, -2, "reset", ADMIN, NO_SCRIPT, STALE);
        Flag[] reconfigures = {ADMIN, STALE, NO_ASYNC_LOADING};
        subcommands(table, 2, "bumpepoch flushslots saveconfig", reconfigures);
        subcommands(table, 3, "forget replicate set-config-epoch", reconfigures);
        subcommands(table, -2, "failover", reconfigures);
        subcommands(table, -3, "addslots delslots", reconfigures);
        subcommands(table, -4, "addslotsrange delslotsrange meet setslot", reconfigures);
    }

    private static void subcommands(CommandTable table, int arity, String names, Flag... flags) {
        Stream.of(names.split(" ", -1))
                .forEach(name -> table.add(refused("cluster|" + name, arity).flags(flags)));
    }

    private static Declaration refused(String name, int arity) {
        return command(name, ClusterCommands::refuse)
                .arity(arity)
                .since("3.0.0")
                .summary("Is refused.");
    }

    private static void refuse(Call call) {
        throw CommandError.of("This instance has cluster support disabled");
    }
}
