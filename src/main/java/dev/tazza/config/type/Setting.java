package dev.tazza.config.type;

import dev.tazza.bytes.Slice;
import java.util.ArrayList;
import java.util.Collections;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;

/**
 * One directive: its names, its value and who to tell when that changes.
 *
 * <p>Values travel as text with one character to a byte, as {@link Slice#toString()} gives it, because a password
 * need not be valid UTF-8.
 */
public abstract class Setting {
    private final List<String> names;
    private final Set<Trait> traits = EnumSet.noneOf(Trait.class);
    private final List<Runnable> listeners = new ArrayList<>();
    private String description = "";
    private String defaultText = "";

    /** {@code names} is the name and then any older ones, with bars between. */
    public Setting(String names) {
        this.names = List.of(names.split("\\|", -1));
    }

    public final String name() {
        return names.get(0);
    }

    /** The name, then its aliases. */
    public final List<String> names() {
        return names;
    }

    public final String description() {
        return description;
    }

    public final boolean is(Trait trait) {
        return traits.contains(trait);
    }

    /** Takes the value from its text, or throws {@link InvalidSettingException} and keeps the old one. */
    public abstract void parse(String text);

    /** The value as CONFIG GET shows it. */
    public abstract String format();

    /** The values that it takes, in a few words for the manual. */
    public abstract String accepts();

    /**
     * Runs {@code apply} after each live change. It may throw {@link InvalidSettingException} to undo the change, and
     * then runs once more on the old value. One object given to several settings runs once when they change together.
     */
    public final void onChange(Runnable apply) {
        listeners.add(apply);
    }

    /** Changes the value of a running server. */
    public final void change(String text) {
        new SettingChange().add(this, text).commit();
    }

    /** Takes the words that follow the name on a line of a file. */
    public void load(List<String> words) {
        if (words.size() != 1) {
            throw new InvalidSettingException("wrong number of arguments");
        }
        parse(words.get(0));
    }

    /** What follows the name on each line of a file that gives the present value. */
    public List<String> lines() {
        return List.of(format());
    }

    public boolean isDefault() {
        return format().equals(defaultText);
    }

    final List<Runnable> listeners() {
        return listeners;
    }

    public final void describe(String text, Trait... given) {
        description = text;
        defaultText = format();
        Collections.addAll(traits, given);
    }
}
