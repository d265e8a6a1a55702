package dev.tazza.command;

import dev.tazza.bytes.Slice;
import dev.tazza.engine.Call;
import dev.tazza.keyspace.Event;
import dev.tazza.value.Value;

/** The key in which a command stores its result. */
public final class Destination {
    private Destination() {}

    /** Replaces the key with a keyless {@code result}, or deletes it if that is empty, and replies with the size. */
    public static void store(Call call, Slice key, Value result, long size, Event event) {
        if (size == 0) {
            call.db().delete(key);
        } else {
            call.changed(call.db().put(key, result), event);
        }
        call.reply().integer(size);
    }
}
