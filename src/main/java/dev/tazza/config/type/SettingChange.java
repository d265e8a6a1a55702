package dev.tazza.config.type;

import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Set;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A change to several settings of a running server, which takes effect whole or not at all. */
public final class SettingChange {
    /** Why a change was undone. */
    public static final class Failure extends InvalidSettingException {
        private static final long serialVersionUID = 1;

        private final String settingName;

        private Failure(Setting setting, InvalidSettingException cause) {
            super(cause.reason());
            settingName = setting.name();
        }

        public String settingName() {
            return settingName;
        }
    }

    private static final Logger LOG = LoggerFactory.getLogger(SettingChange.class);

    private final Map<Setting, String> wanted = new LinkedHashMap<>();
    private final Map<Setting, String> previous = new LinkedHashMap<>();
    private final Set<Runnable> applied = new LinkedHashSet<>();

    public SettingChange add(Setting setting, String text) {
        wanted.put(setting, text);
        return this;
    }

    public boolean includes(Setting setting) {
        return wanted.containsKey(setting);
    }

    /** Sets every value and only then tells the listeners, so that none of them sees half of the change. */
    public void commit() {
        wanted.forEach((setting, text) -> {
            previous.put(setting, setting.format());
            attempt(setting, () -> setting.parse(text));
        });
        previous.forEach((setting, before) -> {
            if (setting.is(Trait.RELOADS) || !setting.format().equals(before)) {
                tellListeners(setting);
            }
        });
    }

    private void tellListeners(Setting setting) {
        for (Runnable listener : setting.listeners()) {
            if (applied.add(listener)) {
                attempt(setting, listener);
            }
        }
    }

    private void attempt(Setting setting, Runnable step) {
        try {
            step.run();
        } catch (InvalidSettingException e) {
            previous.forEach((changed, before) -> restore(() -> changed.parse(before)));
            applied.forEach(SettingChange::restore);
            throw new Failure(setting, e);
        }
    }

    private static void restore(Runnable step) {
        try {
            step.run();
        } catch (InvalidSettingException e) {
            LOG.warn("A setting could not be put back as it was: {}", e.reason());
        }
    }
}
