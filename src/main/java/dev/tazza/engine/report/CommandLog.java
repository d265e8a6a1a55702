package dev.tazza.engine.report;

import dev.tazza.bytes.Slice;
import dev.tazza.config.DiagnosticsSettings;
import dev.tazza.config.Settings;
import dev.tazza.config.type.NumberSetting;
import dev.tazza.engine.Call;
import dev.tazza.engine.Client;
import java.time.InstantSource;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.List;

/** The latest commands that went over a threshold, abridged and without their secrets. */
public final class CommandLog {
    /** The amount is what went over the threshold: microseconds or bytes. */
    public record Entry(
            long id, long unixSeconds, long amount, List<String> words, String address, String clientName) {}

    private final DiagnosticsSettings settings;
    private final NumberSetting maxEntries;
    private final InstantSource clock;
    private final Secrets secrets;
    private final ArrayDeque<Entry> newestFirst = new ArrayDeque<>();
    private long nextId;

    CommandLog(Settings settings, NumberSetting maxEntries, InstantSource clock) {
        this.settings = settings.diagnostics;
        this.maxEntries = maxEntries;
        this.clock = clock;
        secrets = new Secrets(settings);
        maxEntries.onChange(this::trim);
    }

    public Collection<Entry> newestFirst() {
        return Collections.unmodifiableCollection(newestFirst);
    }

    public void clear() {
        newestFirst.clear();
    }

    /** Returns false if the log is set to keep nothing. */
    boolean add(Call call, Client caller, long amount) {
        if (maxEntries.get() == 0) {
            return false;
        }
        newestFirst.push(new Entry(
                nextId++,
                clock.instant().getEpochSecond(),
                amount,
                abridged(secrets.redact(call)),
                caller.ends().remote(),
                caller.name()));
        trim();
        return true;
    }

    private void trim() {
        while (newestFirst.size() > maxEntries.get()) {
            newestFirst.removeLast();
        }
    }

    private List<String> abridged(List<Slice> words) {
        int maxWords = settings.slowlogEntryMaxArgc.asInt();
        int maxWordBytes = (int) Math.min(settings.slowlogEntryMaxStringLen.get(), Integer.MAX_VALUE);
        int kept = words.size() > maxWords ? maxWords - 1 : words.size();
        List<String> texts = new ArrayList<>();
        for (Slice word : words.subList(0, kept)) {
            int excess = word.length() - maxWordBytes;
            texts.add(word.abbreviate(maxWordBytes) + (excess > 0 ? "... (" + excess + " more bytes)" : ""));
        }
        if (kept < words.size()) {
            texts.add("... (" + (words.size() - kept) + " more arguments)");
        }
        return texts;
    }
}
