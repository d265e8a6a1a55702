package dev.tazza.engine;

import static java.util.Objects.requireNonNull;

import dev.tazza.bytes.Slice;
import dev.tazza.keyspace.Database;
import dev.tazza.keyspace.Event;
import dev.tazza.keyspace.KeyTable;
import dev.tazza.keyspace.Keyspace;
import dev.tazza.keyspace.KeyspaceListener;
import dev.tazza.resp.CommandError;
import dev.tazza.resp.ReplyWriter;
import dev.tazza.value.ValueType;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.NavigableSet;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/**
 * Clients that wait for keys. A change to an awaited key marks it ready; once the command that made it is over, the
 * key's waiters run their commands again in the order in which they came. Nothing polls.
 */
public final class Blocking {
    /**
     * What to wait for.
     *
     * @param firstKey the index among the arguments of the first of {@code keyCount} keys
     * @param type the command runs again when one of the keys has changed and is of this type
     * @param wakeOnLoss whether it also runs again when one has gone or changed type
     * @param memo anything that the handler wants back from {@link Blocking#memo} when it runs again
     */
    public record Wanted(
            int firstKey,
            int keyCount,
            ValueType<?> type,
            boolean wakeOnLoss,
            @Nullable Object memo) {
        public Wanted(int firstKey, int keyCount, ValueType<?> type) {
            this(firstKey, keyCount, type, false, null);
        }
    }

    private static final class AwaitedKey {
        final Database db;
        final Slice key;
        final NavigableMap<Long, Waiter> byArrival = new TreeMap<>();
        int wakingOnLoss;
        boolean ready;

        AwaitedKey(Database db, Slice key) {
            this.db = db;
            this.key = key;
        }
    }

    private final class Waiter implements BlockedState {
        final long arrival = ++arrivals;
        final List<AwaitedKey> keys = new ArrayList<>(1);
        final Client client;
        final Wanted wanted;
        long retryAtMillis = BlockedClients.NO_DEADLINE;

        Waiter(Client client, Wanted wanted) {
            this.client = client;
            this.wanted = wanted;
        }

        @Override
        public void timeOut(ReplyWriter reply) {
            reply.nilArray();
        }

        @Override
        public void ended() {
            keys.forEach(key -> leave(key, this));
            byRetryTime.remove(this);
        }
    }

    private final class Changes implements KeyspaceListener {
        @Override
        public void keyChanged(Database db, Slice key, Event event) {
            Map<Slice, AwaitedKey> awaited = byDatabase.get(db);
            AwaitedKey found = awaited == null ? null : awaited.get(key);
            if (found != null && !event.equals(Event.UNANNOUNCED)) {
                markReady(found);
            }
        }

        @Override
        public void flushed(Database db, KeyTable former) {
            markAllReady(db);
        }

        @Override
        public void swapped(Database one, Database other) {
            markAllReady(one);
            markAllReady(other);
        }
    }

    private final Keyspace keyspace;
    private final BlockedClients blockedClients;
    private final CommandRunner runner;
    private final Map<Database, Map<Slice, AwaitedKey>> byDatabase = new HashMap<>();
    private final ArrayDeque<AwaitedKey> ready = new ArrayDeque<>();

    /** The keys with a waiter that a pause has kept from being served. */
    private final Set<AwaitedKey> putOff = new LinkedHashSet<>();

    private final NavigableSet<Waiter> byRetryTime =
            new TreeSet<>(Comparator.<Waiter>comparingLong(waiter -> waiter.retryAtMillis)
                    .thenComparingLong(waiter -> waiter.arrival));
    private final Changes changes = new Changes();
    private long arrivals;

    public Blocking(Keyspace keyspace, Clients clients, BlockedClients blockedClients, CommandRunner runner) {
        this.keyspace = keyspace;
        this.blockedClients = blockedClients;
        this.runner = runner;
        clients.onResume(this::resume);
    }

    /** Reads a timeout in seconds, which may have a fraction, as a deadline. Zero is none. */
    public static long deadlineFromSeconds(Call call, int index) {
        double seconds = Arguments.toDouble(call.arg(index), "timeout is not a float or out of range");
        return deadline(call, (long) Math.ceil(seconds * 1000));
    }

    /** Reads a timeout in whole milliseconds as a deadline. Zero is none. */
    public static long deadlineFromMillis(Call call, Slice timeout) {
        return deadline(call, Arguments.toLong(timeout, "timeout is not an integer or out of range"));
    }

    /**
     * Blocks a call that {@link Call#mayBlock() may block}; on timeout it gets a nil array. A call that is running
     * again keeps its place, its deadline and what it first wanted.
     */
    public void await(Call call, Wanted wanted, long deadlineMillis) {
        if (call.client().blockedState() instanceof Waiter) {
            blockedClients.keepWaiting(call.client());
            return;
        }
        Waiter waiter = new Waiter(call.client(), wanted);
        Map<Slice, AwaitedKey> awaited = byDatabase.computeIfAbsent(call.db(), db -> new HashMap<>());
        for (int i = 0; i < wanted.keyCount(); i++) {
            AwaitedKey key = awaited.computeIfAbsent(
                    call.arg(wanted.firstKey() + i).copy(), name -> new AwaitedKey(call.db(), name));
            if (key.byArrival.put(waiter.arrival, waiter) == null) {
                key.wakingOnLoss += wanted.wakeOnLoss() ? 1 : 0;
                waiter.keys.add(key);
            }
        }
        keyspace.addListener(changes);
        blockedClients.suspend(call, deadlineMillis, waiter);
    }

    /** As {@link #await}, but a call that may not block times out at once. */
    public void awaitIfAllowed(Call call, Wanted wanted, long deadlineMillis) {
        if (call.mayBlock()) {
            await(call, wanted, deadlineMillis);
        } else {
            call.reply().nilArray();
        }
    }

    /** Has a call that has just blocked run again at {@code millis}, even if none of its keys has changed by then. */
    public void retryAt(Call call, long millis) {
        if (call.client().blockedState() instanceof Waiter waiter) {
            byRetryTime.remove(waiter);
            waiter.retryAtMillis = millis;
            byRetryTime.add(waiter);
        }
    }

    /** Marks as ready the keys of the waiters whose {@link #retryAt time} has come. */
    public void wakeDue() {
        while (!byRetryTime.isEmpty() && byRetryTime.first().retryAtMillis <= keyspace.nowMillis()) {
            requireNonNull(byRetryTime.pollFirst()).keys.forEach(this::markReady);
        }
    }

    /** What a call that is running again left when it first blocked; null on a first run. */
    public @Nullable Object memo(Call call) {
        return call.client().blockedState() instanceof Waiter waiter ? waiter.wanted.memo() : null;
    }

    /** The first key that a client is blocked on; null if it waits for none. */
    public static @Nullable Slice firstAwaitedKey(Client client) {
        return client.blockedState() instanceof Waiter waiter ? waiter.keys.get(0).key : null;
    }

    public long awaitedKeyCount() {
        return byDatabase.values().stream().mapToLong(Map::size).sum();
    }

    /** How many awaited keys have a waiter that wakes when the key goes. */
    public long keysAwaitedForLoss() {
        return byDatabase.values().stream()
                .flatMap(keys -> keys.values().stream())
                .filter(key -> key.wakingOnLoss > 0)
                .count();
    }

    /** Serves the waiters of every ready key, and of those that serving makes ready. */
    public void serve() {
        while (!ready.isEmpty() && runner.isIdle()) {
            AwaitedKey key = ready.remove();
            key.ready = false;
            serve(key);
        }
    }

    private void serve(AwaitedKey key) {
        for (Map.Entry<Long, Waiter> next = key.byArrival.firstEntry();
                next != null;
                next = key.byArrival.higherEntry(next.getKey())) {
            ValueType<?> type = key.db.typeOf(key.key);
            if (type == null && key.wakingOnLoss == 0) {
                return;
            }
            Waiter waiter = next.getValue();
            boolean due = waiter.wanted.type() == type || waiter.wanted.wakeOnLoss();
            if (due && !waiter.client.is(ClientFlag.CLOSED) && !blockedClients.retry(waiter.client)) {
                putOff.add(key);
            }
        }
    }

    private void resume() {
        putOff.forEach(this::markReady);
        putOff.clear();
    }

    private void markReady(AwaitedKey key) {
        if (!key.ready) {
            key.ready = true;
            ready.add(key);
        }
    }

    private void markAllReady(Database db) {
        byDatabase.getOrDefault(db, Map.of()).values().forEach(this::markReady);
    }

    private void leave(AwaitedKey key, Waiter waiter) {
        key.byArrival.remove(waiter.arrival);
        key.wakingOnLoss -= waiter.wanted.wakeOnLoss() ? 1 : 0;
        if (!key.byArrival.isEmpty()) {
            return;
        }
        Map<Slice, AwaitedKey> awaited = requireNonNull(byDatabase.get(key.db));
        awaited.remove(key.key);
        if (awaited.isEmpty()) {
            byDatabase.remove(key.db);
        }
        if (byDatabase.isEmpty()) {
            keyspace.removeListener(changes);
        }
    }

    private static long deadline(Call call, long timeoutMillis) {
        if (timeoutMillis < 0) {
            throw CommandError.of("timeout is negative");
        }
        if (timeoutMillis > Long.MAX_VALUE - call.nowMillis()) {
            throw CommandError.of("timeout is out of range");
        }
        return timeoutMillis == 0 ? BlockedClients.NO_DEADLINE : call.nowMillis() + timeoutMillis;
    }
}
