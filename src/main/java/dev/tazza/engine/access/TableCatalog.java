package dev.tazza.engine.access;

import dev.tazza.acl.AclCategory;
import dev.tazza.acl.CommandCatalog;
import dev.tazza.engine.Command;
import dev.tazza.engine.CommandTable;
import java.util.BitSet;
import org.jspecify.annotations.Nullable;

/** The command table as rules see it. */
public final class TableCatalog implements CommandCatalog {
    private final CommandTable table;

    public TableCatalog(CommandTable table) {
        this.table = table;
    }

    @Override
    public @Nullable Named find(String name) {
        Command command = table.named(name);
        return command == null ? null : new Named(command.id(), withSubcommands(command));
    }

    @Override
    public BitSet idsIn(AclCategory category) {
        BitSet ids = new BitSet();
        for (Command command : table.all()) {
            if (command.categories().contains(category)) {
                ids.or(withSubcommands(command));
            }
        }
        return ids;
    }

    private static BitSet withSubcommands(Command command) {
        BitSet ids = new BitSet();
        ids.set(command.id());
        command.subcommands().forEach(subcommand -> ids.set(subcommand.id()));
        return ids;
    }
}
