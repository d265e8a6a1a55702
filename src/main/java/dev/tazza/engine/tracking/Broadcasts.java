package dev.tazza.engine.tracking;

import static java.util.Objects.requireNonNull;

import dev.tazza.bytes.Slice;
import dev.tazza.engine.memory.Allowance;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Set;
import java.util.TreeMap;

/**
 * The prefixes that clients follow. The keys that change under each are gathered and then sent in one message. A key
 * is matched by one lookup for each length of prefix in use, however many prefixes there are.
 */
final class Broadcasts {
    private static final class Prefix {
        final Set<Tracker> followers = new LinkedHashSet<>(2);

        /** For each changed key, the id of the one client that changed it, or {@link Tracking#NOBODY}. */
        final Map<Slice, Long> authors = new TreeMap<>();
    }

    private final Map<Slice, Prefix> byName = new HashMap<>();
    private final NavigableMap<Integer, Integer> countsByLength = new TreeMap<>();
    private final List<Prefix> pending = new ArrayList<>();

    int prefixCount() {
        return byName.size();
    }

    void follow(Tracker tracker, Slice name) {
        if (!tracker.prefixes.add(name)) {
            return;
        }
        tracker.prefixBytes += Allowance.bytesToKeep(name);
        if (!byName.containsKey(name)) {
            countsByLength.merge(name.length(), 1, Integer::sum);
        }
        byName.computeIfAbsent(name, none -> new Prefix()).followers.add(tracker);
    }

    void leaveAll(Tracker tracker) {
        for (Slice name : tracker.prefixes) {
            Prefix prefix = requireNonNull(byName.get(name));
            prefix.followers.remove(tracker);
            if (prefix.followers.isEmpty()) {
                byName.remove(name);
                countsByLength.computeIfPresent(name.length(), (length, count) -> count == 1 ? null : count - 1);
            }
        }
        tracker.prefixes.clear();
        tracker.prefixBytes = 0;
    }

    void changed(Slice key, long author) {
        if (byName.isEmpty()) {
            return;
        }
        for (int length : countsByLength.headMap(key.length(), true).keySet()) {
            Prefix prefix = byName.get(key.sub(0, length));
            if (prefix != null) {
                if (prefix.authors.isEmpty()) {
                    pending.add(prefix);
                }
                prefix.authors.merge(
                        key.copy(), author, (earlier, later) -> earlier.equals(later) ? later : Tracking.NOBODY);
            }
        }
    }

    void send() {
        if (!pending.isEmpty()) {
            pending.forEach(Broadcasts::send);
            pending.clear();
        }
    }

    private static void send(Prefix prefix) {
        for (Tracker primarySync : prefix.followers) {
            Collection<Slice> keys = !primarySync.skipsOwnWrites
                    ? prefix.authors.keySet()
                    : prefix.authors.entrySet().stream()
                            .filter(change -> primarySync.wantsChangeBy(change.getValue()))
                            .map(Map.Entry::getKey)
                            .toList();
            if (!keys.isEmpty()) {
                primarySync.invalidate(keys);
            }
        }
        prefix.authors.clear();
    }
}
