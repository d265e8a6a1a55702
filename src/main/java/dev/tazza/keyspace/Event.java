package dev.tazza.keyspace;

/**
 * What happened to a key.
 *
 * @param name the word in a keyspace notification; empty if none is sent
 * @param category the class of notification that carries it
 * @param visible whether it breaks WATCH and invalidates cached copies, as all but a few bookkeeping changes do
 */
public record Event(String name, Category category, boolean visible) {
    public static final Event DEL = new Event("del", Category.GENERIC);
    public static final Event EXPIRE = new Event("expire", Category.GENERIC);
    public static final Event PERSIST = new Event("persist", Category.GENERIC);
    public static final Event EXPIRED = new Event("expired", Category.EXPIRED);
    public static final Event EVICTED = new Event("evicted", Category.EVICTED);

    /** A change that is saved and replicated, but that no client is told of. */
    public static final Event UNANNOUNCED = new Event("", Category.GENERIC, false);

    /** The classes of notification that can be switched on apart. */
    public enum Category {
        GENERIC,
        STRING,
        LIST,
        SET,
        HASH,
        SORTED_SET,
        STREAM,
        ARRAY,
        EXPIRED,
        EVICTED
    }

    public Event(String name, Category category) {
        this(name, category, true);
    }
}
