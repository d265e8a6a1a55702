package dev.tazza.config.type;

import java.util.Collections;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;

/** The classes of keyspace notification that are switched on, one letter each. */
public final class NotificationSetting extends Setting {
    private static final List<EventClass> IN_ORDER = List.of(EventClass.values());
    private static final String LETTERS =
            IN_ORDER.stream().map(kind -> String.valueOf(kind.letter)).collect(Collectors.joining());
    /** What the letter A stands for. */
    private static final Set<EventClass> ALL =
            Collections.unmodifiableSet(EnumSet.range(EventClass.GENERIC, EventClass.ARRAY));

    private Set<EventClass> kinds = EnumSet.noneOf(EventClass.class);

    public NotificationSetting(String names) {
        super(names);
    }

    public boolean has(EventClass kind) {
        return kinds.contains(kind);
    }

    @Override
    public void parse(String text) {
        Set<EventClass> read = EnumSet.noneOf(EventClass.class);
        for (int i = 0; i < text.length(); i++) {
            int index = LETTERS.indexOf(text.charAt(i));
            if (index >= 0) {
                read.add(IN_ORDER.get(index));
            } else if (text.charAt(i) == 'A') {
                read.addAll(ALL);
            } else {
                throw new InvalidSettingException("Invalid event class character. Use 'Ag$lshzxeKEtmdnocaSTIV'.");
            }
        }
        kinds = read;
    }

    @Override
    public String format() {
        boolean all = kinds.containsAll(ALL);
        StringBuilder letters = new StringBuilder(all ? "A" : "");
        for (EventClass kind : IN_ORDER) {
            if (has(kind) && !(all && ALL.contains(kind))) {
                letters.append(kind.letter);
            }
        }
        return letters.toString();
    }

    @Override
    public String accepts() {
        return "letters of A" + LETTERS;
    }

    @Override
    public List<String> lines() {
        return List.of('"' + format() + '"');
    }
}
