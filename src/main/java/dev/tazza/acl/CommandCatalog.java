package dev.tazza.acl;

import java.util.BitSet;
import org.jspecify.annotations.Nullable;

/** The commands that rules can name. Each has a small id, which is its bit in a selector. */
public interface CommandCatalog {
    /**
     * A command or subcommand.
     *
     * @param ids its own id and those of its subcommands
     */
    record Named(int id, BitSet ids) {
        boolean hasSubcommands() {
            return ids.cardinality() > 1;
        }
    }

    /** By the lower-case name that it was declared with, whatever it has been renamed to. */
    @Nullable
    Named find(String name);

    BitSet idsIn(AclCategory category);
}
