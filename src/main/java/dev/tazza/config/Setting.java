package dev.tazza.config;

import java.util.ArrayList;
import java.util.List;

/** One directive: its names, its value and who to tell when that changes. */
public abstract class Setting {
    private final String name;
    private final List<Runnable> listeners = new ArrayList<>();

    Setting(String name) {
        this.name = name;
    }

    public final String name() {
        return name;
    }

    /** Takes the value from its text, or throws {@link InvalidSettingException} and keeps the old one. */
    public abstract void parse(String text);

    /** The value as CONFIG GET shows it. */
    public abstract String format();

    /** Runs {@code apply} after each live change. It may throw {@link InvalidSettingException} to undo the change. */
    public final void onChange(Runnable apply) {
        listeners.add(apply);
    }

    /** Changes the value of a running server. */
    public final void change(String text) {
        parse(text);
        listeners.forEach(Runnable::run);
    }
}
