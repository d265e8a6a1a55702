package dev.tazza.keyspace;

import dev.tazza.config.type.EventClass;
import dev.tazza.value.ValueType;

/**
 * What happened to a key.
 *
 * @param name the word in a keyspace notification; empty if none is sent
 * @param eventClass the class of notification that carries it
 * @param visible whether it breaks WATCH and invalidates cached copies, as all but a few bookkeeping changes do
 */
public record Event(String name, EventClass eventClass, boolean visible) {
    public static final Event DEL = new Event("del", EventClass.GENERIC);
    public static final Event EXPIRE = new Event("expire", EventClass.GENERIC);
    public static final Event PERSIST = new Event("persist", EventClass.GENERIC);
    public static final Event EXPIRED = new Event("expired", EventClass.EXPIRED);
    public static final Event EVICTED = new Event("evicted", EventClass.EVICTED);

    /** A change that is saved and replicated, but that no client is told of. */
    public static final Event UNANNOUNCED = new Event("", EventClass.GENERIC, false);

    public Event(String name, EventClass eventClass) {
        this(name, eventClass, true);
    }

    /** An event of the class that goes with {@code type}. */
    public Event(String name, ValueType<?> type) {
        this(name, type, true);
    }

    public Event(String name, ValueType<?> type, boolean visible) {
        this(name, type.eventClass(), visible);
    }
}
