package dev.tazza;

import dev.tazza.command.geo.GeoCommands;
import dev.tazza.command.geo.GeoSearchCommands;
import dev.tazza.command.server.DigestDebugging;
import dev.tazza.command.stream.GroupCommands;
import dev.tazza.command.stream.PendingCommands;
import dev.tazza.command.stream.StreamCommands;
import dev.tazza.command.stream.StreamInfoCommands;
import dev.tazza.command.stream.StreamReadCommands;

/** Streams, places, and the digest of every type. */
final class StreamWiring {
    private StreamWiring() {}

    static void install(Core core) {
        core.table.include(
                new StreamCommands(core.settings.encoding),
                new StreamReadCommands(core.blocking),
                new GroupCommands(),
                new PendingCommands(),
                new StreamInfoCommands(),
                new GeoCommands(),
                new GeoSearchCommands(core.keyspace.context()));
        new DigestDebugging(core.keyspace).addTo(core.debug);
    }
}
