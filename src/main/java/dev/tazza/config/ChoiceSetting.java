package dev.tazza.config;

import java.util.Locale;

/** One constant of an enum, spelled in lower case with hyphens. */
public final class ChoiceSetting<E extends Enum<E>> extends Setting {
    private E value;

    ChoiceSetting(String name, E initial) {
        super(name);
        value = initial;
    }

    public E get() {
        return value;
    }

    @Override
    public void parse(String text) {
        for (E choice : value.getDeclaringClass().getEnumConstants()) {
            if (spell(choice).equalsIgnoreCase(text)) {
                value = choice;
                return;
            }
        }
        throw new InvalidSettingException("argument(s) must be one of the following");
    }

    @Override
    public String format() {
        return spell(value);
    }

    private static String spell(Enum<?> choice) {
        return choice.name().toLowerCase(Locale.ROOT).replace('_', '-');
    }
}
