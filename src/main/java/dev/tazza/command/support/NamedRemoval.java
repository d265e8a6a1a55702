package dev.tazza.command.support;

import dev.tazza.bytes.Slice;
import dev.tazza.engine.Call;
import dev.tazza.keyspace.Event;
import dev.tazza.value.Value;
import dev.tazza.value.ValueType;
import java.util.function.BiPredicate;

/** The whole of HDEL, SREM or ZREM: removes the elements named after the key, and replies how many were there. */
public final class NamedRemoval {
    private NamedRemoval() {}

    public static <V extends Value> void run(Call call, ValueType<V> type, BiPredicate<V, Slice> remove, Event event) {
        V value = call.db().write(call.key(), type);
        int removed = 0;
        for (int i = 2; value != null && i < call.count(); i++) {
            removed += remove.test(value, call.arg(i)) ? 1 : 0;
        }
        if (value != null && removed > 0) {
            call.changed(value, event, removed);
        }
        call.reply().integer(removed);
    }
}
