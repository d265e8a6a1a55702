package dev.tazza.replication.replica;

import dev.tazza.bytes.Slice;
import dev.tazza.engine.Client;
import dev.tazza.engine.CommandRunner;
import dev.tazza.engine.Scheduler;
import dev.tazza.engine.ServerMode;
import dev.tazza.keyspace.Database;
import dev.tazza.keyspace.Event;
import dev.tazza.keyspace.KeyTable;
import dev.tazza.keyspace.Keyspace;
import dev.tazza.keyspace.KeyspaceListener;
import dev.tazza.value.Value;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/** Expires the keys that clients have written to a writable replica, since its primary will never delete those. */
public final class LocalExpiry implements KeyspaceListener {
    private record LocalKey(Database db, Slice name) {}

    private static final int VISITS_PER_SAMPLE = 64;

    private final Keyspace keyspace;
    private final CommandRunner runner;
    private final ServerMode mode;

    /** In the order of their next visit, at which those without an expiry are forgotten. */
    private final Set<LocalKey> keys = new LinkedHashSet<>();

    public LocalExpiry(Keyspace keyspace, CommandRunner runner, ServerMode mode) {
        this.keyspace = keyspace;
        this.runner = runner;
        this.mode = mode;
    }

    /** Listens to the keyspace only on a replica that may have keys of its own. */
    public void update(boolean readOnly) {
        if (!mode.isReplica()) {
            keys.clear();
        }
        if (mode.isReplica() && !(readOnly && keys.isEmpty())) {
            keyspace.addListener(this);
        } else {
            keyspace.removeListener(this);
        }
    }

    public int count() {
        return keys.size();
    }

    @Override
    public void keyChanged(Database db, Slice key, Event event) {
        Client author = runner.currentClient();
        if (author != null && !author.isReplaying()) {
            keys.add(new LocalKey(db, key.copy()));
        } else if (!keys.isEmpty()) {
            keys.remove(new LocalKey(db, key));
        }
    }

    @Override
    public void flushed(Database db, KeyTable former) {
        keys.removeIf(key -> key.db() == db);
    }

    @Override
    public void swapped(Database one, Database other) {
        List<LocalKey> before = List.copyOf(keys);
        keys.clear();
        for (LocalKey key : before) {
            keys.add(new LocalKey(key.db() == one ? other : key.db() == other ? one : key.db(), key.name()));
        }
    }

    /** A {@link Scheduler.Job}, which asks for another slice while it finds much to do. */
    public boolean run(long deadlineNanos) {
        if (mode.areWritesPaused() || mode.isLoading()) {
            return false;
        }
        int before = keys.size();
        int visits = 0;
        for (; visits < before && !keys.isEmpty(); visits++) {
            if (visits % VISITS_PER_SAMPLE == VISITS_PER_SAMPLE - 1 && System.nanoTime() - deadlineNanos >= 0) {
                return before - keys.size() > visits / 4;
            }
            visitNext();
        }
        return false;
    }

    private void visitNext() {
        LocalKey key = keys.iterator().next();
        keys.remove(key);
        Value value = key.db().peek(key.name());
        if (value == null) {
            // On a replica only a write removes a key that has expired.
            key.db().delete(key.name());
        } else if (key.db().expiresAtMillis(value) != Database.NO_EXPIRY) {
            keys.add(key);
        }
        runner.settle();
    }
}
