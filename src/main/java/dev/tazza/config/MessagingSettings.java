package dev.tazza.config;

import dev.tazza.config.type.NotificationSetting;
import dev.tazza.config.type.NumberSetting;

/** Settings of what clients are told about changes. */
public final class MessagingSettings extends SettingGroup {

    public final NotificationSetting notifyKeyspaceEvents = declare(
            new NotificationSetting("notify-keyspace-events"),
            "The classes of keyspace notification that are published.");
    public final NumberSetting trackingTableMaxKeys = declare(
            integer("tracking-table-max-keys", 1_000_000, 0, MAX_LONG),
            "Keys remembered for client-side caching. 0 is no limit.");

    MessagingSettings() {
        super("Notifications");
    }
}
