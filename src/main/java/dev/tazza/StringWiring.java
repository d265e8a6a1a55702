package dev.tazza;

import dev.tazza.command.StringLimit;
import dev.tazza.command.bitmap.BitmapCommands;
import dev.tazza.command.hyperloglog.HyperLogLogCommands;
import dev.tazza.command.key.DatabaseCommands;
import dev.tazza.command.key.ExpiryCommands;
import dev.tazza.command.key.KeyCommands;
import dev.tazza.command.key.ObjectCommands;
import dev.tazza.command.key.RenameCommands;
import dev.tazza.command.string.CounterCommands;
import dev.tazza.command.string.LcsCommand;
import dev.tazza.command.string.StringCommands;
import dev.tazza.command.string.SubstringCommands;
import dev.tazza.keyspace.Keyspace;

/** Strings, and the commands on keys of any type. */
final class StringWiring {
    private StringWiring() {}

    /** Returns the commands that persistence has to hear from. */
    static DatabaseCommands install(Core core) {
        Keyspace keyspace = core.keyspace;
        DatabaseCommands databases = new DatabaseCommands(keyspace);
        StringLimit limit = new StringLimit(core.settings.network.protoMaxBulkLen);
        core.table.include(
                databases,
                new KeyCommands(keyspace),
                new RenameCommands(keyspace),
                new ExpiryCommands(),
                new ObjectCommands(core.settings.memory.maxmemoryPolicy),
                new StringCommands(keyspace),
                new CounterCommands(),
                new SubstringCommands(limit),
                new LcsCommand(limit),
                new BitmapCommands(keyspace.context(), limit),
                new HyperLogLogCommands(keyspace, core.settings.encoding.hllSparseMaxBytes));
        return databases;
    }
}
