package dev.tazza.acl;

import dev.tazza.config.type.NumberSetting;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.EnumMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Recent denials, newest first, with repeats counted in one entry. */
public final class DenialLog {
    /** What was denied. Of several selectors that deny a call, the one that let it get furthest gives the reason. */
    public enum Reason {
        DATABASE,
        COMMAND,
        KEY,
        CHANNEL,
        AUTH,
        /** A client certificate that names no user. */
        TLS_CERT
    }

    /** Denials that are equal share an entry. {@code context} is toplevel, multi or lua. */
    public record Denial(Reason reason, String context, String object, String username) {}

    /** {@code client} describes the last client that was denied. */
    public record Entry(long id, Denial denial, long count, String client, long createdMillis, long updatedMillis) {}

    private static final long GROUPING_MILLIS = 60_000;
    private static final int GROUPING_REACH = 10;

    private final NumberSetting maxLength;
    private final Deque<Entry> entries = new ArrayDeque<>();
    private final Map<Reason, Long> counts = new EnumMap<>(Reason.class);
    private long nextId;

    public DenialLog(NumberSetting maxLength) {
        this.maxLength = maxLength;
    }

    public void add(Denial denial, String client, long nowMillis) {
        counts.merge(denial.reason, 1L, Long::sum);
        Entry earlier = removeRepeat(denial, nowMillis);
        entries.addFirst(
                earlier == null
                        ? new Entry(nextId++, denial, 1, client, nowMillis, nowMillis)
                        : new Entry(earlier.id, denial, earlier.count + 1, client, earlier.createdMillis, nowMillis));
        while (entries.size() > maxLength.get()) {
            entries.removeLast();
        }
    }

    public List<Entry> newest(long count) {
        return entries.stream().limit(count).toList();
    }

    public void clear() {
        entries.clear();
    }

    /** Since the counts were last reset, whatever the log still holds. */
    public long count(Reason reason) {
        return counts.getOrDefault(reason, 0L);
    }

    public void resetCounts() {
        counts.clear();
    }

    private @Nullable Entry removeRepeat(Denial denial, long nowMillis) {
        Iterator<Entry> recent = entries.iterator();
        for (int i = 0; i < GROUPING_REACH && recent.hasNext(); i++) {
            Entry entry = recent.next();
            if (entry.denial.equals(denial) && Math.abs(nowMillis - entry.updatedMillis) <= GROUPING_MILLIS) {
                recent.remove();
                return entry;
            }
        }
        return null;
    }
}
