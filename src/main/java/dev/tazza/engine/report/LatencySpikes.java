package dev.tazza.engine.report;

import java.util.ArrayDeque;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;

/** For each kind of event, the worst delay in each of the latest seconds that had one. */
public final class LatencySpikes {
    private static final int MAX_SPIKES = 160;

    public record Spike(long unixSeconds, long millis) {}

    /** One event's spikes. */
    public static final class History {
        private final ArrayDeque<Spike> spikes = new ArrayDeque<>();
        private long worstMillis;

        /** Oldest first, and never empty. */
        public List<Spike> spikes() {
            return List.copyOf(spikes);
        }

        public Spike latest() {
            return spikes.getLast();
        }

        /** Of all time, not only of the spikes that are still kept. */
        public long worstMillis() {
            return worstMillis;
        }
    }

    private final SortedMap<String, History> byEvent = new TreeMap<>();

    /** Removing from the map forgets the event. */
    public SortedMap<String, History> byEvent() {
        return byEvent;
    }

    void add(String event, long unixSeconds, long millis) {
        History history = byEvent.computeIfAbsent(event, name -> new History());
        history.worstMillis = Math.max(history.worstMillis, millis);
        boolean sameSecond = !history.spikes.isEmpty() && history.latest().unixSeconds() == unixSeconds;
        long worst = sameSecond ? Math.max(history.spikes.removeLast().millis(), millis) : millis;
        history.spikes.add(new Spike(unixSeconds, worst));
        if (history.spikes.size() > MAX_SPIKES) {
            history.spikes.removeFirst();
        }
    }
}
