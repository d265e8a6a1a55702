package dev.tazza.engine.tracking;

import dev.tazza.bytes.Slice;
import dev.tazza.config.type.EventClass;
import dev.tazza.config.type.NumberSetting;
import dev.tazza.engine.Call;
import dev.tazza.engine.Client;
import dev.tazza.engine.ClientFlag;
import dev.tazza.engine.Clients;
import dev.tazza.engine.Command;
import dev.tazza.engine.CommandObserver;
import dev.tazza.engine.CommandRunner;
import dev.tazza.engine.Flag;
import dev.tazza.engine.Group;
import dev.tazza.engine.Observers;
import dev.tazza.engine.OnDemand;
import dev.tazza.engine.Scheduler;
import dev.tazza.engine.memory.Allowance;
import dev.tazza.keyspace.Database;
import dev.tazza.keyspace.Event;
import dev.tazza.keyspace.KeyTable;
import dev.tazza.keyspace.Keyspace;
import dev.tazza.keyspace.KeyspaceListener;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Notes what tracking clients read, and sends each an invalidation when that changes or is forgotten. */
public final class Tracking implements KeyspaceListener, CommandObserver {
    /** The author of a change that no one client made. No connection has this id. */
    static final long NOBODY = 0;

    /** A table over its limit loses this many keys after each command, and the rest in the background. */
    private static final int TRIM_STEP = 1000;

    private final Clients clients;
    private final CommandRunner runner;
    private final Scheduler scheduler;
    private final NumberSetting maxKeys;
    private final OnDemand listening;
    private final Map<Long, Tracker> trackers = new LinkedHashMap<>();
    private final ReadTable reads = new ReadTable(trackers::containsKey);
    private final Broadcasts broadcasts = new Broadcasts();
    private final Scheduler.Job trimming = deadlineNanos -> trim();

    /** True from a flush until the next command, so that emptying every database sends one message. */
    private boolean cachesEmpty;

    public Tracking(
            Keyspace keyspace,
            Clients clients,
            CommandRunner runner,
            Observers observers,
            Scheduler scheduler,
            NumberSetting maxKeys) {
        this.clients = clients;
        this.runner = runner;
        this.scheduler = scheduler;
        this.maxKeys = maxKeys;
        listening = new OnDemand(
                scheduler,
                () -> {
                    keyspace.addListener(this);
                    observers.add(this);
                },
                () -> {
                    keyspace.removeListener(this);
                    observers.remove(this);
                    reads.clear();
                });
        scheduler.beforeReplies(Scheduler.BeforeReplies.SEND_INVALIDATIONS, broadcasts::send);
    }

    public Tracker tracker(Client client) {
        return client.attach(Tracker.class, owner -> new Tracker(owner, this, clients));
    }

    /** Turns tracking on or changes its options. The prefixes, which are kept, add to any that the client has. */
    public void start(
            Tracker tracker, Tracker.Mode mode, long redirect, boolean skipOwnWrites, Collection<Slice> prefixes) {
        if (trackers.put(tracker.client.id(), tracker) == null) {
            listening.acquire();
        }
        tracker.mode = mode;
        tracker.redirect = redirect;
        tracker.redirectBroken = false;
        tracker.skipsOwnWrites = skipOwnWrites;
        prefixes.forEach(prefix -> broadcasts.follow(tracker, prefix));
    }

    public void stop(Tracker tracker) {
        if (trackers.remove(tracker.client.id()) != null) {
            listening.release();
            broadcasts.leaveAll(tracker);
            tracker.mode = Tracker.Mode.OFF;
            tracker.redirectBroken = false;
            tracker.skipsOwnWrites = false;
            tracker.exception = false;
        }
    }

    public int clientCount() {
        return trackers.size();
    }

    public int keyCount() {
        return reads.keyCount();
    }

    /** The number of pairs of a key and a client that has read it. */
    public long readCount() {
        return reads.readCount();
    }

    public int prefixCount() {
        return broadcasts.prefixCount();
    }

    /** What the table of reads holds. Prefixes count towards their clients. */
    public long memoryBytes() {
        return reads.memoryBytes();
    }

    @Override
    public void starting(Call call) {
        cachesEmpty = false;
    }

    @Override
    public void finished(Call call) {
        // What a script reads is read by the client that called it.
        Client caller = runner.currentClient();
        Tracker tracker = caller == null ? null : caller.attachment(Tracker.class);
        if (tracker == null) {
            return;
        }
        Command command = call.command();
        if (tracker.cachesCurrentRead() && command.has(Flag.READ_ONLY) && command.group() != Group.SCRIPTING) {
            command.findKeys(call, (index, use) -> reads.add(call.arg(index), tracker.client.id()));
        }
        if (tracker.exception && !call.isNested()) {
            tracker.exception = call.client().is(ClientFlag.IN_TRANSACTION)
                    || command.name().startsWith("client|");
        }
    }

    @Override
    public void settled() {
        if (trim()) {
            scheduler.hurry(trimming);
        }
        if (runner.currentClient() == null) {
            // Background work comes after the replies of its cycle, and the next cycle may be a tick away.
            broadcasts.send();
        }
    }

    @Override
    public void keyChanged(Database db, Slice key, Event event) {
        if (event.visible()) {
            Client caller = runner.currentClient();
            boolean unasked = event.eventClass() == EventClass.EXPIRED || event.eventClass() == EventClass.EVICTED;
            long author = caller == null || unasked ? NOBODY : caller.id();
            broadcasts.changed(key, author);
            invalidate(key, author);
        }
    }

    @Override
    public void flushed(Database db, KeyTable former) {
        invalidateEverything();
    }

    @Override
    public void swapped(Database one, Database other) {
        invalidateEverything();
    }

    private void invalidate(Slice key, long author) {
        ReadTable.Readers readers = reads.remove(key);
        if (readers != null) {
            readers.forEach(id -> {
                Tracker reader = trackers.get(id);
                if (reader != null && reader.mode != Tracker.Mode.BROADCAST && reader.wantsChangeBy(author)) {
                    reader.invalidate(List.of(key));
                }
            });
        }
    }

    private void invalidateEverything() {
        if (!cachesEmpty) {
            cachesEmpty = true;
            trackers.values().forEach(Tracker::invalidateEverything);
            reads.clear();
        }
    }

    /** Returns whether the table is still over its limit. */
    private boolean trim() {
        for (int step = 0; step < TRIM_STEP && isOverLimit(); step++) {
            invalidate(reads.oldestKey(), NOBODY);
        }
        return isOverLimit();
    }

    private boolean isOverLimit() {
        return (maxKeys.get() > 0 && reads.keyCount() > maxKeys.get()) || reads.memoryBytes() > Allowance.BYTES;
    }
}
