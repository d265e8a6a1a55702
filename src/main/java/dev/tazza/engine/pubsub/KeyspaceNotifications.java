package dev.tazza.engine.pubsub;

import dev.tazza.bytes.Slice;
import dev.tazza.config.type.EventClass;
import dev.tazza.config.type.NotificationSetting;
import dev.tazza.keyspace.Database;
import dev.tazza.keyspace.Event;
import dev.tazza.keyspace.Keyspace;
import dev.tazza.keyspace.KeyspaceListener;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;

/** Publishes what happens to keys, as far as {@code notify-keyspace-events} asks for it. */
public final class KeyspaceNotifications implements KeyspaceListener {
    private static final List<EventClass> CHANNELS = List.of(
            EventClass.KEYSPACE,
            EventClass.KEYEVENT,
            EventClass.SUBKEYSPACE,
            EventClass.SUBKEYEVENT,
            EventClass.SUBKEYSPACE_ITEM,
            EventClass.SUBKEYSPACE_EVENT);

    private final Keyspace keyspace;
    private final PubSub pubSub;
    private final NotificationSetting wanted;

    public KeyspaceNotifications(Keyspace keyspace, PubSub pubSub, NotificationSetting wanted) {
        this.keyspace = keyspace;
        this.pubSub = pubSub;
        this.wanted = wanted;
    }

    /** Listens to the keyspace if, and only if, the setting names a channel to publish on. */
    public void applySetting() {
        if (CHANNELS.stream().anyMatch(wanted::has)) {
            keyspace.addListener(this);
        } else {
            keyspace.removeListener(this);
        }
    }

    @Override
    public void keyAdded(Database db, Slice key) {
        publish(EventClass.NEW_KEY, "new", db, key);
    }

    @Override
    public void keyChanged(Database db, Slice key, Event event) {
        if (!event.name().isEmpty()) {
            publish(event.eventClass(), event.name(), db, key);
        }
    }

    @Override
    public void keyOverwritten(Database db, Slice key, boolean typeChanged) {
        publish(EventClass.OVERWRITTEN, "overwritten", db, key);
        if (typeChanged) {
            publish(EventClass.TYPE_CHANGED, "type_changed", db, key);
        }
    }

    /** Where a message holds several names, each has its length before it, as in {@code hset|3:age,4:name}. */
    @Override
    public void subkeysChanged(Database db, Slice key, Event event, List<Slice> subkeys) {
        if (!pubSub.hasAudience() || !wanted.has(event.eventClass())) {
            return;
        }
        Slice name = Slice.of(event.name());
        if (wanted.has(EventClass.SUBKEYSPACE)) {
            pubSub.publish(channel("__subkeyspace@", db, key), Slice.of(name + "|" + sized(subkeys)));
        }
        if (wanted.has(EventClass.SUBKEYEVENT)) {
            pubSub.publish(channel("__subkeyevent@", db, name), Slice.of(sized(List.of(key)) + "|" + sized(subkeys)));
        }
        // A newline in the key would leave it unclear where the subkey begins.
        if (wanted.has(EventClass.SUBKEYSPACE_ITEM) && key.toString().indexOf('\n') < 0) {
            subkeys.forEach(
                    subkey -> pubSub.publish(channel("__subkeyspaceitem@", db, Slice.of(key + "\n" + subkey)), name));
        }
        if (wanted.has(EventClass.SUBKEYSPACE_EVENT)) {
            pubSub.publish(channel("__subkeyspaceevent@", db, Slice.of(name + "|" + key)), Slice.of(sized(subkeys)));
        }
    }

    @Override
    public void keyMissed(Database db, Slice key) {
        publish(EventClass.KEY_MISS, "keymiss", db, key);
    }

    private void publish(EventClass kind, String eventName, Database db, Slice key) {
        if (!pubSub.hasAudience() || !wanted.has(kind)) {
            return;
        }
        Slice event = Slice.of(eventName);
        if (wanted.has(EventClass.KEYSPACE)) {
            pubSub.publish(channel("__keyspace@", db, key), event);
        }
        if (wanted.has(EventClass.KEYEVENT)) {
            pubSub.publish(channel("__keyevent@", db, event), key);
        }
    }

    private static String sized(List<Slice> names) {
        return names.stream().map(name -> name.length() + ":" + name).collect(Collectors.joining(","));
    }

    private static Slice channel(String family, Database db, Slice subject) {
        Slice head = Slice.of(family + db.index() + "__:");
        byte[] name = Arrays.copyOf(head.array(), head.length() + subject.length());
        subject.copyTo(name, head.length());
        return Slice.of(name);
    }
}
