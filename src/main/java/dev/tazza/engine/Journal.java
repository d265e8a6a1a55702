package dev.tazza.engine;

import dev.tazza.bytes.Longs;
import dev.tazza.bytes.Slice;
import dev.tazza.config.type.EventClass;
import dev.tazza.keyspace.Database;
import dev.tazza.keyspace.Event;
import dev.tazza.keyspace.Keyspace;
import dev.tazza.keyspace.KeyspaceListener;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The one stream of effects that the AOF and the replicas read. Effects collect while a unit of work runs (a request
 * with all that it nests, or one background expiry) and go out when it ends, as a transaction if there are several.
 */
public final class Journal {
    /** A reader of the stream. */
    public enum Target {
        AOF(1),
        REPLICAS(2);

        private final int bit;

        Target(int bit) {
            this.bit = bit;
        }

        static int bits(Target... targets) {
            int bits = 0;
            for (Target target : targets) {
                bits |= target.bit;
            }
            return bits;
        }
    }

    /** Takes the stream in protocol form. */
    public interface Sink {
        /** The bytes are on loan, and may be any part of a command. */
        void append(Slice bytes);

        /** A unit is complete. Returns the position after it, which {@link Client#writtenUpTo} then gives. */
        long endUnit();

        /** The unit of which parts have come will never be complete, since the server is stopping. */
        default void abandonUnit() {}

        /** The dataset has changed in a way that the stream does not tell. Only a snapshot can make up for that. */
        void lose();
    }

    private static final int EVERYWHERE = Target.bits(Target.values());
    private static final int NO_DATABASE = -1;
    /** A unit that grows beyond this goes out in parts, inside its MULTI. */
    private static final int PART_BYTES = 128 << 10;

    // Each pending effect is three ints.
    private static final int DATABASE = 0;
    private static final int TARGETS = 1;
    private static final int END = 2;
    private static final int INTS_PER_EFFECT = 3;

    private static final class Outlet {
        final Target target;
        final Sink sink;
        int database = NO_DATABASE;
        /** Whether it has had part of the running unit. */
        boolean begun;

        Outlet(Target target, Sink sink) {
            this.target = target;
            this.sink = sink;
        }
    }

    private final Keyspace keyspace;
    private final List<Outlet> outlets = new ArrayList<>();
    private final Effect effect = new Effect(this);
    private final EffectBuffer pending = new EffectBuffer();
    private final Slice multi = Slice.of("*1\r\n$5\r\nMULTI\r\n");
    private final Slice exec = Slice.of("*1\r\n$4\r\nEXEC\r\n");
    private final KeyspaceListener removals = new KeyspaceListener() {
        @Override
        public void keyChanged(Database db, Slice key, Event event) {
            if (event.eventClass() == EventClass.EXPIRED || event.eventClass() == EventClass.EVICTED) {
                beginRemoval(db, "DEL").add(key).end();
            }
        }
    };
    private int[] effects = new int[INTS_PER_EFFECT];
    private int effectInts;
    private boolean sentInParts;
    private long confirmedPosition;
    private int connected;
    private int allowed = EVERYWHERE;

    public Journal(Keyspace keyspace) {
        this.keyspace = keyspace;
    }

    /** Replaces any sink that {@code target} had. Its stream begins with a SELECT. */
    public void connect(Target target, Sink sink) {
        disconnect(target);
        outlets.add(new Outlet(target, sink));
        connected |= target.bit;
        keyspace.addListener(removals);
    }

    public void disconnect(Target target) {
        outlets.removeIf(outlet -> outlet.target == target);
        connected &= ~target.bit;
        if (connected == 0) {
            keyspace.removeListener(removals);
        }
    }

    /** Makes the next effect for {@code target} begin with a SELECT, for a new file or a new replica. */
    public void reselect(Target target) {
        for (Outlet outlet : outlets) {
            outlet.database = outlet.target == target ? NO_DATABASE : outlet.database;
        }
    }

    /** The AOF holds all before {@code position} as safely as {@code appendfsync} promises, or is no longer to. */
    public void confirm(long position) {
        confirmedPosition = position;
    }

    /**
     * Whether the client may hear that its writes are done. Only {@link #confirm} makes this true again after a write,
     * so no failure on the way to disk, foreseen or not, lets a reply out.
     */
    public boolean mayAcknowledge(Client client) {
        return client.writtenUpTo(Target.AOF) <= confirmedPosition;
    }

    /** Sends further effects to these targets only. */
    public void allow(Target... targets) {
        allowed = Target.bits(targets);
    }

    /** Begins an effect beside those of the running command, if there is one. */
    public Effect begin(Database db, String name) {
        return effect.begin(null, db.index(), name, connected & allowed);
    }

    /**
     * Begins the effect of an expiry or an eviction. No script can hold that back, since no one else would repeat it.
     */
    public Effect beginRemoval(Database db, String name) {
        return effect.begin(null, db.index(), name, connected);
    }

    /** Ends a unit of work that no client asked for. */
    public void commit() {
        commit(null, true);
    }

    /** Drops the effects of the running unit, for a shutdown in the middle of a script. */
    public void discard() {
        for (Outlet outlet : outlets) {
            if (outlet.begun) {
                outlet.sink.abandonUnit();
                outlet.database = NO_DATABASE;
            }
        }
        forgetUnit();
    }

    /**
     * Tells every sink that the running unit has changed more than can be told. Its author still counts as a writer.
     */
    void lose() {
        dropPending();
        sentInParts = true;
        for (int i = 0; i < outlets.size(); i++) {
            outlets.get(i).begun = true;
            outlets.get(i).sink.lose();
        }
    }

    Effect begin(Call call, String name) {
        return effect.begin(call, call.db().index(), name, connected & allowed);
    }

    /** A call has ended within a unit that goes on, so the words that were borrowed from it must go out now. */
    void returnLoans() {
        if (pending.hasLoans()) {
            sendPart();
        }
    }

    boolean isWanted() {
        return (connected & allowed) != 0;
    }

    /** Stops all propagation, and returns what {@link #restore} needs. */
    int silence() {
        int former = allowed;
        allowed = 0;
        return former;
    }

    void restore(int former) {
        allowed = former;
    }

    void record(Call call, int targets) {
        if ((connected & allowed & targets) == 0) {
            return;
        }
        try {
            pending.beginCommand(call.count());
            pending.copyOrBorrow(call.words(), 0, call.count());
            endEffect(call.db().index(), targets & allowed);
        } catch (OutOfMemoryError e) {
            lose();
        }
    }

    void record(Call call) {
        record(call, EVERYWHERE);
    }

    void record(int database, int targets, int wordCount, EffectBuffer words) {
        try {
            pending.beginCommand(wordCount);
            pending.append(words);
            endEffect(database, targets);
        } catch (OutOfMemoryError | ArithmeticException tooLarge) {
            lose();
        }
    }

    void commit(@Nullable Client author, boolean atomic) {
        if (effectInts == 0 && !sentInParts) {
            return;
        }
        boolean wrapped = sentInParts || (atomic && effectInts > INTS_PER_EFFECT);
        try {
            sendPending(wrapped);
            for (int i = 0; i < outlets.size(); i++) {
                endUnit(outlets.get(i), author, wrapped);
            }
        } finally {
            forgetUnit();
        }
    }

    private void endEffect(int database, int targets) {
        if (effectInts == effects.length) {
            effects = Arrays.copyOf(effects, effectInts * 2);
        }
        effects[effectInts + DATABASE] = database;
        effects[effectInts + TARGETS] = targets;
        effects[effectInts + END] = pending.length();
        effectInts += INTS_PER_EFFECT;
        // A lone effect stays, however large, since it needs no MULTI unless another follows.
        if (effectInts > INTS_PER_EFFECT && (pending.length() > PART_BYTES || pending.hasLoans())) {
            sendPart();
        }
    }

    private void sendPart() {
        sentInParts = true;
        sendPending(true);
        dropPending();
    }

    private void forgetUnit() {
        dropPending();
        sentInParts = false;
        for (int i = 0; i < outlets.size(); i++) {
            outlets.get(i).begun = false;
        }
    }

    private void dropPending() {
        effectInts = 0;
        pending.clear();
    }

    private void sendPending(boolean wrapped) {
        try {
            for (int i = 0; i < outlets.size(); i++) {
                send(outlets.get(i), wrapped);
            }
        } catch (OutOfMemoryError e) {
            lose();
        }
    }

    private void send(Outlet outlet, boolean wrapped) {
        for (int at = 0; at < effectInts; at += INTS_PER_EFFECT) {
            if ((effects[at + TARGETS] & outlet.target.bit) == 0) {
                continue;
            }
            if (wrapped && !outlet.begun) {
                outlet.sink.append(multi);
            }
            outlet.begun = true;
            select(outlet, effects[at + DATABASE]);
            int start = at == 0 ? 0 : effects[at - INTS_PER_EFFECT + END];
            pending.send(start, effects[at + END], outlet.sink);
        }
    }

    private void endUnit(Outlet outlet, @Nullable Client author, boolean wrapped) {
        if (outlet.begun) {
            if (wrapped) {
                outlet.sink.append(exec);
            }
            long position = outlet.sink.endUnit();
            if (author != null) {
                author.wroteUpTo(outlet.target, position);
            }
        }
    }

    private static void select(Outlet outlet, int database) {
        if (outlet.database != database) {
            outlet.database = database;
            outlet.sink.append(
                    Slice.of("*2\r\n$6\r\nSELECT\r\n$" + Longs.length(database) + "\r\n" + database + "\r\n"));
        }
    }
}
