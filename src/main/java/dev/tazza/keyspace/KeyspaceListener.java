package dev.tazza.keyspace;

import dev.tazza.bytes.Slice;
import java.util.List;

/**
 * Hears of changes as they happen, in the middle of a command: it may note things and write to clients, but not change
 * keys. A feature listens only while it is in use, so that it costs nothing otherwise. Keys are on loan.
 */
public interface KeyspaceListener {
    /** Comes before the {@link #keyChanged} that fills the key. */
    default void keyAdded(Database db, Slice key) {}

    default void keyChanged(Database db, Slice key, Event event) {}

    /** Follows the {@link #keyChanged} of a change to these parts of the value, such as the fields of a hash. */
    default void subkeysChanged(Database db, Slice key, Event event, List<Slice> subkeys) {}

    /** A value has taken the place of another as a whole. {@link #keyChanged} tells of that change too. */
    default void keyOverwritten(Database db, Slice key, boolean typeChanged) {}

    /** A read found nothing. */
    default void keyMissed(Database db, Slice key) {}

    /** {@code db} has been emptied; {@code former} still holds what it had. */
    default void flushed(Database db, KeyTable former) {}

    /** The two databases have exchanged their keys. */
    default void swapped(Database one, Database other) {}
}
