package dev.tazza.config.type;

import java.util.Collections;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;

/** The classes of keyspace notification that are switched on, one letter each. */
public final class NotificationSetting extends Setting {
    /** In the order in which their letters are printed. */
    public enum Kind {
        GENERIC,
        STRING,
        LIST,
        SET,
        HASH,
        SORTED_SET,
        EXPIRED,
        EVICTED,
        STREAM,
        MODULE,
        ARRAY,
        NEW_KEY,
        /** Publish on the key's channel. */
        KEYSPACE,
        /** Publish on the event's channel. */
        KEYEVENT,
        KEY_MISS
    }

    private static final String LETTERS = "g$lshzxetdanKEm";
    /** What the letter A stands for. */
    private static final Set<Kind> ALL = Collections.unmodifiableSet(EnumSet.range(Kind.GENERIC, Kind.ARRAY));

    private Set<Kind> kinds = EnumSet.noneOf(Kind.class);

    public NotificationSetting(String names) {
        super(names);
    }

    public boolean has(Kind kind) {
        return kinds.contains(kind);
    }

    @Override
    public void parse(String text) {
        Set<Kind> read = EnumSet.noneOf(Kind.class);
        Kind[] byLetter = Kind.values();
        for (int i = 0; i < text.length(); i++) {
            int index = LETTERS.indexOf(text.charAt(i));
            if (index >= 0) {
                read.add(byLetter[index]);
            } else if (text.charAt(i) == 'A') {
                read.addAll(ALL);
            } else {
                throw new InvalidSettingException("Invalid event class character. Use 'Ag$lshzxeKEtmdn'.");
            }
        }
        kinds = read;
    }

    @Override
    public String format() {
        boolean all = kinds.containsAll(ALL);
        StringBuilder letters = new StringBuilder(all ? "A" : "");
        Kind[] byLetter = Kind.values();
        for (int i = all ? ALL.size() : 0; i < byLetter.length; i++) {
            if (has(byLetter[i])) {
                letters.append(LETTERS.charAt(i));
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
