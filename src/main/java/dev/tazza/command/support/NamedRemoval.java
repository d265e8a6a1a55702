package dev.tazza.command.support;

import dev.tazza.bytes.Slice;
import dev.tazza.engine.Call;
import dev.tazza.keyspace.Event;
import dev.tazza.value.Value;
import dev.tazza.value.ValueType;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiPredicate;
import org.jspecify.annotations.Nullable;

/** The whole of HDEL, SREM or ZREM: removes the elements named after the key, and replies how many were there. */
public final class NamedRemoval {
    private NamedRemoval() {}

    public static <V extends Value> void run(Call call, ValueType<V> type, BiPredicate<V, Slice> remove, Event event) {
        run(call, type, remove, event, null);
    }

    /** The same, for a type whose notifications name the elements. */
    public static <V extends Value> void runWithSubkeys(
            Call call, ValueType<V> type, BiPredicate<V, Slice> remove, Event event) {
        run(call, type, remove, event, call.db().isListenedTo() ? new ArrayList<>() : null);
    }

    private static <V extends Value> void run(
            Call call, ValueType<V> type, BiPredicate<V, Slice> remove, Event event, @Nullable List<Slice> subkeys) {
        V value = call.db().write(call.key(), type);
        int removed = 0;
        for (int i = 2; value != null && i < call.count(); i++) {
            if (remove.test(value, call.arg(i))) {
                removed++;
                if (subkeys != null) {
                    subkeys.add(call.arg(i));
                }
            }
        }
        if (value != null && removed > 0) {
            call.db().changed(value, event, removed, subkeys == null ? List.of() : subkeys);
        }
        call.reply().integer(removed);
    }
}
