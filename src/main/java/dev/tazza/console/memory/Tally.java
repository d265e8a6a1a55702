package dev.tazza.console.memory;

import dev.tazza.config.EncodingSettings;
import dev.tazza.console.keys.KeyRow;
import dev.tazza.keyspace.Database;
import dev.tazza.keyspace.KeyInspector;
import dev.tazza.value.Value;
import java.util.Comparator;
import java.util.List;
import java.util.PriorityQueue;

/** All that an analysis gathers. Its size does not depend on the number of keys. */
final class Tally {
    static final int LARGEST_KEYS = 25;

    /** {@code nameBytes} is what the names of the keys take. */
    record Report(PrefixTree.Prefix root, long nameBytes, List<KeyRow> largest, List<Findings.Finding> findings) {}

    private record Large(long bytes, KeyRow row) {}

    private static final Comparator<Large> BY_SIZE = Comparator.comparingLong(Large::bytes);

    private final PrefixTree prefixes;
    private final Findings findings;
    private final PriorityQueue<Large> largest = new PriorityQueue<>(BY_SIZE);
    private long nameBytes;

    Tally(EncodingSettings limits, long databaseBytes) {
        prefixes = new PrefixTree(databaseBytes);
        findings = new Findings(limits);
    }

    void add(KeyInspector key, long nowMillis) {
        Value value = key.value();
        long bytes = key.memoryBytes();
        boolean expires = key.expiresAtMillis() != Database.NO_EXPIRY;
        nameBytes += key.key().length();
        prefixes.add(key.key(), value.type().name(), value.encodingName(), bytes, expires);
        findings.examine(key);
        if (largest.size() < LARGEST_KEYS || bytes > largest.element().bytes) {
            largest.add(new Large(bytes, KeyRow.of(key, nowMillis, true)));
            if (largest.size() > LARGEST_KEYS) {
                largest.remove();
            }
        }
    }

    /** Any one thread may call this, once the last key has been added. */
    Report report() {
        List<KeyRow> rows =
                largest.stream().sorted(BY_SIZE.reversed()).map(Large::row).toList();
        return new Report(prefixes.report(), nameBytes, rows, findings.report());
    }
}
