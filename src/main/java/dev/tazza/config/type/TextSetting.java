package dev.tazza.config.type;

import dev.tazza.bytes.Slice;
import dev.tazza.bytes.Words;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;

/** Any bytes. Empty stands for none. */
public final class TextSetting extends Setting {
    private record Rule(Predicate<String> holds, String otherwise) {}

    private final List<Rule> rules = new ArrayList<>();
    private String value;
    private boolean severalWords;

    public TextSetting(String names, String initial) {
        super(names);
        value = initial;
    }

    public TextSetting requiring(Predicate<String> holds, String otherwise) {
        rules.add(new Rule(holds, otherwise));
        return this;
    }

    public TextSetting required() {
        return requiring(text -> !text.isEmpty(), name() + " can't be empty");
    }

    /** Keeps the value from naming anything outside {@code dir}. */
    public TextSetting baseName(String kind) {
        return requiring(
                text -> text.chars().noneMatch(c -> c == '/' || c == '\\' || c == 0),
                name() + " can't be a path, just a " + kind);
    }

    /** Lets a line of a file give the value as several words, without quotes around them. */
    public TextSetting ofSeveralWords() {
        severalWords = true;
        return this;
    }

    @Override
    public void load(List<String> words) {
        super.load(severalWords && words.size() > 1 ? List.of(String.join(" ", words)) : words);
    }

    /** The value, read as UTF-8. */
    public String get() {
        return bytes().toUtf8();
    }

    public Slice bytes() {
        return Slice.of(value);
    }

    public boolean isEmpty() {
        return value.isEmpty();
    }

    @Override
    public void parse(String text) {
        for (Rule rule : rules) {
            if (!rule.holds.test(text)) {
                throw new InvalidSettingException(rule.otherwise);
            }
        }
        value = text;
    }

    @Override
    public String format() {
        return value;
    }

    @Override
    public String accepts() {
        return "text";
    }

    @Override
    public List<String> lines() {
        return List.of(Words.quote(bytes()));
    }
}
