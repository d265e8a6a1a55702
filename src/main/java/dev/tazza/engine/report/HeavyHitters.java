package dev.tazza.engine.report;

import dev.tazza.bytes.Slice;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * Finds the keys with the greatest total weight in a stream, in bounded memory.
 *
 * <p>This is the summary of Misra and Gries, with weights. When the table is full, the median credit is taken from
 * every counter, and those left with none are dropped. That frees half of the table, so an update takes amortised
 * logarithmic time. Each such purge destroys at least {@code capacity / 2} times the median of the stream's weight, so
 * all the medians together come to no more than {@code 2 * total / capacity}. That bounds what any key can lose.
 *
 * <p>A key is reported with the weight that it has gathered since it last entered the table. That is never too much,
 * and it is exact for a key that was never dropped.
 */
public final class HeavyHitters {
    public record Hitter(Slice key, long weight) {}

    private static final class Counter {
        long weight;
        long credit;
    }

    private final int capacity;
    private final Map<Slice, Counter> counters = new LinkedHashMap<>();
    private long total;

    HeavyHitters(int capacity) {
        this.capacity = capacity;
    }

    /** The weight of the whole stream. */
    public long total() {
        return total;
    }

    /** At most {@code count} keys, the heaviest first, and equals in the order in which they came. */
    public List<Hitter> top(int count) {
        return counters.entrySet().stream()
                .map(entry -> new Hitter(entry.getKey(), entry.getValue().weight))
                .sorted(Comparator.comparingLong(Hitter::weight).reversed())
                .limit(count)
                .toList();
    }

    void add(Slice key, long weight) {
        Counter counter = counters.get(key);
        if (counter == null) {
            if (counters.size() == capacity) {
                purge();
            }
            counter = new Counter();
            counters.put(key.copy(), counter);
        }
        counter.weight += weight;
        counter.credit += weight;
        total += weight;
    }

    private void purge() {
        long median = counters.values().stream()
                .mapToLong(counter -> counter.credit)
                .sorted()
                .toArray()[capacity / 2];
        counters.values().forEach(counter -> counter.credit -= median);
        counters.values().removeIf(counter -> counter.credit <= 0);
    }
}
