package dev.tazza.cluster;

import dev.tazza.bytes.Slice;
import dev.tazza.config.type.EventClass;
import dev.tazza.engine.CommandRunner;
import dev.tazza.engine.Effect;
import dev.tazza.engine.Journal;
import dev.tazza.keyspace.Database;
import dev.tazza.keyspace.Event;
import dev.tazza.keyspace.Keyspace;
import dev.tazza.value.Value;
import java.util.List;
import java.util.function.Function;

/** The node's keys, a slot at a time. */
public final class SlotKeys {
    /** The key lives on elsewhere, so watchers and caches hear of it and subscribers do not. */
    private static final Event LEFT = new Event("", EventClass.GENERIC);

    private static final int KEYS_PER_DEL = 256;

    private final Keyspace keyspace;
    private final Journal journal;
    private final CommandRunner runner;

    public SlotKeys(Keyspace keyspace, Journal journal, CommandRunner runner) {
        this.keyspace = keyspace;
        this.journal = journal;
        this.runner = runner;
    }

    public long count(int slot) {
        return keyspace.database(0).table().slots().count(slot);
    }

    public List<Slice> list(int slot, long limit) {
        return keyspace.database(0).table().slots().keys(slot, limit);
    }

    /** Deletes a slot's keys, and has the AOF and the replicas do so. */
    public void delete(int slot, Function<Database, Effect> deletion) {
        Database db = keyspace.database(0);
        while (count(slot) > 0) {
            List<Slice> keys = list(slot, KEYS_PER_DEL);
            for (Slice key : keys) {
                Value value = db.write(key);
                if (value != null) {
                    db.delete(value, LEFT);
                }
                keyspace.releaseValues();
            }
            Effect effect = deletion.apply(db);
            keys.forEach(effect::add);
            effect.end();
            runner.settle();
        }
    }

    /** As {@link #delete}, when no command has asked for it. */
    void drop(int slot) {
        delete(slot, db -> journal.beginRemoval(db, "DEL"));
    }
}
