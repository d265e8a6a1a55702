package dev.tazza.command.support;

import dev.tazza.engine.Call;
import dev.tazza.keyspace.Database;
import dev.tazza.keyspace.Event;
import dev.tazza.value.Value;

/** Gives keys their expiry, in a form that means the same whenever a replica or a log replays it. */
public final class KeyExpiry {
    private KeyExpiry() {}

    /** Makes the call's key, which is open for writing, expire then. A time that has come deletes it. */
    public static void set(Call call, Value value, long unixMillis) {
        Database db = call.db();
        if (db.isAlreadyDue(unixMillis)) {
            db.delete(value, Event.DEL);
            call.propagateAs("DEL").add(call.key()).end();
        } else {
            // A replica keeps even a key that is due, and a negative time could be taken for no expiry.
            long stored = Math.max(0, unixMillis);
            db.expireAt(value, stored);
            db.changed(value, Event.EXPIRE);
            call.propagateAs("PEXPIREAT").add(call.key()).add(stored).end();
        }
    }

    /** For a value that is not stored under the call's key because its time has already come. */
    public static void expireOnArrival(Call call) {
        if (call.db().expireOnArrival(call.key())) {
            call.propagateAs("DEL").add(call.key()).end();
        }
    }

    /** Removes the expiry of a value that is open for writing, and returns whether it had one. */
    public static boolean remove(Database db, Value value) {
        boolean expiring = db.expiresAtMillis(value) != Database.NO_EXPIRY;
        if (expiring) {
            db.expireAt(value, Database.NO_EXPIRY);
            db.changed(value, Event.PERSIST);
        }
        return expiring;
    }
}
