package dev.tazza;

/** Hashes and sorted sets. */
final class HashWiring {
    private HashWiring() {}

    static void install(Core core) {
        FieldExpiry expiry = new FieldExpiry(core.keyspace, (db, key, field) -> propagateExpiry(core, db, key, field), core.runner::settle);
        core.scheduler.background(deadlineNanos -> core.expiry.isEnabled() && expiry.run(deadlineNanos));
        core.table.register(new HashWriteCommands(expiry));
        core.table.register(new HashReadCommands(expiry, core.random));
        core.table.register(new FieldExpiryCommands(expiry));

        core.table.register(new MemberCommands(core.random));
        core.table.register(new RangeCommands(core.keyspace.context()));
        core.table.register(new PopCommands(core.blocking));
        core.table.register(new AlgebraCommands(core.keyspace.context()));
    }

    /** Deletions in the background do not depend on each other, and so go out as no transaction. */
    private static void propagateExpiry(Core core, Database db, Slice key, Slice field) {
        core.journal.begin(db, "HDEL").add(key).add(field).end();
        if (core.runner.isIdle()) {
            core.journal.commit();
        }
    }
}
