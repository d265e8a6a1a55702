package dev.tazza.engine.report;

import dev.tazza.bytes.Slice;
import dev.tazza.engine.Client;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.List;

/** The latest commands that took long. */
public final class SlowLog {
    private static final int MAX_WORDS = 32;
    private static final int MAX_WORD_BYTES = 128;

    public record Entry(
            long id, long unixSeconds, long micros, List<String> words, String address, String clientName) {}

    private final ArrayDeque<Entry> newestFirst = new ArrayDeque<>();
    private long nextId;

    public Collection<Entry> newestFirst() {
        return Collections.unmodifiableCollection(newestFirst);
    }

    public void clear() {
        newestFirst.clear();
    }

    void add(List<Slice> words, Client client, long unixSeconds, long micros, long maxEntries) {
        newestFirst.push(new Entry(
                nextId++, unixSeconds, micros, abridged(words), client.ends().remote(), client.name()));
        while (newestFirst.size() > maxEntries) {
            newestFirst.removeLast();
        }
    }

    private static List<String> abridged(List<Slice> words) {
        int kept = words.size() > MAX_WORDS ? MAX_WORDS - 1 : words.size();
        List<String> texts = new ArrayList<>();
        for (Slice word : words.subList(0, kept)) {
            int excess = word.length() - MAX_WORD_BYTES;
            texts.add(word.abbreviate(MAX_WORD_BYTES) + (excess > 0 ? "... (" + excess + " more bytes)" : ""));
        }
        if (kept < words.size()) {
            texts.add("... (" + (words.size() - kept) + " more arguments)");
        }
        return texts;
    }
}
