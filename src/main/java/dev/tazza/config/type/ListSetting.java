package dev.tazza.config.type;

import dev.tazza.bytes.Slice;
import dev.tazza.bytes.Words;
import java.util.List;

/** A setting of several words, which a file may give apart or within one pair of quotes. */
public abstract class ListSetting extends Setting {
    public ListSetting(String names) {
        super(names);
    }

    /** Takes the value from its words, or throws {@link InvalidSettingException} and keeps the old one. */
    protected abstract void take(List<String> words);

    protected abstract List<String> words();

    @Override
    public final void parse(String text) {
        take(text.isEmpty() ? List.of() : List.of(text.split(" ", -1)));
    }

    @Override
    public final String format() {
        return String.join(" ", words());
    }

    @Override
    public void load(List<String> words) {
        // A lone argument is itself a line of words, so the two characters "" in it stand for none.
        List<Slice> inner = words.size() == 1 ? Words.split(Slice.of(words.get(0))) : null;
        String text = String.join(
                        " ",
                        inner == null
                                ? words
                                : inner.stream().map(Slice::toString).toList())
                .strip();
        take(text.isEmpty() ? List.of() : List.of(text.split("\\s+", -1)));
    }

    @Override
    public List<String> lines() {
        String text = format();
        return List.of(text.matches("[\\w .:*%-]+") ? text : Words.quote(Slice.of(text)));
    }
}
