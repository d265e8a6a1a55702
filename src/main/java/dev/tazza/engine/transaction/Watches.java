package dev.tazza.engine.transaction;

import static java.util.Objects.requireNonNull;

import dev.tazza.bytes.Slice;
import dev.tazza.engine.Call;
import dev.tazza.engine.Client;
import dev.tazza.engine.OnDemand;
import dev.tazza.engine.Scheduler;
import dev.tazza.engine.memory.Allowance;
import dev.tazza.keyspace.Database;
import dev.tazza.keyspace.Event;
import dev.tazza.keyspace.ExpiryMode;
import dev.tazza.keyspace.KeyTable;
import dev.tazza.keyspace.Keyspace;
import dev.tazza.keyspace.KeyspaceListener;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * The keys that clients watch.
 *
 * <p>A watch notes whether its key existed, counting an expired key as gone. So clearing away a key that had already
 * expired breaks nothing, while a key that expires unnoticed, or that a load brings in, is caught at EXEC.
 */
public final class Watches implements KeyspaceListener {
    private record WatchedKey(Database db, Slice key, Map<Watcher, Boolean> existedFor) {}

    /** One client's watches. */
    public final class Watcher implements Client.Attachment {
        private final ArrayList<WatchedKey> keys = new ArrayList<>();
        private boolean broken;
        private long bytes;

        public int size() {
            return keys.size();
        }

        public boolean isBroken() {
            return broken;
        }

        @Override
        public long memoryBytes() {
            return bytes;
        }

        @Override
        public void reset() {
            dropKeys();
            broken = false;
        }

        private void add(WatchedKey watched) {
            if (watched.existedFor().putIfAbsent(this, exists(watched)) == null) {
                if (keys.isEmpty()) {
                    listening.acquire();
                }
                keys.add(watched);
                bytes += Allowance.bytesToKeep(watched.key());
            }
        }

        private void dropKeys() {
            if (keys.isEmpty()) {
                return;
            }
            for (WatchedKey watched : keys) {
                watched.existedFor().remove(this);
                if (watched.existedFor().isEmpty()) {
                    keysOf(watched.db()).remove(watched.key());
                }
            }
            keys.clear();
            keys.trimToSize();
            bytes = 0;
            listening.release();
        }
    }

    private final Keyspace keyspace;
    private final OnDemand listening;
    private final Map<Database, Map<Slice, WatchedKey>> byDatabase = new HashMap<>();
    private final List<Watcher> newlyBroken = new ArrayList<>();

    public Watches(Keyspace keyspace, Scheduler scheduler) {
        this.keyspace = keyspace;
        listening = new OnDemand(scheduler, () -> keyspace.addListener(this), () -> {
            keyspace.removeListener(this);
            byDatabase.clear();
        });
    }

    public int clientCount() {
        return listening.users();
    }

    public long keyCount() {
        return byDatabase.values().stream().mapToLong(Map::size).sum();
    }

    /** Watches the keys that are the arguments of {@code call}. */
    public void watch(Call call) {
        Watcher watcher = call.client().attach(Watcher.class, client -> new Watcher());
        Allowance.requireRoomForNames(call, watcher.bytes);
        Database db = call.db();
        for (int i = 1; i < call.count() && !watcher.broken; i++) {
            watcher.add(
                    keysOf(db).computeIfAbsent(call.arg(i).copy(), key -> new WatchedKey(db, key, new HashMap<>(2))));
        }
    }

    public void forget(Client client) {
        Watcher watcher = client.attachment(Watcher.class);
        if (watcher != null) {
            watcher.reset();
        }
    }

    boolean areIntact(Client client) {
        Watcher watcher = client.attachment(Watcher.class);
        if (watcher == null) {
            return true;
        }
        for (WatchedKey watched : watcher.keys) {
            if (exists(watched) != requireNonNull(watched.existedFor().get(watcher))) {
                return false;
            }
        }
        return !watcher.broken;
    }

    @Override
    public void keyChanged(Database db, Slice key, Event event) {
        WatchedKey watched = event.visible() ? keysOf(db).get(key) : null;
        if (watched != null) {
            change(watched, !event.equals(Event.DEL) && !event.equals(Event.EXPIRED) && !event.equals(Event.EVICTED));
            releaseBroken();
        }
    }

    @Override
    public void flushed(Database db, KeyTable former) {
        replaced(db);
    }

    @Override
    public void swapped(Database one, Database other) {
        if (!one.equals(other)) {
            replaced(one);
            replaced(other);
        }
    }

    private void replaced(Database db) {
        keysOf(db).values().forEach(watched -> change(watched, exists(watched)));
        releaseBroken();
    }

    /** A change breaks every watch, except where a key that was missing still is. */
    private void change(WatchedKey watched, boolean existsNow) {
        watched.existedFor().forEach((watcher, existed) -> {
            if (existed || existsNow) {
                watcher.broken = true;
                newlyBroken.add(watcher);
            }
        });
    }

    /** A broken watcher has nothing more to learn, so later writes need not pay for it. */
    private void releaseBroken() {
        newlyBroken.forEach(Watcher::dropKeys);
        newlyBroken.clear();
    }

    private Map<Slice, WatchedKey> keysOf(Database db) {
        return byDatabase.computeIfAbsent(db, none -> new HashMap<>());
    }

    /** Leaves an expired key where it is, because a listener may not change keys. */
    private boolean exists(WatchedKey watched) {
        try {
            return keyspace.underExpiryMode(ExpiryMode.HIDE, () -> watched.db().peek(watched.key())) != null;
        } finally {
            keyspace.releaseValues();
        }
    }
}
