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
import dev.tazza.engine.Flag;
import dev.tazza.engine.Group;
import dev.tazza.resp.CommandError;
import java.util.List;

/** Modules and cluster mode, answered as by a Redis that has neither. */
public final class AbsentFeatureCommands implements CommandFamily {
    private final class Cluster implements CommandFamily {
        @Override
        public Group group() {
            return Group.CLUSTER;
        }

        @Override
        public void declare(CommandTable table) {
            String refused = "Is refused: there is no cluster mode.";
            table.add(command("cluster", AbsentFeatureCommands.this::noCluster)
                    .arity(-2)
                    .since("3.0.0")
                    .syntax("subcommand [argument [argument ...]]")
                    .summary(refused));
            table.add(command("cluster|help", AbsentFeatureCommands.this::noCluster)
                    .arity(2)
                    .flags(LOADING, STALE)
                    .since("5.0.0")
                    .summary(refused));
            table.add(command("asking", AbsentFeatureCommands.this::noCluster)
                    .arity(1)
                    .flags(FAST)
                    .categories(AclCategory.CONNECTION)
                    .since("3.0.0")
                    .summary(refused));
            for (String name : List.of("readonly", "readwrite")) {
                table.add(command(name, AbsentFeatureCommands.this::noCluster)
                        .arity(1)
                        .flags(LOADING, STALE, FAST)
                        .categories(AclCategory.CONNECTION)
                        .since("3.0.0")
                        .summary(refused));
            }
            // Clients probe with these to learn whether they are talking to a cluster.
            for (String name : List.of("info", "myid", "nodes")) {
                table.add(command("cluster|" + name, AbsentFeatureCommands.this::noCluster)
                        .arity(2)
                        .flags(STALE)
                        .since("3.0.0")
                        .summary(refused));
            }
            table.add(command("cluster|keyslot", AbsentFeatureCommands.this::noCluster)
                    .arity(3)
                    .flags(STALE)
                    .since("3.0.0")
                    .syntax("name")
                    .summary(refused));
            table.add(command("cluster|slots", AbsentFeatureCommands.this::noCluster)
                    .arity(2)
                    .flags(LOADING, STALE)
                    .since("3.0.0")
                    .summary(refused));
            table.add(command("cluster|shards", AbsentFeatureCommands.this::noCluster)
                    .arity(2)
                    .flags(LOADING, STALE)
                    .since("7.0.0")
                    .summary(refused));
        }
    }

    @Override
    public Group group() {
        return Group.SERVER;
    }

    @Override
    public void declare(CommandTable table) {
        String refused = "Is refused: modules cannot be loaded.";
        Flag[] changesModules = {ADMIN, NO_SCRIPT, NO_ASYNC_LOADING};
        table.add(container("module").since("4.0.0").summary("Answers for modules, of which there are none."));
        table.add(command("module|list", call -> call.reply().array(0))
                .arity(2)
                .flags(ADMIN, NO_SCRIPT)
                .since("4.0.0")
                .summary("Returns an empty list."));
        table.add(command("module|load", this::noModules)
                .arity(-3)
                .flags(changesModules)
                .since("4.0.0")
                .syntax("path [arg [arg ...]]")
                .summary(refused));
        table.add(command("module|loadex", this::noModules)
                .arity(-3)
                .flags(changesModules)
                .since("7.0.0")
                .syntax("path [arg [arg ...]]")
                .summary(refused));
        table.add(command("module|unload", this::noModules)
                .arity(3)
                .flags(changesModules)
                .since("4.0.0")
                .syntax("name")
                .summary(refused));
        table.add(CommandTable.help("module").since("5.0.0"));
        table.include(new Cluster());
    }

    private void noModules(Call call) {
        throw CommandError.of("MODULE command not allowed. Tazza cannot load Redis modules.");
    }

    private void noCluster(Call call) {
        throw CommandError.of("This instance has cluster support disabled");
    }
}
