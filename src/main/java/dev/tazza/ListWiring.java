package dev.tazza;

import dev.tazza.command.list.ListEditCommands;
import dev.tazza.command.list.ListMoveCommands;
import dev.tazza.command.list.ListPopCommands;
import dev.tazza.command.list.ListReadCommands;
import dev.tazza.command.set.RandomMemberCommands;
import dev.tazza.command.set.SetAlgebraCommands;
import dev.tazza.command.set.SetCommands;
import dev.tazza.command.sort.SortCommands;

/** Lists, sets and sorting. */
final class ListWiring {
    private ListWiring() {}

    static void install(Core core) {
        core.table.include(new ListReadCommands());
        core.table.include(new ListEditCommands());
        core.table.include(new ListPopCommands(core.blocking));
        core.table.include(new ListMoveCommands(core.blocking));
        core.debug.add(
                "quicklist-packed-threshold",
                3,
                "<size>",
                "Gives list elements of this size or more a node of their own. At 0 the size of a node decides.",
                call -> ListEditCommands.setPackedThreshold(call, core.settings.encoding));

        core.table.include(new SetCommands());
        core.table.include(new RandomMemberCommands(core.random, core.settings.memory.lazyfreeLazyServerDel));
        core.table.include(new SetAlgebraCommands(core.keyspace.context()));

        core.table.include(new SortCommands(core.keyspace));
    }
}
