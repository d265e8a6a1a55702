package dev.tazza.command.support;

import dev.tazza.bytes.Slice;
import dev.tazza.engine.Call;
import dev.tazza.keyspace.Event;
import dev.tazza.value.Value;
import dev.tazza.value.ValueType;

/** The key in which a command stores its result. */
public final class Destination {
    private Destination() {}

    /** Replaces the key with a keyless {@code result}, or deletes it if that is empty, and replies with the size. */
    public static void store(Call call, Slice key, Value result, long size, Event event) {
        store(call, key, result, size, event, 1);
    }

    /** The same, counted as so many {@code changes}. */
    public static void store(Call call, Slice key, Value result, long size, Event event, long changes) {
        if (size == 0) {
            call.db().delete(key);
        } else {
            ValueType<?> former = call.db().typeOf(key);
            Value stored = call.db().put(key, result);
            call.db().overwrote(stored, former);
            call.changed(stored, event, changes);
        }
        call.reply().integer(size);
    }
}
