package dev.tazza.command;

import dev.tazza.bytes.Slice;
import dev.tazza.engine.Call;
import dev.tazza.keyspace.Event;
import dev.tazza.value.Value;

/** The last step of the commands that store a collection which they have computed. */
public final class Results {
    private Results() {}

    /** Gives {@code key} a result that has no key yet and reports so many changes, or deletes it for an empty result. */
    public static void store(Call call, Slice key, Value result, Event event, long changes) {
        if (result.isExhausted()) {
            call.db().delete(key);
        } else {
            call.changed(call.db().put(key, result), event, changes);
        }
    }
}
