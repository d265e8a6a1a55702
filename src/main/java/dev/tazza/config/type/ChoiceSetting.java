package dev.tazza.config.type;

import java.util.Arrays;
import java.util.Locale;
import java.util.stream.Collectors;

/** One constant of an enum, spelled in lower case with hyphens. */
public final class ChoiceSetting<E extends Enum<E>> extends Setting {
    /** A constant that is spelled otherwise. */
    public interface Spelled {
        String spelling();
    }

    private E value;

    public ChoiceSetting(String names, E initial) {
        super(names);
        value = initial;
    }

    public E get() {
        return value;
    }

    @Override
    public void parse(String text) {
        value = read(value.getDeclaringClass(), text);
    }

    @Override
    public String format() {
        return spell(value);
    }

    @Override
    public String accepts() {
        return list(value.getDeclaringClass());
    }

    static <E extends Enum<E>> E read(Class<E> type, String text) {
        for (E choice : type.getEnumConstants()) {
            if (spell(choice).equalsIgnoreCase(text)) {
                return choice;
            }
        }
        throw new InvalidSettingException("argument(s) must be one of the following: " + list(type));
    }

    static String list(Class<? extends Enum<?>> type) {
        return Arrays.stream(type.getEnumConstants()).map(ChoiceSetting::spell).collect(Collectors.joining(", "));
    }

    static String spell(Enum<?> choice) {
        return choice instanceof Spelled own
                ? own.spelling()
                : choice.name().toLowerCase(Locale.ROOT).replace('_', '-');
    }
}
