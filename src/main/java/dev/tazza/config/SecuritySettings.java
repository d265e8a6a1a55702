package dev.tazza.config;

import static dev.tazza.config.type.Trait.IMMUTABLE;
import static dev.tazza.config.type.Trait.NO_EFFECT;
import static dev.tazza.config.type.Trait.SENSITIVE;

import dev.tazza.bytes.Slice;
import dev.tazza.bytes.Words;
import dev.tazza.config.type.BooleanSetting;
import dev.tazza.config.type.ChoiceSetting;
import dev.tazza.config.type.NumberSetting;
import dev.tazza.config.type.TextSetting;

/** Settings of who may connect and what they may do. */
public final class SecuritySettings extends SettingGroup {

    /** Who may take a protected action. */
    public enum Entitled {
        NO,
        YES,
        LOCAL;

        /** {@code local} says whether the client came over loopback or a Unix socket. */
        public boolean allows(boolean local) {
            return this == YES || (this == LOCAL && local);
        }
    }

    /** The channels that a new user may use. */
    public enum ChannelDefault {
        ALLCHANNELS,
        RESETCHANNELS
    }

    /** What the log shows in place of data that it hides. */
    public static final String REDACTED = "*redacted*";

    public final BooleanSetting protectedMode =
            declare(flag("protected-mode", true), "Turns away other machines while the default user has no password.");
    public final TextSetting requirepass =
            declare(text("requirepass", ""), "The password of the default user.", SENSITIVE);
    public final TextSetting aclfile =
            declare(text("aclfile", ""), "The file that users are loaded from and saved to.", IMMUTABLE);
    public final ChoiceSetting<ChannelDefault> aclPubsubDefault = declare(
            choice("acl-pubsub-default", ChannelDefault.RESETCHANNELS), "The channels that a new user starts with.");
    public final NumberSetting acllogMaxLen =
            declare(integer("acllog-max-len", 128, 0, MAX_LONG), "Entries that ACL LOG keeps.");
    public final ChoiceSetting<Entitled> enableProtectedConfigs = declare(
            choice("enable-protected-configs", Entitled.NO),
            "Who may change the settings marked protected.",
            IMMUTABLE);
    public final ChoiceSetting<Entitled> enableDebugCommand =
            declare(choice("enable-debug-command", Entitled.NO), "Who may run DEBUG.", IMMUTABLE);
    public final ChoiceSetting<Entitled> enableModuleCommand = declare(
            choice("enable-module-command", Entitled.NO), "MODULE LOAD is always refused.", IMMUTABLE, NO_EFFECT);
    public final BooleanSetting hideUserDataFromLog = declare(
            flag("hide-user-data-from-log", false),
            "Keeps keys and the arguments of commands out of the server's log.");

    SecuritySettings() {
        super("Security");
    }

    /** A key, an argument, or an error that may quote one, as the server's log may show it. */
    public String loggable(Slice userData) {
        return hideUserDataFromLog.get() ? REDACTED : Words.quote(userData);
    }
}
