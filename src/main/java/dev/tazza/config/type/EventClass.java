package dev.tazza.config.type;

/** What a letter of {@code notify-keyspace-events} switches on, in the order in which the letters are printed. */
public enum EventClass {
    GENERIC('g'),
    STRING('$'),
    LIST('l'),
    SET('s'),
    HASH('h'),
    SORTED_SET('z'),
    EXPIRED('x'),
    EVICTED('e'),
    STREAM('t'),
    MODULE('d'),
    ARRAY('a'),
    NEW_KEY('n'),
    OVERWRITTEN('o'),
    TYPE_CHANGED('c'),
    /** Publish on the key's channel. */
    KEYSPACE('K'),
    /** Publish on the event's channel. */
    KEYEVENT('E'),
    KEY_MISS('m'),
    /** Publish the event and its subkeys on the key's channel. */
    SUBKEYSPACE('S'),
    /** Publish the key and its subkeys on the event's channel. */
    SUBKEYEVENT('T'),
    /** Publish the event on a channel for each subkey. */
    SUBKEYSPACE_ITEM('I'),
    /** Publish the subkeys on a channel for the event and the key. */
    SUBKEYSPACE_EVENT('V');

    final char letter;

    EventClass(char letter) {
        this.letter = letter;
    }
}
