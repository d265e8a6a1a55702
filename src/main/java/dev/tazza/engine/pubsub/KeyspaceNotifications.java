package dev.tazza.engine.pubsub;

import dev.tazza.bytes.Slice;
import dev.tazza.config.type.NotificationSetting;
import dev.tazza.keyspace.Database;
import dev.tazza.keyspace.Event;
import dev.tazza.keyspace.Keyspace;
import dev.tazza.keyspace.KeyspaceListener;
import java.util.Arrays;

/** Publishes what happens to keys, as far as {@code notify-keyspace-events} asks for it. */
public final class KeyspaceNotifications implements KeyspaceListener {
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
        if (wanted.has(NotificationSetting.Kind.KEYSPACE) || wanted.has(NotificationSetting.Kind.KEYEVENT)) {
            keyspace.addListener(this);
        } else {
            keyspace.removeListener(this);
        }
    }

    @Override
    public void keyAdded(Database db, Slice key) {
        publish(NotificationSetting.Kind.NEW_KEY, "new", db, key);
    }

    @Override
    public void keyChanged(Database db, Slice key, Event event) {
        if (!event.name().isEmpty()) {
            publish(kindOf(event.category()), event.name(), db, key);
        }
    }

    @Override
    public void keyMissed(Database db, Slice key) {
        publish(NotificationSetting.Kind.KEY_MISS, "keymiss", db, key);
    }

    private void publish(NotificationSetting.Kind kind, String eventName, Database db, Slice key) {
        if (!pubSub.hasAudience() || !wanted.has(kind)) {
            return;
        }
        Slice event = Slice.of(eventName);
        if (wanted.has(NotificationSetting.Kind.KEYSPACE)) {
            pubSub.publish(channel("__keyspace@", db, key), event);
        }
        if (wanted.has(NotificationSetting.Kind.KEYEVENT)) {
            pubSub.publish(channel("__keyevent@", db, event), key);
        }
    }

    private static Slice channel(String family, Database db, Slice subject) {
        Slice head = Slice.of(family + db.index() + "__:");
        byte[] name = Arrays.copyOf(head.array(), head.length() + subject.length());
        subject.copyTo(name, head.length());
        return Slice.of(name);
    }

    private static NotificationSetting.Kind kindOf(Event.Category category) {
        return switch (category) {
            case GENERIC -> NotificationSetting.Kind.GENERIC;
            case STRING -> NotificationSetting.Kind.STRING;
            case LIST -> NotificationSetting.Kind.LIST;
            case SET -> NotificationSetting.Kind.SET;
            case HASH -> NotificationSetting.Kind.HASH;
            case SORTED_SET -> NotificationSetting.Kind.SORTED_SET;
            case STREAM -> NotificationSetting.Kind.STREAM;
            case ARRAY -> NotificationSetting.Kind.ARRAY;
            case EXPIRED -> NotificationSetting.Kind.EXPIRED;
            case EVICTED -> NotificationSetting.Kind.EVICTED;
        };
    }
}
