package dev.tazza.config.type;

import java.util.EnumSet;
import java.util.List;
import java.util.Set;

/** The options of the shutdown that a signal starts. */
public final class ShutdownSetting extends ListSetting {
    /** The options of SHUTDOWN, and a word for none of them. */
    public enum Option {
        DEFAULT,
        SAVE,
        NOSAVE,
        NOW,
        FORCE,
        /** Valkey's, as is the next. Both concern a primary that serves cluster slots. */
        SAFE,
        FAILOVER
    }

    private Set<Option> options = EnumSet.noneOf(Option.class);

    public ShutdownSetting(String names) {
        super(names);
    }

    public boolean has(Option option) {
        return options.contains(option);
    }

    @Override
    public String accepts() {
        return "any of " + ChoiceSetting.list(Option.class);
    }

    @Override
    protected void take(List<String> words) {
        Set<Option> read = EnumSet.noneOf(Option.class);
        for (String word : words.isEmpty() ? List.of("") : words) {
            read.add(ChoiceSetting.read(Option.class, word));
        }
        if (read.contains(Option.SAVE) && read.contains(Option.NOSAVE)) {
            throw new InvalidSettingException("shutdown options SAVE and NOSAVE can't be used simultaneously");
        }
        read.remove(Option.DEFAULT);
        options = read;
    }

    @Override
    public List<String> words() {
        return (options.isEmpty() ? Set.of(Option.DEFAULT) : options)
                .stream().map(ChoiceSetting::spell).toList();
    }
}
