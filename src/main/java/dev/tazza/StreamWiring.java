package dev.tazza;

import dev.tazza.command.stream.GroupCommands;
import dev.tazza.command.stream.PendingCommands;
import dev.tazza.command.stream.StreamCommands;
import dev.tazza.command.stream.StreamInfoCommands;
import dev.tazza.command.stream.StreamReadCommands;

/** Streams and places. */
final class StreamWiring {
    private StreamWiring() {}

    static void install(Core core) {
        core.table.include(
                new StreamCommands(core.settings.encoding),
                new StreamReadCommands(core.blocking),
                new GroupCommands(),
                new PendingCommands(),
                new StreamInfoCommands());
    }
}
