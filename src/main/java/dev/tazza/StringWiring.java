package dev.tazza;

import dev.tazza.command.string.StringCommands;

/** Strings, and the commands on keys of any type. */
final class StringWiring {
    private StringWiring() {}

    static void install(Core core) {
        core.table.include(new StringCommands());
    }
}
