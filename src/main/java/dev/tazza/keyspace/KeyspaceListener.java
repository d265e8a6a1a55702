package dev.tazza.keyspace;

import dev.tazza.bytes.Slice;

/**
 * Hears of changes as they happen, in the middle of a command: it may note things and write to clients, but not change
 * keys. A feature listens only while it is in use, so that it costs nothing otherwise. Keys are on loan.
 */
public interface KeyspaceListener {
    /** Comes before the {@link #keyChanged} that fills the key. */
    default void keyAdded(Database db, Slice key) {}

    default void keyChanged(Database db, Slice key, Event event) {}

    /** A read found nothing. */
    default void keyMissed(Database db, Slice key) {}

    /** {@code db} has been emptied; {@code former} still holds what it had. */
    default void flushed(Database db, KeyTable former) {}

    /** The two databases have exchanged their keys. */
    default void swapped(Database one, Database other) {}
}
