package dev.tazza;

import dev.tazza.bytes.Slice;
import dev.tazza.command.hash.FieldExpiryCommands;
import dev.tazza.command.hash.HashReadCommands;
import dev.tazza.command.hash.HashWriteCommands;
import dev.tazza.command.server.ListpackDebugging;
import dev.tazza.command.sortedset.AlgebraCommands;
import dev.tazza.command.sortedset.MemberCommands;
import dev.tazza.command.sortedset.PopCommands;
import dev.tazza.command.sortedset.RangeCommands;
import dev.tazza.keyspace.Database;
import dev.tazza.keyspace.FieldExpiry;

/** Hashes and sorted sets. */
final class HashWiring {
    private HashWiring() {}

    static void install(Core core) {
        FieldExpiry expiry = new FieldExpiry(
                core.keyspace, (db, key, field) -> propagateExpiry(core, db, key, field), core.runner::settle);
        core.scheduler.background(deadlineNanos -> core.expiry.isEnabled() && expiry.run(deadlineNanos));
        core.table.include(new HashWriteCommands(expiry));
        core.table.include(new HashReadCommands(expiry, core.random));
        core.table.include(new FieldExpiryCommands(expiry));

        core.table.include(new MemberCommands(core.random));
        core.table.include(new RangeCommands(core.keyspace.context()));
        core.table.include(new PopCommands(core.blocking));
        core.table.include(new AlgebraCommands(core.keyspace.context()));
        ListpackDebugging.addTo(core.debug);
    }

    /** Deletions in the background do not depend on each other, and so go out as no transaction. */
    private static void propagateExpiry(Core core, Database db, Slice key, Slice field) {
        core.journal.begin(db, "HDEL").add(key).add(field).end();
        if (core.runner.isIdle()) {
            core.journal.commit();
        }
    }
}
